import { advanceTime, create, Device, nextDeadline, qomType, realize, reset } from 'typeqom';
import { resetPhase, System, systemOf, timeOf, Timer, unrealize, unref } from 'typeqom';
import { advanceUntil, freshSystem, stepTime } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';

@qomType('owner')
class Owner extends Device {
  onRealize = () => {};
  onEnter = () => {};
  realize() {
    this.onRealize();
  }
  @resetPhase('enter') clear() {
    this.onEnter();
  }
}

let system, owner, log;
beforeEach(() => {
  system = freshSystem();
  owner = create(Owner);
  log = [];
});

const logging = (tag) => new Timer(owner, () => log.push(`${tag}@${timeOf(owner)}`));

describe('virtual time', () => {
  it('belongs to one system, and stays exact beyond 2^53', () => {
    advanceTime(system, 2n ** 60n);
    expect(advanceTime(system, 1)).toBe(2n ** 60n + 1n);
    expect([timeOf(owner), timeOf(new System())]).toEqual([2n ** 60n + 1n, 0n]);
  });

  it('is reached through any object of the system', () => {
    logging('a').after(10);
    logging('b').after(30);
    freshSystem();
    expect([nextDeadline(owner), advanceTime(owner, 4), stepTime(owner)]).toEqual([10n, 4n, 6n]);
    expect(advanceUntil(owner, () => log.length === 2)).toBe(20n);
  });

  it.each([-1, -1n, 0.5, NaN, 2 ** 53, '1', undefined])('does not advance by %p', (step) => {
    const code = Number(step) < 0 ? 'out-of-range' : 'invalid-argument';
    expectQomError(() => advanceTime(system, step), code, 'an integer of at least 0');
    expect(timeOf(system)).toBe(0n);
  });

  it('does not advance in the enter phase, or from a timer', () => {
    realize(owner);
    owner.onEnter = () => advanceTime(system, 1);
    expectQomError(() => reset(owner), 'reset-in-progress', 'advance time');
    new Timer(owner, () => advanceTime(system, 1)).after(1);
    expectQomError(() => advanceTime(system, 5), 'time-in-progress');
  });

  it('waits at a timer that throws, with the others still set', () => {
    new Timer(owner, () => JSON.parse('{')).at(5);
    logging('next').at(5);
    expect(() => advanceTime(system, 100)).toThrow('JSON');
    expect([timeOf(system), log]).toEqual([5n, []]);
    advanceTime(system, 0);
    expect(log).toEqual(['next@5']);
  });
});

describe('a timer', () => {
  it('runs once at its deadline, after those set earlier for the same time', () => {
    logging('c').at(20);
    logging('a').at(10);
    logging('b').after(10n);
    advanceTime(system, 9);
    expect([log, nextDeadline(system)]).toEqual([[], 10n]);
    advanceTime(system, 100);
    expect([log, nextDeadline(system)]).toEqual([['a@10', 'b@10', 'c@20'], undefined]);
  });

  it('has one deadline at most, which is never in the past', () => {
    const timer = logging('t');
    advanceTime(system, 50);
    timer.after(5);
    expect(timer.deadline).toBe(55n);
    timer.at(3);
    expect([timer.deadline, log]).toEqual([50n, []]);
    advanceTime(system, 10);
    expect([timer.deadline, log]).toEqual([undefined, ['t@50']]);
  });

  it('keeps its order among many that are set, moved and cancelled', () => {
    let seed = 1;
    const random = (limit) => (seed = (seed * 48_271) % 0x7fff_ffff) % limit;
    const timers = Array.from({ length: 3000 }, (_, id) => new Timer(owner, () => log.push(id)));
    const due = new Map();
    for (let step = 0; step < 20_000; step++) {
      const id = random(timers.length);
      due.delete(id);
      if (random(4) === 0) timers[id].cancel();
      else timers[id].at(due.set(id, random(500)).get(id));
    }
    advanceTime(system, 500);
    expect(log).toEqual([...due].sort((a, b) => a[1] - b[1]).map(([id]) => id));
  });

  it('keeps its order where doubles cannot tell deadlines apart', () => {
    const far = 2n ** 60n;
    for (const offset of [3n, 1n, 2n]) logging('t').at(far + offset);
    advanceTime(system, far + 3n);
    expect(log).toEqual([1n, 2n, 3n].map((offset) => `t@${far + offset}`));
  });

  it('is cancelled with all that its owner still has set, and no others', () => {
    const timers = [1, 2, 3, 4, 5].map(logging);
    timers.forEach((timer, index) => timer.at(index));
    new Timer(create(Owner), () => log.push('other')).at(3);
    timers[2].cancel();
    advanceTime(system, 0);
    unref(owner);
    advanceTime(system, 10);
    expect(log).toEqual(['1@0', 'other']);
  });

  it('may set itself again, but not for the same instant for ever', () => {
    let delay = 3;
    const timer = new Timer(owner, () => (log.push(timeOf(owner)), timer.after(delay)));
    timer.after(3);
    advanceTime(system, 10);
    expect(log).toEqual([3n, 6n, 9n]);
    delay = 0;
    expectQomError(() => advanceTime(system, 10), 'timer-loop', '12 ns');
    expect(advanceTime(system, 1)).toBe(13n);
  });

  it("creates objects in its owner's system", () => {
    new Timer(owner, () => log.push(systemOf(create(Owner)) === system)).after(1);
    freshSystem();
    advanceTime(system, 1);
    expect(log).toEqual([true]);
  });

  it('is cancelled by each unrealize, and by a failed realize', () => {
    const timer = logging('t');
    owner.onRealize = () => timer.after(1);
    for (let round = 0; round < 2; round++) {
      realize(owner);
      expect(timer.deadline).toBe(1n);
      unrealize(owner);
      expect(nextDeadline(system)).toBeUndefined();
    }
    owner.onRealize = () => (timer.after(1), JSON.parse('{'));
    expect(() => realize(owner)).toThrow('JSON');
    expect(nextDeadline(system)).toBeUndefined();
  });

  it('ends with its owner', () => {
    const timer = logging('t');
    timer.after(1);
    unref(owner);
    expect(nextDeadline(system)).toBeUndefined();
    expectQomError(() => timer.after(1), 'finalized');
  });

  it('refuses a bad owner, callback or delay', () => {
    expectQomError(() => new Timer({}, () => {}), 'not-an-object');
    expectQomError(() => new Timer(owner), 'invalid-argument', 'callback');
    expectQomError(() => logging('t').after(1.5), 'invalid-argument', 'delay');
    new Timer(owner, async () => {}).after(1);
    expectQomError(() => advanceTime(system, 1), 'async-hook');
  });
});

describe('stepping in a test', () => {
  beforeEach(() => [10, 30, 30, 70].forEach((time) => logging('t').at(time)));

  it('goes one deadline at a time, and fails when there is none', () => {
    expect([stepTime(system), stepTime(system), log.length]).toEqual([10n, 20n, 3]);
    stepTime(system);
    expectQomError(() => stepTime(system), 'failed-check', 'No timer is set at 70 ns');
  });

  it('stops as soon as a condition holds', () => {
    expect(advanceUntil(system, () => true)).toBe(0n);
    expect(advanceUntil(system, () => log.length > 1, { within: 30 })).toBe(30n);
  });

  it('fails if the condition does not hold in time', () => {
    expectQomError(() => advanceUntil(system, () => false, { within: 69 }), 'failed-check', '70');
    expectQomError(() => advanceUntil(system, () => false), 'failed-check', 'No timer');
  });
});
