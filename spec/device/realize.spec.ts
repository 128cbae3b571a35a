import { addChild, addProperty, assertReset, busOf, child, childrenOf, create } from 'typeqom';
import { Device, devicesOn, getProperty, isInReset, isRealized, link } from 'typeqom';
import { listProperties, moveToBus, onTrace, pathOf, property, qomType } from 'typeqom';
import { realize, reset, setHotplugHandler, setProperty, SysBusDevice } from 'typeqom';
import { systemBusOf, systemOf, unparent, unrealize, unref, addBus } from 'typeqom';
import { expectQomError, thrownBy } from '../support/errors';
import { Bridge, Card, failOnce, fresh, Host, log, once, Plugger, Probe } from './fixtures';
import { SlotBus, stepsOf } from './fixtures';

@qomType('soc')
class Soc extends Bridge {
  tag = 'soc';
  @child() a = create(Probe, { tag: 'a' });
  @child() b = create(Probe, { tag: 'b' });
  @child({ realize: false }) spare = create(Probe, { tag: 'spare' });
}

@qomType('uart')
class Uart extends SysBusDevice {}

function socAndBus() {
  const { slots } = fresh(Host);
  setHotplugHandler(slots, create(Plugger));
  return [create(Soc, {}, { system: systemOf(slots) }), slots];
}

const STEPS = ['prePlug', 'soc.realize', 'a.realize', 'b.realize', 'bus.realize', 'plug'];

describe('realize', () => {
  it('runs pre-plug, the hook, the children in order, the buses, then plug', () => {
    const [soc, bus] = socAndBus();
    expect(stepsOf(() => realize(soc, bus))).toEqual(STEPS);
    expect([soc, soc.a, soc.slots, soc.spare].map(isRealized)).toEqual([true, true, true, false]);
  });

  it('gives the hook a path and a bus, but is not yet realized there', () => {
    const [soc, bus] = socAndBus();
    let seen;
    once('soc.realize', () => (seen = [pathOf(soc), busOf(soc) === bus, isRealized(soc)]));
    realize(soc, bus);
    expect(seen).toEqual(['/machine/unattached/device[0]', true, false]);
  });

  it('realizes a child once if the hook has done so', () => {
    const [soc, bus] = socAndBus();
    once('soc.realize', () => realize(soc.b));
    expect(stepsOf(() => realize(soc, bus)).slice(2, -2)).toEqual(['b.realize', 'a.realize']);
  });

  it('passes over a child that a sibling has removed', () => {
    const [soc, bus] = socAndBus();
    once('a.realize', () => unparent(soc.b));
    expect(stepsOf(() => realize(soc, bus))).not.toContain('b.realize');
  });

  it('puts a system bus device on the system bus', () => {
    const uart = fresh(Uart);
    realize(uart);
    expect(busOf(uart)).toBe(systemBusOf(systemOf(uart)));
    expect(pathOf(busOf(uart))).toBe('/machine/unattached/sysbus');
  });

  it('follows the property realized, and ignores a write of its current value', () => {
    const probe = fresh(Probe);
    for (const value of [false, true, true, false]) {
      setProperty(probe, 'realized', value);
      expect(getProperty(probe, 'realized')).toBe(value);
    }
    expect(log).toEqual(['probe.realize', 'probe.unrealize']);
  });

  it('refuses a second realize, and what is no device', () => {
    const probe = fresh(Probe);
    realize(probe);
    expectQomError(() => realize(probe), 'already-realized', 'device[0]', 'isRealized()');
    expectQomError(() => realize(fresh(Plugger)), 'wrong-type', 'a device, bus or', "'plugger'");
    expectQomError(() => realize(fresh(Card), probe), 'wrong-type', 'Expected a bus');
    for (const value of [undefined, 1, {}]) expectQomError(() => realize(value), 'not-an-object');
  });

  it.each([
    ['realize', realize, 'super.realize()'],
    ['unrealize', unrealize, 'throw'],
    ['unparent', unparent, 'throw'],
  ])('refuses to %s a device from its own hook', (verb, action, fix) => {
    const probe = fresh(Probe);
    once('probe.realize', action);
    expectQomError(() => realize(probe), 'realize-in-progress', `Cannot ${verb}`, fix);
  });
});

describe('a failed realize', () => {
  const children = ['b.unrealize', 'a.unrealize', 'soc.unrealize'];

  it.each([
    ['prePlug', []],
    ['soc.realize', []],
    ['a.realize', ['soc.unrealize']],
    ['b.realize', ['a.unrealize', 'soc.unrealize']],
    ['bus.realize', children],
    ['plug', ['bus.unrealize', ...children]],
  ])('undoes the steps before %s, and can be retried', (step, undone) => {
    const [soc, bus] = socAndBus();
    failOnce(step);
    expect(() => realize(soc, bus)).toThrow(`${step} failed`);
    expect(log).toEqual([...STEPS.slice(0, STEPS.indexOf(step) + 1), ...undone]);
    expect([soc, soc.a, soc.b, soc.slots].some(isRealized)).toBe(false);
    expect([pathOf(soc), busOf(soc), devicesOn(bus)]).toEqual([undefined, undefined, []]);
    expect(stepsOf(() => realize(soc, bus))).toEqual(STEPS);
    expect(pathOf(soc)).toBe('/machine/unattached/device[0]');
  });

  it('leaves the device to its maker, and no child outlives it', () => {
    const [soc, bus] = socAndBus();
    failOnce('plug');
    thrownBy(() => realize(soc, bus));
    const finalized = ['a', 'b', 'spare', 'soc'].map((tag) => `${tag}.finalize`);
    expect(stepsOf(() => unref(soc))).toEqual(finalized);
  });

  it('finishes its clean-up although that throws, and reports the first error', () => {
    const [soc, bus] = socAndBus();
    ['plug', 'b.unrealize', 'soc.unrealize'].forEach(failOnce);
    const error = thrownBy(() => realize(soc, bus));
    expect([error, ...error.suppressed].map(({ message }) => message)).toEqual([
      'plug failed',
      'b.unrealize failed',
      'soc.unrealize failed',
    ]);
    expect(stepsOf(() => realize(soc, bus))).toEqual(STEPS);
  });

  it('takes its children off the system bus', () => {
    const probe = fresh(Probe);
    addChild(probe, 'uart', create(Uart));
    addChild(probe, 'late', create(Probe, { tag: 'late' }));
    failOnce('late.realize');
    expect(() => realize(probe)).toThrow('late.realize failed');
    expect(devicesOn(systemBusOf(systemOf(probe)))).toEqual([]);
  });

  it('keeps a child that the hook put on a bus of its own making', () => {
    const probe = fresh(Probe);
    const card = addChild(probe, 'card', create(Card));
    once('probe.realize', () => moveToBus(card, addBus(probe, SlotBus)));
    failOnce('bus.realize');
    expect(() => realize(probe)).toThrow('bus.realize failed');
    expect(childrenOf(probe)).toEqual([card]);
  });
});

describe('unrealize', () => {
  it('takes down the buses, the children in reverse, then the device, which stays on its bus', () => {
    const [soc, bus] = socAndBus();
    realize(soc, bus);
    for (const tag of ['old', 'new']) realize(create(Card, { tag }), soc.slots);
    const order = ['new', 'old', 'bus', 'b', 'a', 'soc'].map((tag) => `${tag}.unrealize`);
    expect(stepsOf(() => unrealize(soc))).toEqual(order);
    expect(busOf(soc)).toBe(bus);
    expect(stepsOf(() => realize(soc, bus))).toEqual(STEPS);
  });

  it('removes what the hook added, even if a clean-up throws', () => {
    const probe = fresh(Probe);
    const before = listProperties(probe);
    once('probe.realize', () => {
      addProperty(probe, 'extra', { kind: 'bool', get: () => true });
      addChild(probe, 'made', create(Probe, { tag: 'made' }));
      realize(create(Probe, { tag: 'orphan' }));
    });
    realize(probe);
    failOnce('probe.unrealize');
    expect(() => unrealize(probe)).toThrow('probe.unrealize failed');
    expect(listProperties(probe)).toEqual(before);
    expect(log).toEqual(expect.arrayContaining(['made.finalize', 'orphan.finalize']));
    expect(isRealized(probe)).toBe(false);
  });

  it('refuses a realize from its hook', () => {
    const probe = fresh(Probe);
    realize(probe);
    once('probe.unrealize', realize);
    expectQomError(() => unrealize(probe), 'realize-in-progress', 'after unrealize() returns');
  });

  it('lets its hook unparent the device, which is finalized afterwards', () => {
    const probe = fresh(Probe);
    realize(probe);
    once('probe.unrealize', unparent);
    expect(stepsOf(() => unrealize(probe))).toEqual(['probe.unrealize', 'probe.finalize']);
  });

  it('takes a device out of reset, and out of later ones', () => {
    const host = fresh(Host);
    const card = create(Card);
    realize(host);
    realize(card, host.slots);
    assertReset(card);
    unrealize(card);
    expect(isInReset(card)).toBe(false);
    expect(stepsOf(() => reset(host))).toEqual(['host.reset']);
  });
});

describe('properties at realize', () => {
  @qomType('timer')
  class Timer extends Device {
    @property('uint8') width = 8;
    @property('uint8', { mutable: true }) level = 0;
    @link(Probe, { required: true }) peer;
  }
  const timer = () => fresh(Timer, { peer: create(Probe) });

  it('must have a value if required, and a valid one if assigned directly', () => {
    expectQomError(() => realize(fresh(Timer)), 'required-property', 'peer', 'before realize');
    const wide = Object.assign(timer(), { width: 256 });
    expectQomError(() => realize(wide), 'out-of-range', 'width');
    expect(pathOf(wide)).toBeUndefined();
  });

  it('are locked until unrealize, unless mutable', () => {
    const device = timer();
    realize(device);
    expectQomError(() => setProperty(device, 'width', 1), 'locked-property', 'width');
    setProperty(device, 'level', 2);
    unrealize(device);
    setProperty(device, 'width', 1);
    expect([device.width, device.level]).toEqual([1, 2]);
  });
});

describe('trace events', () => {
  function listen(object) {
    const events = [];
    for (const name of ['realize', 'unrealize', 'bus-change', 'device-deleted']) {
      onTrace(systemOf(object), name, (event) => events.push([name, event]));
    }
    return events;
  }

  it("report a device's life to the system of its bus", () => {
    const { slots } = fresh(Host);
    const events = listen(slots);
    const card = create(Card);
    realize(card, slots);
    expect(events.splice(0)).toEqual([
      ['bus-change', { device: card, from: undefined, to: slots }],
      ['realize', { object: card }],
    ]);
    unparent(card);
    expect(events.map(([name]) => name)).toEqual(['unrealize', 'bus-change', 'device-deleted']);
    expect(events[2][1]).toEqual({ id: undefined, path: '/machine/unattached/device[0]' });
  });

  it('say nothing of a device that failed to realize', () => {
    const probe = fresh(Probe);
    const events = listen(probe);
    failOnce('probe.realize');
    thrownBy(() => realize(probe));
    unref(probe);
    expect(events).toEqual([]);
  });
});
