import {
  addChild,
  addProperty,
  deleteProperty,
  getProperty,
  listProperties,
  nameOf,
  parseProperty,
  printProperty,
  resolvePath,
  setProperty,
  tryResolvePath,
  unparent,
  unref,
} from 'typeqom';
import { expectQomError } from '../../support/errors';
import { fail, log, part, smallTree } from '../fixtures';

describe('addProperty', () => {
  it('backs a checked property of one object with callbacks', () => {
    const a = part('a');
    addProperty(a, 'half', {
      kind: 'uint8',
      max: 9,
      description: 'Half the limit',
      get: (self) => self.wrapAt / 2,
      set: (self, value) => (self.wrapAt = value * 2),
    });
    parseProperty(a, 'half', '0x4');
    expectQomError(() => setProperty(a, 'half', 10), 'out-of-range', "'half'");
    expect([a.wrapAt, printProperty(a, 'half')]).toEqual([8, '4']);
    expect(listProperties(a).at(-1)).toMatchObject({
      type: 'uint8',
      description: 'Half the limit',
    });
    expectQomError(() => getProperty(part('b'), 'half'), 'unknown-property');
  });

  it('tells a missing getter from a missing setter', () => {
    const a = part('a');
    addProperty(a, 'p', {});
    expectQomError(() => getProperty(a, 'p'), 'not-readable', "'p'", 'write-only');
    expectQomError(() => setProperty(a, 'p', 1), 'not-writable', "'p'", 'read-only');
  });

  it('treats __proto__ as any other name', () => {
    const a = part('a');
    addProperty(a, '__proto__', { get: () => 5 });
    expect([getProperty(a, '__proto__'), a.constructor.name]).toEqual([5, 'Part']);
  });

  it.each([
    ['tag', {}, 'duplicate-property', "Property 'tag' of /a (part) already exists"],
    ['b', {}, 'duplicate-property', "'b[*]'"],
    ['x/y', {}, 'invalid-name', "without '/'"],
    ['', {}, 'invalid-name', 'non-empty'],
    ['p', undefined, 'invalid-argument', 'an object of options'],
    ['p', { gte() {} }, 'invalid-argument', "Did you mean 'get'?"],
    ['p', { kind: 'uint7' }, 'invalid-argument', "'uint7'"],
    ['p', { release: 5 }, 'invalid-argument', "'p' of /a: release must be a function, not 5"],
  ])('refuses %p with %p, and adds nothing', (name, info, code, text) => {
    const { a } = smallTree();
    const before = listProperties(a);
    expectQomError(() => addProperty(a, name, info), code, text);
    expect(listProperties(a)).toEqual(before);
  });
});

describe('resolve', () => {
  it('lets a path step through a property', () => {
    const { system, a, b, c } = smallTree();
    addProperty(c, 'via', { resolve: () => a });
    expect(resolvePath(system, '/c/via/b')).toBe(b);
    expect(resolvePath(system, 'via')).toBe(a);
  });

  it('leads nowhere if it gives nothing, or a finalized object', () => {
    const { system, a, c } = smallTree();
    unparent(a);
    for (const found of [undefined, null, a]) {
      const name = addProperty(c, 'via[*]', { resolve: () => found });
      expect(tryResolvePath(system, name)).toBeUndefined();
    }
  });

  it('may not lead through itself', () => {
    const { system, c } = smallTree();
    addProperty(c, 'loop', { resolve: () => resolvePath(system, '/c/loop') });
    expectQomError(() => resolvePath(system, 'loop'), 'cycle', "'loop' of /c", 'through itself');
  });
});

describe('deleteProperty', () => {
  it('releases a property once, while it can still be read', () => {
    const a = part('a');
    const release = () => {
      log.push(getProperty(a, 'p'));
      deleteProperty(a, 'p');
    };
    addProperty(a, 'p', { get: () => 'value', release });
    deleteProperty(a, 'p');
    unref(a);
    expect(log).toEqual(['value', 'finalize a']);
  });

  it('removes a property whose release throws', () => {
    const a = part('a');
    addProperty(a, 'p', { release: () => fail() });
    expect(() => deleteProperty(a, 'p')).toThrow('boom');
    expectQomError(() => deleteProperty(a, 'p'), 'unknown-property', "'p'");
  });

  it('may be called by a release during finalization', () => {
    const a = part('a');
    addProperty(a, 'p', { release: () => deleteProperty(a, 'q') });
    addProperty(a, 'q', { release: () => log.push('q') });
    unref(a);
    expect(log).toEqual(['q', 'finalize a']);
  });

  it('unparents a child', () => {
    deleteProperty(smallTree().a, 'b');
    expect(log).toEqual(['unparent b', 'finalize b']);
  });

  it("refuses a class's property", () => {
    expectQomError(() => deleteProperty(part('a'), 'tag'), 'class-property', "'tag'", 'its class');
  });
});

describe('name[*]', () => {
  it('shares its indices with children and with names given in full', () => {
    const a = part('a');
    addProperty(a, 'n[1]', {});
    expect(nameOf(addChild(a, 'n[*]', part('b')))).toBe('n[0]');
    expect(addProperty(a, 'n[*]', {})).toBe('n[2]');
    deleteProperty(a, 'n[0]');
    expect([addProperty(a, 'n[*]', {}), addProperty(a, 'm[*]', {})]).toEqual(['n[0]', 'm[0]']);
  });

  it('takes the lowest free index, in whatever order they were freed', () => {
    const a = part('a');
    const names = Array.from({ length: 41 }, (_, index) => `n[${index}]`);
    const fill = () => names.map(() => addProperty(a, 'n[*]', {}));
    expect(fill()).toEqual(names);
    names.forEach((_, index) => deleteProperty(a, names[(index * 17 + 5) % 41]));
    expect(fill()).toEqual(names);
  });
});
