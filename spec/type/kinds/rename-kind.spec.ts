import { renameKind } from 'typeqom';
import { expectQomError } from '../../support/errors';

it('changes the type string of a kind, and nothing else', () => {
  const kind = renameKind('size', 'int');
  expect([kind.name, kind.parse!('1K'), kind.print!(5)]).toEqual(['int', 1024, '5']);
  expect(() => kind.check(-1)).toThrow(RangeError);
});

it('refuses an empty name', () => {
  expectQomError(() => renameKind('size', ''), 'invalid-name');
});
