import { addBus, assertReset, busOf, isInReset, isolateReset, isRealized } from 'typeqom';
import { moveToBus, onTrace, realize, ref, releaseReset, reset, systemOf } from 'typeqom';
import { unparent, unrealize } from 'typeqom';
import { expectQomError } from '../support/errors';
import { add, asserted, boot, bootHost, Card, Chip, Domain, drain, during } from './rig';
import { held, log, Peripheral, phase, plug, types, whole, Wire } from './rig';

let machine, host, left, right, a, b;
beforeEach(() => void ({ machine, host, left, right, a, b } = bootHost()));
const repeat = (count, step) => Array.from({ length: count }, step);
const of = (name) => log.filter((entry) => entry.endsWith(` ${name}`));

describe('moveToBus', () => {
  it.each([
    [0, 0, []],
    [0, 1, asserted('a')],
    [0, 3, asserted('a')],
    [1, 0, ['exit a']],
    [3, 0, ['exit a']],
    [1, 1, []],
    [1, 2, []],
    [3, 1, []],
  ])('from a bus in %i resets to one in %i runs %j, always cold', (from, to, expected) => {
    repeat(from, () => assertReset(left, 'wakeup'));
    repeat(to, () => assertReset(right, 'wakeup'));
    drain();
    moveToBus(a, right);
    expect([log, types]).toEqual([expected, expected.map(() => 'cold')]);
    repeat(from, () => releaseReset(left));
    repeat(to, () => {
      expect(isInReset(a)).toBe(true);
      releaseReset(right);
    });
    expect(isInReset(a)).toBe(false);
  });

  it("keeps the device's own assertion", () => {
    assertReset(a);
    assertReset(left);
    moveToBus(a, right);
    expect(isInReset(a)).toBe(true);
    releaseReset(a);
    expect(of('a')).toEqual(whole('a'));
  });

  it.each([
    ['isolated', isolateReset],
    ['unrealized', unrealize],
  ])('does not put an %s device into reset', (_, prepare) => {
    prepare(a);
    assertReset(right);
    moveToBus(a, right);
    releaseReset(right);
    expect(log).toEqual(whole('right'));
  });

  describe.each(['hold right', 'hold b', 'hold a', 'hold left'])('from %s', (entry) => {
    it('runs each phase once on a device that stays in the reset', () => {
      during(entry, () => moveToBus(a, right));
      reset(host);
      expect([of('a'), held(a), busOf(a)]).toEqual([whole('a'), [], right]);
    });

    it('runs each phase once on a device that leaves the reset', () => {
      const outside = addBus(machine, Wire);
      during(entry, () => moveToBus(a, outside));
      assertReset(host);
      expect([of('a'), held(a)]).toEqual([whole('a'), []]);
    });
  });

  it.each(['enter', 'exit'])('is refused during %s', (name) => {
    during(`${name} b`, () => moveToBus(a, right));
    expectQomError(() => reset(b), 'reset-in-progress', 'move /machine/a', `${name} phase`, 'hold');
    expect(busOf(a)).toBe(left);
  });

  it('is refused if the device would be in too many resets', () => {
    assertReset(a);
    repeat(50, () => assertReset(right));
    expectQomError(() => moveToBus(a, right), 'reset-overflow');
    expect(busOf(a)).toBe(left);
  });

  it('is refused if the bus is in reset and resets with the device', () => {
    a.named = [right];
    assertReset(right);
    expectQomError(() => moveToBus(a, right), 'cycle', '/machine/host/right');
    releaseReset(right);
    expect([busOf(a), held(a, right)]).toEqual([left, []]);
  });

  it('keeps counts right if a listener releases the old bus', () => {
    assertReset(left);
    onTrace(systemOf(a), 'bus-change', () => releaseReset(left));
    moveToBus(a, right);
    reset(a);
    expect(of('a')).toEqual([...whole('a'), ...whole('a')]);
  });
});

describe('a device that is realized', () => {
  it('is not reset by cold plug', () => {
    boot((top) => {
      drain();
      plug(Chip, top, 'cpu');
      expect(log).toEqual([]);
      return {};
    });
    expect.assertions(1);
  });

  it('is reset with its parts, and nothing else, by hotplug', () => {
    const card = add(Card, machine, 'card');
    add(Chip, card, 'part');
    realize(card, left);
    expect(log).toEqual(whole('part', 'card'));
  });

  it('stays in reset after hotplug into a bus that is in reset, until that is released', () => {
    repeat(2, () => assertReset(right));
    drain();
    const card = add(Card, machine, 'card');
    add(Chip, card, 'part');
    realize(card, right);
    releaseReset(right);
    expect(drain()).toEqual(asserted('part', 'card'));
    releaseReset(right);
    expect(log).toEqual(phase('exit', 'part', 'card', 'right'));
  });

  it('joins the reset of its bus on cold plug too', () => {
    const { bus, card } = boot((top) => {
      const wire = addBus(top, Wire, {}, { name: 'bus' });
      assertReset(wire);
      return { bus: wire, card: plug(Card, top, 'card', wire) };
    });
    expect(isInReset(card)).toBe(true);
    releaseReset(bus);
    expect(log).toEqual(['exit card', 'exit bus']);
  });

  it.each([
    ['no bus', Chip],
    ['the system bus', Peripheral],
  ])('on %s joins the reset of its ancestor', (_, type) => {
    assertReset(host);
    plug(type, host, 'late');
    expect(of('late')).toEqual(asserted('late'));
    releaseReset(host);
    expect(of('late')).toEqual(whole('late'));
  });

  it('on a bus that was added in mid-reset brings that bus into the reset', () => {
    assertReset(host);
    const late = addBus(host, Wire, {}, { name: 'late' });
    expect(held(late, plug(Card, machine, 'c', late))).toEqual(['late', 'c']);
    drain();
    releaseReset(host);
    expect([of('c'), of('late'), held(late)]).toEqual([['exit c'], ['exit late'], []]);
  });

  it('in a hold method exits with the rest', () => {
    during('hold right', () => plug(Card, machine, 'c', right));
    reset(right);
    expect(log).toEqual([...asserted('right'), ...asserted('c'), 'exit c', 'exit right']);
  });

  it.each(['enter', 'exit'])('during %s is refused', (name) => {
    const late = add(Chip, machine, 'late');
    during(`${name} a`, () => realize(late));
    expectQomError(() => reset(a), 'reset-in-progress', 'realize /machine/late', `${name} phase`);
    expect(isRealized(late)).toBe(false);
  });

  it('leaves the reset of its bus again if a phase of its hotplug throws', () => {
    assertReset(right);
    const card = add(Card, machine, 'c');
    during('hold c', () => {
      throw new Error('no power');
    });
    expect(() => realize(card, right)).toThrow('no power');
    releaseReset(right);
    expect([of('c'), held(card)]).toEqual([asserted('c'), []]);
  });
});

describe.each([unrealize, unparent])('%p', (remove) => {
  const ORDER = whole('b', 'a', 'left');

  it.each(ORDER)('of a device during %s runs no more of its phases, and all others', (entry) => {
    during(entry, () => remove(a));
    reset(left);
    const cut = ORDER.indexOf(entry);
    expect(drain()).toEqual(ORDER.filter((each, at) => at <= cut || !each.endsWith(' a')));
    reset(left);
    expect(log).toEqual(whole('b', 'left'));
  });

  it.each(['enter b', 'hold b', 'exit b'])('of the top during %s ends the reset', (entry) => {
    [host, left, a, b].forEach((each) => ref(each));
    during(entry, () => remove(host));
    reset(host);
    expect([log.at(-1), held(host, left, a, b)]).toEqual([entry, []]);
  });

  it('ends every reset of a device, with no exit phase', () => {
    assertReset(left);
    assertReset(ref(a));
    remove(a);
    expect(isInReset(a)).toBe(false);
    expectQomError(() => releaseReset(a), 'unbalanced-release', 'unrealize');
    releaseReset(left);
    expect(of('a')).toEqual(asserted('a'));
  });
});

it('puts a device back into the reset of its bus when it is realized again', () => {
  assertReset(left);
  unrealize(a);
  drain();
  realize(a);
  releaseReset(left);
  expect(of('a')).toEqual(whole('a'));
});

it('lets go of the devices that a finalized controller held', () => {
  const domain = add(Domain, machine, 'domain');
  domain.named = [a];
  assertReset(domain);
  unparent(domain);
  drain();
  reset(a);
  expect(log).toEqual(whole('a'));
});
