import {
  QomObject,
  addAlias,
  addProperty,
  alias,
  child,
  create,
  deleteProperty,
  getProperty,
  listProperties,
  parseProperty,
  printProperty,
  resolvePath,
  setProperty,
  tryResolvePath,
  unparent,
} from 'typeqom';
import { expectQomError } from '../../support/errors';
import { oneOff, part, smallTree } from '../fixtures';

describe('an alias', () => {
  it('forwards get, set, parse and print, with their checks', () => {
    const { b, c } = smallTree();
    addAlias(c, 'limit', b, 'wrap-at');
    setProperty(c, 'limit', 5);
    expect([b.wrapAt, getProperty(c, 'limit')]).toEqual([5, 5]);
    parseProperty(c, 'limit', '0x10');
    expect(printProperty(c, 'limit')).toBe('16');
    expectQomError(() => setProperty(c, 'limit', 256), 'out-of-range', '/a/b');
  });

  it("copies its target's description and access", () => {
    const { b, c } = smallTree();
    addProperty(b, 'p', { kind: 'bool', description: 'Lit', get: () => true });
    addAlias(c, 'p', b);
    expect(listProperties(c).at(-1)).toEqual({ ...listProperties(b).at(-1), role: 'alias' });
  });

  it('shows a child as a link, which paths follow', () => {
    const { system, a, b, c } = smallTree();
    addAlias(c, 'far', a, 'b');
    expect(listProperties(c).at(-1).type).toBe('link<part>');
    expect(resolvePath(system, 'far')).toBe(b);
  });

  it('needs a target that exists', () => {
    expectQomError(() => addAlias(part('a'), 'x', part('b'), 'tga'), 'unknown-property', "'tag'?");
  });

  it('holds no reference, and says when its target has gone', () => {
    const { system, a, c } = smallTree();
    addAlias(c, 'far', a, 'b');
    unparent(a);
    expectQomError(() => getProperty(c, 'far'), 'finalized', "'far' of /c", 'Delete the alias');
    expect(tryResolvePath(system, '/c/far')).toBeUndefined();
  });

  it('can end a chain of 1,000', () => {
    const a = part('a');
    let name = 'tag';
    for (let count = 0; count < 1000; count++) name = addAlias(a, 'hop[*]', a, name);
    expect(getProperty(a, name)).toBe('a');
  });

  it('ends in an error if it is part of a cycle', () => {
    const { system, a, c } = smallTree();
    addAlias(c, 'x', a, 'b');
    deleteProperty(a, 'b');
    addAlias(a, 'b', c, 'x');
    for (const use of [getProperty, setProperty, parseProperty, printProperty]) {
      expectQomError(() => use(c, 'x', ''), 'cycle', "'x' of /c", 'the original property');
    }
    expectQomError(() => resolvePath(system, '/c/x'), 'cycle');
  });
});

describe('a declared alias', () => {
  it('forwards its field, its initializer and props', () => {
    @oneOff()
    class Soc extends QomObject {
      @child() mainTimer = part('timer');
      @alias('mainTimer', 'wrapAt') limit = 4;
    }
    expect(create(Soc).mainTimer.wrapAt).toBe(4);
    const soc = create(Soc, { limit: 5 });
    soc.limit++;
    expect(soc.mainTimer.wrapAt).toBe(6);
  });

  it('must name a child', () => {
    @oneOff()
    class Soc extends QomObject {
      @child() timer = part('timer');
      @alias('timre') tag;
    }
    expectQomError(() => create(Soc), 'unknown-property', 'Soc.tag names no child', "'timer'?");
  });
});
