import {
  Device,
  QomObject,
  System,
  UserCreatable,
  addAcceleratorCompat,
  addChild,
  addGlobal,
  addObject,
  childrenOf,
  create,
  onTrace,
  pathOf,
  qomInterface,
  qomType,
  realize,
  removeObject,
  systemOf,
  tryResolvePath,
  unref,
} from 'typeqom';
import { warn } from '../../../lib/object/system/trace';
import { expectQomError } from '../../support/errors';
import { Other, Part, fail, finalized, log, oneOff, part, smallTree } from '../fixtures';

let system;
beforeEach(() => {
  system = new System();
});

describe('a system', () => {
  it('shares no objects or globals with another', () => {
    addGlobal(smallTree().system, Part, 'wrap-at', '9');
    expect(tryResolvePath(system, 'a')).toBeUndefined();
    expect(create(Part, {}, { system }).wrapAt).toBe(1);
  });

  it('owns what its constructors and hooks create', () => {
    @oneOff()
    class Maker extends Part {
      made = part('early');
    }
    const maker = create(Maker, {}, { system });
    maker.on.finalize = () => (maker.late = part('late'));
    unref(maker);
    expect(
      [maker.made, maker.late, part('after')].map((each) => systemOf(each) === system),
    ).toEqual([true, true, false]);
  });

  it('takes over a whole subtree that it adopts', () => {
    const top = part('top');
    const leaf = part('leaf', top);
    addChild(system.root, 'top', top);
    expect(systemOf(leaf)).toBe(system);
  });

  it('has an internal root, which no path reaches', () => {
    const hidden = part('hidden', system.internalRoot);
    expect(systemOf(hidden)).toBe(system);
    expect([pathOf(hidden), tryResolvePath(system, 'hidden')]).toEqual([undefined, undefined]);
  });
});

describe('a global', () => {
  @qomInterface('marked')
  abstract class Marked {}

  @oneOff({ interfaces: [Marked] })
  class Special extends Part {}

  const wrapAt = (type) => create(type, {}, { system }).wrapAt;

  it('applies to later objects that cast to its type', () => {
    const earlier = create(Special, {}, { system });
    addGlobal(system, 'marked', 'wrap-at', '0x10');
    expect([earlier.wrapAt, wrapAt(Special), wrapAt(Part)]).toEqual([1, 16, 1]);
  });

  it('yields to a later one, however specific it is', () => {
    addGlobal(system, Special, 'wrap-at', '2');
    addGlobal(system, Part, 'wrap-at', '3');
    addAcceleratorCompat(system, [{ type: Special, property: 'wrap-at', value: '4' }]);
    expect(wrapAt(Special)).toBe(3);
  });

  it('passes over other types, and objects that lack an optional property', () => {
    addGlobal(system, 'not-loaded', 'wrap-at', '2');
    addGlobal(system, Other, 'wrap-at', '2');
    addGlobal(system, Part, 'absent', '2', { optional: true });
    expect(wrapAt(Part)).toBe(1);
  });

  it.each([
    ['wrap-at', '256', 'out-of-range'],
    ['absent', '1', 'unknown-property'],
  ])('fails create if %s=%s cannot be applied', (name, text, code) => {
    addGlobal(system, Part, name, text);
    expectQomError(() => wrapAt(Part), code, `Cannot apply global part.${name}=${text}.`);
    expect(finalized()).toHaveLength(1);
  });

  const good = { type: 'part', property: 'wrap-at', value: '2' };
  it.each([
    [good, 'invalid-argument', 'must be an array of { type, property, value }'],
    [[good, { ...good, value: 2 }], 'invalid-argument', "'wrap-at' takes a value as text"],
    [[good, { ...good, driver: 'x' }], 'invalid-argument', "no option 'driver'"],
    [[good, { ...good, type: undefined }], 'unknown-type', 'names undefined as its type'],
    [[good, { ...good, type: 5 }], 'unknown-type', 'names 5 as its type'],
    [[good, { ...good, property: undefined }], 'invalid-name', 'cannot name a property'],
  ])('is not added from a list with a mistake (%#)', (list, code, text) => {
    expectQomError(() => addAcceleratorCompat(system, list), code, text);
    expect(wrapAt(Part)).toBe(1);
  });
});

describe('an object added by id', () => {
  @qomType('backend', { interfaces: [UserCreatable] })
  class Backend extends Part {
    complete() {
      if (this.tag === 'bad') fail();
    }
    canBeDeleted() {
      return this.tag !== 'busy';
    }
  }

  it('lives in /objects until it is removed', () => {
    expect(pathOf(addObject(system, 'backend', { tag: 'a' }, { id: 'mem0' }))).toBe(
      '/objects/mem0',
    );
    removeObject(system, 'mem0');
    expect(log).toEqual(['unparent a', 'finalize a']);
  });

  it('needs neither complete nor canBeDeleted', () => {
    @oneOff({ interfaces: [UserCreatable] })
    class Plain extends QomObject {}
    addObject(system, Plain, undefined, { id: 'plain' });
    removeObject(system, 'plain');
    expect(tryResolvePath(system, 'plain')).toBeUndefined();
  });

  it('leaves its id free if complete throws', () => {
    expect(() => addObject(system, Backend, { tag: 'bad' }, { id: 'mem0' })).toThrow('boom');
    expect(log).toEqual(['unparent bad', 'finalize bad']);
    expect(tryResolvePath(system, 'mem0')).toBeUndefined();
  });

  it.each([
    ['invalid-name', () => addObject(system, Backend, {}, { id: '0' }), 'not a valid id'],
    ['invalid-argument', () => addObject(system, Backend, {}), 'addObject takes an object'],
    ['duplicate-property', () => addObject(system, Backend, {}, { id: 'mem0' }), "id 'mem0'"],
    ['not-user-creatable', () => addObject(system, Part, {}, { id: 'x' }), '[UserCreatable]'],
    ['path-not-found', () => removeObject(system, 'mem1'), "Did you mean 'mem0'?"],
    ['in-use', () => removeObject(system, 'mem0'), "Object 'mem0' is in use"],
  ])('is untouched by %s', (code, step, text) => {
    addObject(system, Backend, { tag: 'busy' }, { id: 'mem0' });
    expectQomError(step, code, text);
    expect(childrenOf(tryResolvePath(system, '/objects')).map(pathOf)).toEqual(['/objects/mem0']);
  });
});

describe('onTrace', () => {
  @oneOff()
  class Chip extends Device {}

  const realizeIn = (where) => realize(create(Chip, {}, { system: where }));

  it("hears its own system's events until it is stopped", () => {
    const listener = jest.fn();
    const stop = onTrace(system, 'realize', listener);
    onTrace(system, 'realize', listener);
    realizeIn(new System());
    realizeIn(system);
    expect(listener).toHaveBeenCalledTimes(2);
    stop();
    stop();
    realizeIn(system);
    expect(listener).toHaveBeenCalledTimes(3);
  });

  it('lets a listener stop itself without another being skipped', () => {
    const stop = onTrace(system, 'realize', () => stop());
    onTrace(system, 'realize', () => log.push('heard'));
    realizeIn(system);
    expect(log).toEqual(['heard']);
  });

  it('takes warnings that would otherwise go to the console', () => {
    const spy = jest.spyOn(console, 'warn').mockImplementation((text) => log.push(text));
    warn(system, 'first');
    onTrace(system, 'warning', ({ message }) => log.push(message));
    warn(system, 'second');
    spy.mockRestore();
    expect(log).toEqual(['typeqom: first', 'second']);
  });

  it('refuses an unknown event, and a listener that is no function', () => {
    expectQomError(() => onTrace(system, 'realise', fail), 'invalid-argument', "'realize'?");
    expectQomError(() => onTrace(system, 'realize'), 'invalid-argument', 'must be a function');
  });
});
