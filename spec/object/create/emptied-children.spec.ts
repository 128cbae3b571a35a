// Only standard decorators see a field's first value, so this is not among the specs for both dialects.
import { QomObject, child, create, qomType, unref } from 'typeqom';
import { finalized, part } from '../fixtures';

it('releases the children that a subclass drops without making others', () => {
  @qomType('full')
  class Full extends QomObject {
    @child() parts = [part('a'), part('b')];
  }
  @qomType('emptied')
  class Emptied extends Full {
    parts = [];
  }
  unref(create(Emptied));
  expect(finalized()).toEqual(['a', 'b']);
});
