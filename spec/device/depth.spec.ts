import { addBus, addChild, create, isRealized, moveToBus, qomType, realize, reset } from 'typeqom';
import { systemOf, unparent, unrealize } from 'typeqom';
import { expectQomError } from '../support/errors';
import { Bridge, Card, failOnce, fresh, Host, log, Probe, SlotBus } from './fixtures';

const LEVELS = 1000;
const count = (step) => log.filter((each) => each === step).length;

/** Its hook makes the next level, in the way that `grow` says. */
@qomType('nest')
class Nest extends Probe {
  left = 0;
  grow;

  realize() {
    super.realize();
    if (this.left === 0) return;
    this.grow(this, Object.assign(create(Nest), { left: this.left - 1, grow: this.grow }));
  }
}

const WAYS = [
  ['automatically', (parent, next) => addChild(parent, 'n', next)],
  ['from each hook', (parent, next) => realize(addChild(parent, 'n', next))],
  ['as orphans from each hook', (_parent, next) => realize(next)],
];

describe.each(WAYS)('devices that nest %s', (_way, grow) => {
  const nest = (levels) => Object.assign(fresh(Nest), { left: levels - 1, grow });

  it('realize, unrealize and finalize at 1,000 levels', () => {
    const top = nest(LEVELS);
    realize(top);
    unparent(top);
    const steps = ['probe.realize', 'probe.unrealize', 'probe.finalize'];
    expect(steps.map(count)).toEqual([LEVELS, LEVELS, LEVELS]);
  });

  it('are refused when they never end', () => {
    const top = nest(Infinity);
    expectQomError(() => realize(top), 'too-deep', "'nest'", '1024');
    top.left = 1;
    realize(top);
    expect(isRealized(top)).toBe(true);
  });
});

it('rolls back, retries, resets and finalizes a ready-made tree of 1,000 levels', () => {
  const top = fresh(Probe);
  let leaf = top;
  for (let level = 1; level < LEVELS; level++) leaf = addChild(leaf, 'n', create(Probe));
  leaf.tag = 'leaf';
  failOnce('leaf.realize');
  expect(() => realize(top)).toThrow('leaf.realize failed');
  expect(count('probe.unrealize')).toBe(LEVELS - 1);
  realize(top);
  reset(top);
  unrealize(top);
  unparent(top);
  expect(['leaf.reset', 'leaf.unrealize', 'leaf.finalize'].map(count)).toEqual([1, 1, 1]);
});

describe('a chain of buses', () => {
  function extend(last, length) {
    for (let made = 0; made < length; made++) {
      const next = create(Bridge);
      realize(next, last.slots);
      last = next;
    }
    return last;
  }

  it('is refused past the limit, and comes down whole', () => {
    const host = fresh(Host);
    realize(host);
    expectQomError(() => extend(host, LEVELS), 'too-deep', '1024 levels', 'Shorten the chain');
    const length = count('bridge.realize');
    expect(length).toBeGreaterThan(500);
    reset(host);
    unparent(host);
    expect(['bridge.reset', 'bridge.finalize'].map(count)).toEqual([length, length]);
  });

  it('is refused when each hook extends it', () => {
    @qomType('repeater')
    class Repeater extends Card {
      realize() {
        super.realize();
        realize(create(Repeater), addBus(this, SlotBus));
      }
    }
    const { slots } = fresh(Host);
    expectQomError(() => realize(create(Repeater), slots), 'too-deep', 'Shorten the chain');
    expect(count('card.realize')).toBeGreaterThan(500);
  });

  it('cannot pass the limit by joining another', () => {
    const host = fresh(Host);
    realize(host);
    const top = extend(host, 1);
    extend(top, 300);
    const end = extend(host, 300);
    expectQomError(() => moveToBus(top, end.slots), 'too-deep', '1024 levels');
  });

  it('realizes nothing once an adoption has closed it into a ring', () => {
    const host = fresh(Host);
    const card = create(Card, {}, { parent: systemOf(host).root });
    moveToBus(card, host.slots);
    addChild(card, 'host', host);
    expectQomError(() => realize(create(Card), host.slots), 'too-deep', 'Shorten the chain');
    const part = addChild(card, 'part', create(Probe));
    expectQomError(() => realize(part), 'too-deep', 'ring', 'contains the bus that it is on');
  });
});
