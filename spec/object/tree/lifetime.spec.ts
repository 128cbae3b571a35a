import {
  System,
  addChild,
  addProperty,
  childrenOf,
  create,
  getProperty,
  parentOf,
  pathOf,
  ref,
  setProperty,
  unparent,
  unref,
} from 'typeqom';
import { expectQomError, thrownBy } from '../../support/errors';
import { Part, fail, finalized, log, oneOff, part, smallTree } from '../fixtures';

describe('references', () => {
  it('keep an object until the last one goes', () => {
    const a = part('a');
    expect(ref(a)).toBe(a);
    unref(a);
    expect(log).toEqual([]);
    unref(a);
    expect(log).toEqual(['finalize a']);
  });

  it('pass from create to the first parent', () => {
    unparent(addChild(part('parent'), 'a', part('a')));
    expect(log).toEqual(['unparent a', 'finalize a']);
  });

  it('let a child move to another parent', () => {
    const { b, c } = smallTree();
    unparent(ref(b));
    unref(addChild(c, 'moved', b));
    expect([pathOf(b), finalized()]).toEqual(['/c/moved', []]);
    unparent(b);
    expect(finalized()).toEqual(['b']);
  });

  it("cannot be taken from a parent, a link or a system's root", () => {
    expectQomError(() => unref(smallTree().b), 'unbalanced-unref', '/a/b', 'call unparent()');
    expectQomError(() => unref(new System().root), 'unbalanced-unref', 'remove this call');
    const { next } = create(Part, { next: part('target') });
    unref(next);
    expectQomError(() => unref(next), 'unbalanced-unref', 'belong to the library');
    expect(finalized()).toEqual([]);
  });

  it.each([ref, unref, unparent, pathOf, childrenOf, getProperty])(
    'are needed to call %p',
    (use) => {
      const a = part('a');
      unref(a);
      expectQomError(() => use(a), 'finalized', "This 'part' was finalized", 'ref()');
    },
  );

  it.each([undefined, null, 7, {}, Part])('cannot be taken on %p', (value) => {
    expectQomError(() => ref(value), 'not-an-object', 'Expected a QOM object');
  });
});

describe('unparent', () => {
  it('does nothing without a parent', () => {
    unparent(part('a'));
    expect(log).toEqual([]);
  });

  it('runs the hook while the object has its path', () => {
    const { b } = smallTree();
    b.on.unparent = () => log.push(pathOf(b));
    unparent(b);
    expect(log).toEqual(['unparent b', '/a/b', 'finalize b']);
  });

  it('finishes although the hook throws', () => {
    const { a, b } = smallTree();
    b.on.unparent = fail;
    expect(() => unparent(b)).toThrow('boom');
    expect([childrenOf(a), finalized()]).toEqual([[], ['b']]);
  });

  it.each([
    ['b', ['b']],
    ['a', ['a', 'b']],
  ])('runs once if the hook unparents %s', (which, gone) => {
    const tree = smallTree();
    tree.b.on.unparent = () => unparent(tree[which]);
    unparent(tree.b);
    expect(log.filter((line) => line === 'unparent b')).toHaveLength(1);
    expect(finalized()).toEqual(gone);
  });
});

describe('finalization', () => {
  it('releases properties, children and links, then runs hooks from leaf to root', () => {
    @oneOff()
    class Leaf extends Part {
      finalize() {
        log.push('leaf');
        super.finalize();
      }
    }
    const owner = create(Leaf, { tag: 'owner', next: part('target') });
    unref(owner.next);
    part('x', owner);
    part('y', owner);
    addProperty(owner, 'p', { release: () => log.push('release') });
    unref(owner);
    expect(log).toEqual([
      'release',
      'unparent x',
      'finalize x',
      'unparent y',
      'finalize y',
      'finalize target',
      'leaf',
      'finalize owner',
    ]);
  });

  it('spares a child that something else holds', () => {
    const { a, b } = smallTree();
    ref(b);
    unparent(a);
    expect([parentOf(b), finalized()]).toEqual([undefined, ['a']]);
  });

  it('goes on past hooks that throw, and reports the first', () => {
    const owner = part('owner');
    for (const each of [part('x', owner), part('y', owner), owner])
      each.on.finalize = () => fail(each.tag);
    const { message, suppressed } = thrownBy(() => unref(owner));
    expect([message, ...suppressed.map((error) => error.message)]).toEqual(['x', 'y', 'owner']);
    expectQomError(() => ref(owner), 'finalized');
  });

  it('lets a child remove its sibling', () => {
    const owner = part('owner');
    const [x, y] = [part('x', owner), part('y', owner)];
    x.on.finalize = () => unparent(y);
    unref(owner);
    expect(finalized()).toEqual(['x', 'y', 'owner']);
  });

  it('releases what the finalize hook adds', () => {
    const owner = part('owner');
    owner.on.finalize = () => part('late', owner);
    unref(owner);
    expect(finalized()).toEqual(['owner', 'late']);
  });

  it.each([
    ['ref', (dying) => ref(dying)],
    ['a parent', (dying) => addChild(part('p'), 'x', dying)],
    ['a link', (dying) => setProperty(part('p'), 'next', dying)],
  ])('cannot be stopped by %s', (_, rescue) => {
    const a = part('a');
    a.on.finalize = () => rescue(a);
    expectQomError(() => unref(a), 'finalized', "This 'part' is being finalized");
    expect(finalized()).toEqual(['a']);
  });
});
