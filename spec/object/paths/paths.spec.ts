import {
  System,
  addAlias,
  addChild,
  addLink,
  childrenOf,
  containerAt,
  create,
  deleteProperty,
  getProperty,
  listProperties,
  nameOf,
  pathOf,
  ref,
  resolveFrom,
  resolvePath,
  setProperty,
  tryResolvePath,
  unparent,
} from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Other, Part, part, smallTree } from '../fixtures';

describe('a canonical path', () => {
  it('names the children from the root, and is undefined outside the tree', () => {
    const { system, a, b } = smallTree();
    expect([pathOf(system.root), pathOf(b)]).toEqual(['/', '/a/b']);
    unparent(ref(a));
    expect([pathOf(a), pathOf(b)]).toEqual([undefined, undefined]);
  });
});

describe('resolvePath', () => {
  it('follows the tree as it is now, however often a path was resolved before', () => {
    const { system, a, b } = smallTree();
    expect(resolvePath(system, '/a/b')).toBe(b);
    unparent(b);
    expect(tryResolvePath(system, '/a/b')).toBeUndefined();
    const next = addChild(a, 'b', create(Part));
    expect(resolvePath(system, '/a/b')).toBe(next);
    expect(tryResolvePath(new System(), '/a/b')).toBeUndefined();
  });

  it('resolves paths that are too many, or too long, to remember', () => {
    const { system, b } = smallTree();
    const found = new Set();
    for (let index = 0; index < 40_000; index++) {
      const path = `/a${'/'.repeat(1 + (index % 400))}b${'/'.repeat(index / 400)}`;
      found.add(resolvePath(system, path));
    }
    expect([found.size, found.has(b)]).toEqual([1, true]);
  });

  it.each(['/a/b', '//a//b/', '/c/next/b', 'b', 'a/b', 'next/b'])('finds %s', (path) => {
    const { system, a, b, c } = smallTree();
    setProperty(c, 'next', a);
    expect(resolvePath(system, path, Part)).toBe(b);
    expect(tryResolvePath(system, path, 'part')).toBe(b);
  });

  it.each([
    ['/a/bb', Part, 'path-not-found', "/a has no child or link 'bb'. Did you mean 'b'?"],
    ['/a/..', Part, 'path-not-found', "no child or link '..'"],
    ['/a/tag', Part, 'path-not-found', "no child or link 'tag'"],
    ['/__proto__', Part, 'path-not-found', "'__proto__'"],
    ['/a/next', Part, 'path-not-found', "the link 'next' of /a is empty"],
    ['a/zzz', Part, 'path-not-found', "/a has no child or link 'zzz'"],
    ['objcts', Part, 'path-not-found', "No object matches 'objcts'. Did you mean 'objects'?"],
    ['', Other, 'path-not-found', "No object is a 'other'"],
    ['/a/b', Other, 'wrong-type', "leads to /a/b, which is no 'other'"],
    ['b', Other, 'wrong-type', "leads to /a/b, which is no 'other'"],
  ])('says why %p is no %p, where tryResolvePath gives undefined', (path, type, code, text) => {
    const { system } = smallTree();
    expectQomError(() => resolvePath(system, path, type), code, text);
    expect(tryResolvePath(system, path, type)).toBeUndefined();
  });

  it('finds the only object of a type by the empty path', () => {
    const { system, b } = smallTree();
    const other = create(Other, {}, { parent: b });
    expect(resolvePath(system, '', Other)).toBe(other);
  });

  it.each([resolvePath, tryResolvePath])('as %p, refuses two matches even of one object', (use) => {
    const { system, b, c } = smallTree();
    addLink(c, 'b', Part, { target: b });
    expectQomError(() => use(system, 'b'), 'ambiguous-path', 'matches /a/b, /c/b. Give more');
  });

  it('lists at most ten matches', () => {
    const system = new System();
    for (let index = 0; index < 12; index++) containerAt(system, `/n${index}/x`);
    expectQomError(() => resolvePath(system, 'x'), 'ambiguous-path', 'and 2 more');
  });

  it('refuses what is no system or no path', () => {
    const { system, a } = smallTree();
    expectQomError(() => resolvePath(a, '/'), 'invalid-argument', 'systemOf(object)');
    expectQomError(() => resolvePath(system, 5), 'invalid-argument', 'Expected a path', 'not 5');
  });
});

describe('resolveFrom', () => {
  it('walks from an object, or from the root if the path is absolute', () => {
    const { a, b, c } = smallTree();
    expect(resolveFrom(a, 'b', Part)).toBe(b);
    expect(resolveFrom(a, '')).toBe(a);
    expect(resolveFrom(a, '/c')).toBe(c);
  });

  it('checks the type, and never searches', () => {
    const { system, a } = smallTree();
    expectQomError(() => resolveFrom(a, 'b', Other), 'wrong-type', '/a/b');
    expectQomError(() => resolveFrom(system.root, 'b'), 'path-not-found', '/ has no child');
  });
});

describe('a partial path', () => {
  const below = (object) => [object, ...childrenOf(object).flatMap(below)];
  const has = (object, name) => listProperties(object).some((each) => each.name === name);

  it.each([1, 2, 3])('matches what a full search finds, as two trees change (seed %i)', (seed) => {
    const pick = (items) => items[(seed = (seed * 48271) % 0x7fffffff) % items.length];
    const systems = [new System(), new System()];
    const parts = Array.from({ length: 8 }, () => ref(part('p')));
    const places = [...parts, ...systems.flatMap(({ root }) => [root, root])];
    const names = ['x', 'y', 'z'];
    const adopt = (owner, name) => {
      const moved = pick(parts);
      if (below(moved).includes(owner)) return;
      unparent(moved);
      addChild(owner, name, moved);
    };
    const addOwnLink = (owner, name) => addLink(owner, name, 'object', { target: owner });
    const addOwnAlias = (owner, name) => addAlias(owner, name, owner, addOwnLink(owner, 'own[*]'));

    for (let step = 0; step < 150; step++) {
      const [owner, name] = [pick(places), pick(names)];
      const add = pick([adopt, adopt, adopt, addOwnLink, addOwnAlias]);
      (has(owner, name) ? deleteProperty : add)(owner, name);
      for (const system of systems) {
        const owners = below(system.root).filter((object) => has(object, name));
        const find = () => tryResolvePath(system, name);
        if (owners.length > 1) expectQomError(find, 'ambiguous-path');
        else expect(find()).toBe(owners[0] && getProperty(owners[0], name));
      }
    }
  });

  it('follows a subtree, and its class links, in and out of the tree', () => {
    const { system, a, b, c } = smallTree();
    const find = () => [tryResolvePath(system, 'b')?.tag, tryResolvePath(system, 'next')?.tag];
    setProperty(b, 'next', c);
    expect(find()).toEqual(['b', 'c']);
    unparent(ref(a));
    expect(find()).toEqual([undefined, undefined]);
    addChild(c, 'back', a);
    expect(find()).toEqual(['b', 'c']);
  });
});

describe('containerAt', () => {
  it('makes each missing step once, and returns what is there already', () => {
    const { system, a } = smallTree();
    const made = containerAt(system, '/a/x/y');
    expect([pathOf(made), getProperty(made, 'type')]).toEqual(['/a/x/y', 'container']);
    expect(containerAt(system, '/a/x/y')).toBe(made);
    expect(containerAt(system, '/a')).toBe(a);
  });

  it.each([
    ['duplicate-property', '/x/y/type'],
    ['too-deep', '/x'.repeat(2000)],
  ])('leaves no container behind after %s', (code, path) => {
    const system = new System();
    expectQomError(() => containerAt(system, path), code);
    expect(childrenOf(system.root).map(nameOf)).toEqual(['objects', 'chardevs', 'backend']);
  });
});
