import {
  QomObject,
  addConstLink,
  addLink,
  create,
  deleteProperty,
  getProperty,
  link,
  listProperties,
  parseProperty,
  printProperty,
  resolvePath,
  setProperty,
  unparent,
  unref,
} from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Other, Part, fail, finalized, oneOff, part, smallTree } from '../fixtures';

describe('a link', () => {
  it.each(['/a/b', 'a/b', 'b'])('is set by the path %s, and prints the canonical one', (path) => {
    const { b, c } = smallTree();
    parseProperty(c, 'next', path);
    expect(getProperty(c, 'next')).toBe(b);
    expect(printProperty(c, 'next')).toBe('/a/b');
  });

  it('is set by object, even to one outside the tree', () => {
    const [{ c }, loose] = [smallTree(), part('loose')];
    setProperty(c, 'next', loose);
    expect(c.next).toBe(loose);
  });

  it.each([undefined, null, ''])('is cleared by %p', (empty) => {
    const a = create(Part, { next: part('b') });
    setProperty(a, 'next', empty);
    expect([a.next, printProperty(a, 'next')]).toEqual([undefined, '']);
  });

  it('counts only objects of its type in a partial path', () => {
    const { b, c } = smallTree();
    create(Other, {}, { parent: c, name: 'b' });
    setProperty(c, 'next', 'b');
    expect(c.next).toBe(b);
  });

  it.each([
    ['wrong-type', () => create(Other), "links to a 'part', not to a detached 'other'"],
    ['wrong-type', () => 5, 'not to 5'],
    ['wrong-type', () => '/objects', "which is no 'part'"],
    ['path-not-found', () => '/a/z', 'needs another target'],
    ['ambiguous-path', ({ c }) => part('b', c).tag, '/a/b, /c/b'],
    ['wrong-system', () => smallTree().b, 'Create both in one system'],
    ['finalized', ({ b }) => (unparent(b), b), 'was finalized'],
  ])('keeps its target after %s (%#)', (code, valueIn, text) => {
    const tree = smallTree();
    setProperty(tree.c, 'next', tree.a);
    expectQomError(() => setProperty(tree.c, 'next', valueIn(tree)), code, "'next' of /c", text);
    expect(tree.c.next).toBe(tree.a);
  });
});

describe('a strong link', () => {
  it.each([
    ['replaced', (owner) => setProperty(owner, 'out', part('new'))],
    ['cleared', (owner) => setProperty(owner, 'out', undefined)],
    ['deleted', (owner) => deleteProperty(owner, 'out')],
    ['finalized', unref],
  ])('holds its target until it is %s', (_, letGo) => {
    const [owner, target] = [create(Other), part('target')];
    addLink(owner, 'out', Part, { target });
    unref(target);
    setProperty(owner, 'out', target);
    expect(finalized()).toEqual([]);
    letGo(owner);
    expect(finalized()).toEqual(['target']);
  });

  it('releases only the reference that the runtime took', () => {
    const owner = create(Part, { tag: 'owner', next: part('named') });
    unref(owner.next);
    owner.next = part('assigned');
    unref(owner);
    expect(finalized()).toEqual(['named', 'owner']);
  });

  it('takes a reference through an accessor, its initializer included', () => {
    @oneOff()
    class Owner extends QomObject {
      @link(Part) accessor out = part('first');
    }
    const owner = create(Owner);
    unref(owner.out);
    expect(finalized()).toEqual([]);
    owner.out = undefined;
    expect(finalized()).toEqual(['first']);
  });

  it('can form a chain of any length, which finalizes whole', () => {
    let head = part('tail');
    for (let count = 1; count < 20_000; count++) {
      head = create(Part, { next: head });
      unref(head.next);
    }
    unref(head);
    expect(finalized()).toHaveLength(20_000);
  });

  it('can form a cycle, which a path may go round', () => {
    const { system, a, c } = smallTree();
    setProperty(a, 'next', c);
    setProperty(c, 'next', a);
    expect(resolvePath(system, `/a${'/next'.repeat(20_001)}`)).toBe(c);
  });
});

describe('a weak link', () => {
  it('clears in every owner when its target is finalized', () => {
    const peer = part('peer');
    const owners = [create(Part, { peer }), create(Part, { peer })];
    unref(peer);
    expect(owners.map((owner) => owner.peer)).toEqual([undefined, undefined]);
  });

  it.each([
    ['by name', (owner, peer) => setProperty(owner, 'peer', peer)],
    ['by assignment', (owner, peer) => (owner.peer = peer)],
  ])('outlives a target that was replaced %s', (_, replace) => {
    const [first, second] = [part('first'), part('second')];
    const owner = create(Part, { peer: first });
    replace(owner, second);
    unref(first);
    expect(owner.peer).toBe(second);
  });

  it('may end before its target, or point to its owner', () => {
    const peer = part('peer');
    setProperty(peer, 'peer', peer);
    unref(create(Part, { tag: 'owner', peer }));
    unref(peer);
    expect(finalized()).toEqual(['owner', 'peer']);
  });
});

describe("a link's check", () => {
  it('sees each target and each clearing, with the owner', () => {
    const { a, b } = smallTree();
    const seen = [];
    addLink(a, 'out', Part, { check: (target, owner) => void seen.push([target?.tag, owner.tag]) });
    setProperty(a, 'out', b);
    setProperty(a, 'out', '');
    expect(seen).toEqual([
      ['b', 'a'],
      [undefined, 'a'],
    ]);
  });

  it('refuses by returning false or by throwing, and nothing changes', () => {
    const { a, b, c } = smallTree();
    addLink(a, 'out', Part, { target: b, check: (to) => (to === a ? fail() : to === b) });
    expectQomError(() => setProperty(a, 'out', c), 'link-refused', "'out' of /a", 'refused /c');
    expectQomError(() => setProperty(a, 'out', ''), 'link-refused', 'to let it be cleared');
    expect(() => setProperty(a, 'out', a)).toThrow('boom');
    expect(getProperty(a, 'out')).toBe(b);
    unparent(c);
    expect(finalized()).toEqual(['c']);
  });
});

describe('addLink', () => {
  it.each([
    [undefined, {}, 'unknown-type', "Link 'out[*]'"],
    [Part, { weak: true }, 'invalid-argument', "no option 'weak'"],
    [Part, { check: true }, 'invalid-argument', 'check must be a function'],
    [Part, { target: 5 }, 'wrong-type', 'not to 5'],
  ])('refuses %p with %p, and uses up no name', (type, options, code, text) => {
    const a = part('a');
    expectQomError(() => addLink(a, 'out[*]', type, options), code, text);
    expect(addLink(a, 'out[*]', 'part')).toBe('out[0]');
  });

  it('gives a read-only link its first target', () => {
    const { a, b } = smallTree();
    addLink(a, 'out', Part, { target: b, readonly: true });
    expectQomError(() => setProperty(a, 'out', a), 'not-writable', "'out'");
    expect(getProperty(a, 'out')).toBe(b);
  });
});

describe('a const link', () => {
  it("is read-only, has its target's type, and holds no reference", () => {
    const { system, b, c } = smallTree();
    addConstLink(c, 'fixed', b, { description: 'Never moves' });
    expect(listProperties(c).at(-1)).toMatchObject({
      type: 'link<part>',
      description: 'Never moves',
    });
    expect(resolvePath(system, 'fixed')).toBe(b);
    expectQomError(() => setProperty(c, 'fixed', c), 'not-writable', "'fixed'");
    unparent(b);
    expect([finalized(), getProperty(c, 'fixed')]).toEqual([['b'], undefined]);
  });
});
