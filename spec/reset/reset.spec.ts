import { assertReset, isInReset, releaseReset, reset, unparent } from 'typeqom';
import { expectQomError, thrownBy } from '../support/errors';
import { add, asserted, bootHost, drain, during, held, HOST, log } from './rig';
import { phase, Plain, types, whole } from './rig';

let machine, host, left, right, a, b;
beforeEach(() => void ({ machine, host, left, right, a, b } = bootHost()));
const anyHeld = () => held(machine, host, left, right, a, b);

describe('order', () => {
  it('runs every enter, every hold, then every exit, with children first and newest first', () => {
    reset(host);
    expect(log).toEqual(whole('right', 'b', 'a', 'left', 'host'));
  });

  it('leaves alone what is above or beside the object', () => {
    reset(a);
    expect(log).toEqual(whole('a'));
  });

  it('runs enter and hold on assertion, and exit on release', () => {
    assertReset(left);
    expect(drain()).toEqual(asserted('b', 'a', 'left'));
    expect(anyHeld()).toEqual(['left', 'a', 'b']);
    releaseReset(left);
    expect(log).toEqual(phase('exit', 'b', 'a', 'left'));
  });

  it.each([
    ['enter b', ['left', 'b']],
    ['enter a', ['left', 'a', 'b']],
    ['hold b', ['left', 'a', 'b']],
    ['exit b', ['left', 'a']],
    ['exit a', ['left']],
    ['exit left', []],
  ])('during %s, isInReset is true of %j', (entry, expected) => {
    let seen;
    during(entry, () => (seen = anyHeld()));
    reset(left);
    expect(seen).toEqual(expected);
  });
});

describe('types', () => {
  it.each([undefined, 'cold', 'wakeup', 'snapshot-load', 'brown-out'])(
    'gives %s to every phase, with cold as the default',
    (type) => {
      reset(left, type);
      expect(types).toEqual(Array(9).fill(type ?? 'cold'));
    },
  );

  it('gives exit the type of the release', () => {
    assertReset(a, 'wakeup');
    releaseReset(a, 'snapshot-load');
    expect(types).toEqual(['wakeup', 'wakeup', 'snapshot-load']);
  });
});

describe('counting', () => {
  it.each([
    ['the same object twice', () => [a, a]],
    ['a device and then its bus', () => [a, left]],
    ['a bus and then its device', () => [left, a]],
  ])('leaves reset only at the last release, after asserting %s', (_, controllers) => {
    const [first, second] = controllers();
    const ofA = () => log.filter((entry) => entry.endsWith(' a'));
    assertReset(first);
    assertReset(second);
    releaseReset(first);
    expect(ofA()).toEqual(asserted('a'));
    releaseReset(second);
    expect(ofA()).toEqual(whole('a'));
    expect(anyHeld()).toEqual([]);
  });

  it('runs nothing on an object that is held through a whole reset', () => {
    assertReset(a);
    drain();
    reset(left);
    expect(log).toEqual(whole('b', 'left'));
    expect(anyHeld()).toEqual(['a']);
  });

  it('refuses a 51st reset at once, and changes no count', () => {
    for (let count = 0; count < 50; count++) assertReset(a);
    drain();
    expectQomError(() => reset(host), 'reset-overflow', '/machine/a', 'over 50', 'releaseReset()');
    expect(log).toEqual([]);
    for (let count = 0; count < 50; count++) releaseReset(a);
    expect(anyHeld()).toEqual([]);
  });

  it('refuses a release that matches no assertion', () => {
    expectQomError(() => releaseReset(a), 'unbalanced-release', '/machine/a', 'Remove this call');
    reset(a);
    expect(log).toEqual(whole('a'));
  });

  it('refuses to release a device that only its bus holds', () => {
    assertReset(left);
    expectQomError(() => releaseReset(a), 'unbalanced-release', 'the object that holds it');
    expect(isInReset(a)).toBe(true);
  });

  it('lets no release cut a whole reset short', () => {
    during('hold a', () => releaseReset(a));
    expectQomError(() => reset(a), 'unbalanced-release');
    expect(log).toEqual(whole('a'));
  });
});

describe('from a phase method', () => {
  it('completes the reset of another object inside hold', () => {
    during('hold a', () => reset(right));
    reset(a);
    expect(log).toEqual([...asserted('a'), ...whole('right'), 'exit a']);
  });

  it.each([
    ['itself', () => b],
    ['a sibling', () => a],
    ['its bus', () => left],
    ['the top', () => host],
  ])('runs each method once when every hold of a device resets %s', (_, target) => {
    during('hold b', () => reset(target()), { always: true });
    reset(host);
    expect(log).toEqual(whole(...HOST));
    expect(anyHeld()).toEqual([]);
  });

  it('ends when two holds reset each other', () => {
    during('hold a', () => reset(b), { always: true });
    during('hold b', () => reset(a), { always: true });
    reset(a);
    expect(log).toEqual([...asserted('a'), ...whole('b'), 'exit a']);
  });

  it('keeps an object in reset that a hold has asserted', () => {
    during('hold left', () => assertReset(a));
    reset(left);
    expect(drain()).toEqual([...asserted('b', 'a', 'left'), 'exit b', 'exit left']);
    releaseReset(a);
    expect(log).toEqual(['exit a']);
  });

  it('runs each hold before its exit when an earlier hold releases the reset', () => {
    during('hold b', () => releaseReset(left));
    assertReset(left);
    expect(log.slice(3)).toEqual([
      'hold b',
      'exit b',
      'hold a',
      'exit a',
      'hold left',
      'exit left',
    ]);
    expect(anyHeld()).toEqual([]);
  });

  it('lets exit reset an object that is not in its own exit', () => {
    during('exit a', () => reset(right));
    reset(a);
    expect(log).toEqual([...whole('a'), ...whole('right')]);
  });

  it.each([reset, assertReset, releaseReset])('refuses %p on any object during enter', (call) => {
    during('enter a', () => call(right));
    expectQomError(() => reset(a), 'reset-in-progress', '/host/right', "@resetPhase('hold')");
    expect(log).toEqual(whole('a'));
  });

  it('lets enter reset an object of another system', () => {
    const other = bootHost();
    during('enter a', () => reset(other.b));
    reset(a);
    expect(log).toEqual(['enter a', ...whole('b'), 'hold a', 'exit a']);
  });

  it.each([
    ['itself', () => reset(a)],
    ['its bus', () => assertReset(left)],
    ['something above the reset', () => reset(host)],
  ])('refuses an exit method that would reach an object in mid-exit: %s', (_, action) => {
    during('exit a', action);
    expectQomError(() => reset(left), 'reset-in-progress', 'exit phase', 'after the reset');
    expect(anyHeld()).toEqual([]);
  });

  it('refuses a second release from inside the first', () => {
    assertReset(left);
    during('exit a', () => releaseReset(left));
    expectQomError(() => releaseReset(left), 'unbalanced-release');
    expect(anyHeld()).toEqual([]);
  });
});

describe('a phase method that throws', () => {
  const fail = (error) => () => {
    throw error;
  };

  it.each(['enter b', 'hold a', 'exit left'])('stops nothing at %s; its error follows', (entry) => {
    const error = new Error(entry);
    during(entry, fail(error));
    expect(thrownBy(() => reset(host))).toBe(error);
    expect(anyHeld()).toEqual([]);
    reset(host);
    expect(log).toEqual([...whole(...HOST), ...whole(...HOST)]);
  });

  it('has later errors listed on the first', () => {
    const [first, second] = [new Error('first'), new Error('second')];
    during('enter a', fail(first));
    during('exit b', fail(second));
    expect(thrownBy(() => reset(host))).toBe(first);
    expect(first).toHaveProperty('suppressed', [second]);
  });

  it('leaves an assertion standing, to be released as usual', () => {
    during('hold a', fail(new Error('stuck')));
    expect(() => assertReset(a)).toThrow('stuck');
    releaseReset(a);
    expect(log).toEqual(whole('a'));
  });
});

describe.each([reset, assertReset, releaseReset, isInReset])('%p', (call) => {
  it('refuses an object that is not resettable', () => {
    const plain = add(Plain, machine, 'plain');
    expectQomError(() => call(plain), 'not-resettable', '/machine/plain', '[Resettable]');
  });

  it.each([undefined, null, {}, 'a'])('refuses %p', (value) => {
    expectQomError(() => call(value as never), 'not-an-object');
  });

  it('refuses a finalized object', () => {
    unparent(a);
    expectQomError(() => call(a), 'finalized');
  });
});

it.each(['', null, 0, {}])('refuses the reset type %p before any change', (type) => {
  expectQomError(() => reset(a, type as never), 'invalid-argument', "such as 'cold'");
  expect(log).toEqual([]);
});
