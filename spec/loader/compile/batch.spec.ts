import { parseBatch } from '../../../lib/loader/compile/batch';
import { transpile } from '../../../lib/loader/compile/transpile';
import { expectQomError } from '../../support/errors';

const source = (file, text, compilerOptions = {}) => ({ file, text, isEsm: true, compilerOptions });
const compile = (first, others = []) =>
  transpile(first.file, parseBatch(first, others).get(first.file));

describe('compiling files together', () => {
  const user = source('/p/user.ts', "import { Mode } from './1'; export const mode = Mode.fast;");
  const modes = source('/p/1.ts', 'export const enum Mode { fast = 7 }');

  it('gives each the code that it has alone', () => {
    expect(compile(user, [modes])).toBe(compile(user));
  });

  it('keeps a syntax error to its own file', () => {
    const broken = source('/p/broken.ts', 'const = 1;');
    const batch = parseBatch(user, [broken]);
    expect(transpile(user.file, batch.get(user.file))).toBe(compile(user));
    expectQomError(() => transpile(broken.file, batch.get(broken.file)), 'syntax-error');
  });

  it('leaves out files with other options', () => {
    const legacy = source('/p/legacy.ts', '', { experimentalDecorators: true });
    const script = source('/p/script.js', '');
    const batch = parseBatch(user, [legacy, script, modes]);
    expect([...batch.keys()]).toEqual([user.file, modes.file]);
  });
});
