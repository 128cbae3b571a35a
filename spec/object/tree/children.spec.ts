import {
  QomObject,
  System,
  addChild,
  child,
  childrenOf,
  create,
  getProperty,
  nameOf,
  parentOf,
  pathOf,
  printProperty,
  resolvePath,
  setProperty,
  unparent,
  unref,
} from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Other, Part, finalized, oneOff, part, smallTree } from '../fixtures';

describe('a child', () => {
  it('has a parent, a name and a place after its older siblings', () => {
    const { a, b } = smallTree();
    const added = addChild(a, '0', part('added'));
    expect(parentOf(added)).toBe(a);
    expect(childrenOf(a).map(nameOf)).toEqual([nameOf(b), '0']);
    expect([nameOf(part('loose')), parentOf(part('loose'))]).toEqual([undefined, undefined]);
  });

  it('is a read-only property, which reads as the object and prints as its path', () => {
    const { a, b, c } = smallTree();
    expect(getProperty(a, 'b')).toBe(b);
    expect(printProperty(a, 'b')).toBe('/a/b');
    expectQomError(() => setProperty(a, 'b', c), 'not-writable', 'use unparent and addChild');
  });

  it.each([
    ['already-parented', ({ b, c }) => addChild(c, 'x', b), 'Cannot make /a/b a child of /c'],
    ['already-parented', ({ c }) => addChild(c, 'x', new System().root), "a system's root"],
    ['already-parented', ({ c, system }) => addChild(c, 'x', system.internalRoot), 'root'],
    ['cycle', ({ a, b }) => addChild(b, 'x', a), 'it would contain itself'],
    ['cycle', ({ c }) => addChild(c, 'x', c), 'Use a link'],
    ['duplicate-property', ({ a }, loose) => addChild(a, 'b', loose), "'b' of /a"],
    ['invalid-name', ({ c }, loose) => addChild(c, 'x/y', loose), "'x/y'"],
    ['not-an-object', ({ c }) => addChild(c, 'x', Part), 'create(Part)'],
  ])('is refused with %s, and nothing changes (%#)', (code, step, text) => {
    const [tree, loose] = [smallTree(), part('loose')];
    expectQomError(() => step(tree, loose), code, text);
    expect([pathOf(tree.b), childrenOf(tree.b), childrenOf(tree.c)]).toEqual(['/a/b', [], []]);
    unref(loose);
    expect(finalized()).toEqual(['loose']);
  });
});

describe('a declared child', () => {
  it('is adopted from its field, from an array, or made for an empty field', () => {
    @oneOff()
    class Soc extends QomObject {
      @child() mainCore = part('core');
      @child() uarts = [part('0'), part('1')];
      @child(Other) made;
    }
    const soc = create(Soc);
    expect(childrenOf(soc).map(nameOf)).toEqual(['main-core', 'uarts[0]', 'uarts[1]', 'made']);
    expect(soc.made).toBeInstanceOf(Other);
  });

  it.each([
    [undefined, () => undefined, 'missing-type-argument', 'Soc.slot is empty'],
    [undefined, () => [5], 'wrong-type', 'Soc.slot must be an object from create(), not 5'],
    [Part, () => create(Other), 'wrong-type', "must be a 'part', not a detached 'other'"],
  ])('of type %p refuses a bad value (%#)', (type, value, code, text) => {
    @oneOff()
    class Soc extends QomObject {
      @child(...(type ? [type] : [])) slot = value();
    }
    expectQomError(() => create(Soc), code, text);
  });
});

describe('a deep tree', () => {
  let levelsLeft;

  @oneOff()
  class ByField extends Part {
    @child() inner = --levelsLeft > 0 ? [create(ByField)] : [];
  }

  @oneOff()
  class ByHook extends Part {
    postInit() {
      if (--levelsLeft > 0) create(ByHook, {}, { parent: this, name: 'inner[0]' });
    }
  }

  function topDown() {
    const top = part('top');
    for (let at = top; --levelsLeft > 0;) at = part('inner[0]', at);
    return top;
  }

  function bottomUp() {
    let top = part('bottom');
    while (--levelsLeft > 0) top = parentOf(addChild(part('level'), 'inner[0]', top));
    return top;
  }

  describe.each([
    ['top-down', topDown],
    ['bottom-up', bottomUp],
    ['by nested constructors', () => create(ByField)],
    ['by nested postInit hooks', () => create(ByHook)],
  ])('built %s', (_, build) => {
    it('can have 1,000 levels, which resolve and finalize', () => {
      levelsLeft = 1000;
      const system = new System();
      const top = addChild(system.root, 'top', build());
      const path = `/top${'/inner[0]'.repeat(999)}`;
      expect(pathOf(resolvePath(system, path.slice(1)))).toBe(path);
      unparent(top);
      expect(finalized()).toHaveLength(1000);
    });

    it('is refused beyond 1,024 levels', () => {
      levelsLeft = 100_000;
      expectQomError(build, 'too-deep', '1024', 'link');
    });
  });

  it('is refused where two halves would exceed the limit together', () => {
    const system = new System();
    let bottom = system.root;
    for (let level = 0; level < 600; level++) bottom = part('x', bottom);
    levelsLeft = 600;
    expectQomError(() => addChild(bottom, 'x', topDown()), 'too-deep', 'at most 1024 levels');
    expect(childrenOf(bottom)).toEqual([]);
  });

  it('is refused, and undone, where its constructors would fill the stack sooner', () => {
    let constructed = 0;
    const descend = (calls) => (calls > 0 ? [descend(calls - 1)][0] : create(Hungry));
    @oneOff()
    class Hungry extends Part {
      postInit() {
        constructed++;
        descend(100);
      }
    }
    expectQomError(() => create(Hungry), 'too-deep', 'build the tree in a loop');
    expect(finalized()).toHaveLength(constructed);
  });

  it('is refused for a type that contains itself', () => {
    @oneOff()
    class Endless extends QomObject {
      @child(() => Endless) inner;
    }
    expectQomError(() => create(Endless), 'too-deep', 'If it has itself as a child');
  });
});
