import { advanceTime, Clock, connectClock, create, Device, DownCounter } from 'typeqom';
import { nextDeadline, qomType, realize, setClock, timeOf, Timer, unrealize } from 'typeqom';
import { setClockRatio } from 'typeqom';
import { freshSystem } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';

@qomType('owner')
class Owner extends Device {}

let system, owner, clock, zeros;
beforeEach(() => {
  system = freshSystem();
  owner = create(Owner);
  clock = create(Clock);
  setClock(clock, { period: 10 });
  zeros = [];
});

function started(mode, fields, source = { clock }) {
  const counter = new DownCounter(owner, { ...source, onZero: () => zeros.push(timeOf(owner)) });
  Object.assign(counter, fields).start(mode);
  return counter;
}

function countsAfter(counter, ...steps) {
  return steps.map((step) => (advanceTime(system, step), counter.count));
}

describe('a down-counter', () => {
  it('rests at zero for one tick, and then reloads', () => {
    const counter = started('periodic', { count: 2, reload: 3 });
    expect(countsAfter(counter, 9, 1, 10, 9, 1, 30)).toEqual([2, 1, 0, 0, 3, 0]);
    expect(zeros).toEqual([20n, 60n]);
  });

  it.each([false, true])('stops at zero after one shot (muted: %p)', (muted) => {
    const counter = started('one-shot', { count: 2, reload: 3, muted });
    expect([countsAfter(counter, 19), counter.running]).toEqual([[1], true]);
    expect([countsAfter(counter, 100), counter.running]).toEqual([[0], false]);
    expect(zeros).toEqual(muted ? [] : [20n]);
  });

  it('reports only a fall to zero, so a reload of 0 leaves it idle', () => {
    expect(started('one-shot', {}).running).toBe(false);
    const counter = started('periodic', { count: 1 });
    advanceTime(system, 1000);
    expect([zeros, nextDeadline(system)]).toEqual([[10n], undefined]);
    counter.reload = 2;
    expect(nextDeadline(system)).toBe(1030n);
  });

  it('does not drift when a tick is no whole number of nanoseconds', () => {
    started('periodic', { count: 7, reload: 6 }, { hz: 3_000_000 });
    advanceTime(system, 7_000_000);
    expect(zeros.slice(0, 3)).toEqual([2334n, 4667n, 7000n]);
    expect([zeros.length, zeros.at(-1)]).toEqual([3000, 7_000_000n]);
  });

  it('sets no timer while muted, and stays in phase over any time', () => {
    const counter = started('periodic', { count: 2, reload: 2, muted: true });
    expect(nextDeadline(system)).toBeUndefined();
    expect(countsAfter(counter, 3n * 10n ** 20n + 15n)).toEqual([1]);
    counter.muted = false;
    advanceTime(system, 5);
    expect(zeros).toEqual([3n * 10n ** 20n + 20n]);
  });

  it('sets no timer without onZero', () => {
    const counter = Object.assign(new DownCounter(owner, { hz: 1e9 }), { reload: 9 });
    counter.start('periodic');
    expect([nextDeadline(system), countsAfter(counter, 1e15 + 1)]).toEqual([undefined, [9]]);
  });

  it('holds its count while stopped', () => {
    const counter = started('periodic', { count: 5 });
    advanceTime(system, 25);
    counter.stop();
    expect(countsAfter(counter, 1000)).toEqual([3]);
    counter.start('periodic');
    expect(countsAfter(counter, 9, 1)).toEqual([3, 2]);
  });

  it('starts a fresh tick for a new count or divider, and for nothing else', () => {
    const counter = started('periodic', { count: 5 });
    advanceTime(system, 7);
    Object.assign(counter, { reload: 9, divider: 1 }).start('one-shot');
    expect(nextDeadline(system)).toBe(50n);
    counter.count = 5;
    expect(nextDeadline(system)).toBe(57n);
    advanceTime(system, 13);
    counter.divider = 16;
    expect(nextDeadline(system)).toBe(20n + 4n * 160n);
  });

  it('keeps the part of a tick that has passed when its clock changes or stops', () => {
    const counter = started('one-shot', { count: 3 });
    advanceTime(system, 15);
    setClock(clock, { hz: 0 });
    expect([countsAfter(counter, 985), nextDeadline(system)]).toEqual([[2], undefined]);
    setClock(clock, { period: 100 });
    advanceTime(system, 1000);
    expect(zeros).toEqual([1150n]);
  });

  it.each([
    ['a faster rate', () => setClock(clock, { hz: 1e9 })],
    ['an odd rate', () => setClock(clock, { period: 7.3 })],
    ['a stop', () => setClock(clock, { hz: 0 })],
    ['a ratio', () => setClockRatio(clock, { multiplyHzBy: 10, divideHzBy: 3 })],
  ])('loses nothing of a tick on the way through %s and back', (_, change) => {
    const input = create(Clock);
    connectClock(clock, input);
    started('one-shot', { count: 7, divider: 3 }, { clock: input });
    for (let step = 0; step < 300; step++) {
      advanceTime(system, 1);
      change();
      setClock(clock, { period: 10 });
      setClockRatio(clock, {});
    }
    expect(zeros).toEqual([210n]);
  });

  it('adds up parts of a tick that passed at different rates', () => {
    const counter = started('one-shot', { count: 5 });
    const counts = [2, 3, 6].map(
      (period) => (setClock(clock, { period }), countsAfter(counter, 1)),
    );
    expect(counts.flat()).toEqual([5, 5, 4]);
  });

  it('changes only after the edge if asked to, but reaches zero on time', () => {
    const counter = started('periodic', { count: 2, reload: 2 }, { clock, changesAfterEdge: true });
    expect(countsAfter(counter, 10, 0, 1, 9, 10, 1, 9, 10)).toEqual([2, 2, 1, 0, 0, 2, 2, 0]);
    expect(zeros).toEqual([20n, 50n]);
  });

  it('follows a clock that is connected while it runs', () => {
    const input = create(Clock);
    started('one-shot', { count: 3 }, { clock: input });
    connectClock(clock, input);
    expect(nextDeadline(system)).toBe(30n);
  });

  it.each([
    ['reports', 'changes the reload', (counter) => (counter.reload = 4), [10n, 60n]],
    ['reports', 'stops the clock', () => setClock(clock, { hz: 0 }), [10n]],
    ['drops', 'stops it', (counter) => counter.stop(), []],
  ])('%s a zero if an earlier timer of that instant %s', (_, __, change, expected) => {
    new Timer(owner, () => change(counter)).at(10);
    const counter = started('periodic', { count: 1, reload: 1 });
    advanceTime(system, 60);
    expect(zeros).toEqual(expected);
  });

  it('goes on after onZero throws', () => {
    const counter = new DownCounter(owner, { clock, onZero: () => JSON.parse('{') });
    Object.assign(counter, { count: 1, reload: 1 }).start('periodic');
    expect(() => advanceTime(system, 100)).toThrow('JSON');
    expect(nextDeadline(system)).toBe(30n);
  });

  it('stops at unrealize, even if muted', () => {
    realize(owner);
    const counters = [false, true].map((muted) => started('periodic', { count: 5, muted }));
    advanceTime(system, 10);
    unrealize(owner);
    advanceTime(system, 1000);
    expect(counters).toMatchObject(Array(2).fill({ count: 4, running: false }));
    expect(zeros).toEqual([]);
  });

  it('refuses bad options and values', () => {
    for (const options of [{}, { clock, hz: 1 }, { hz: -1 }, { hz: 1, onzero() {} }]) {
      expectQomError(() => new DownCounter(owner, options), 'invalid-argument');
    }
    const counter = started('periodic', { count: 5 });
    expectQomError(() => (counter.count = -1), 'out-of-range', '>>> 0');
    expectQomError(() => (counter.reload = 1.5), 'invalid-argument', 'reload');
    expectQomError(() => (counter.divider = 0), 'out-of-range', 'divider');
    expectQomError(() => counter.start('oneshot'), 'invalid-argument', 'one-shot');
    expect(nextDeadline(system)).toBe(50n);
  });
});
