import { addBus, addChild, busesOf, busOf, childrenOf, create, devicesOn } from 'typeqom';
import { getProperty, isRealized, listProperties, moveToBus, nameOf, parentOf } from 'typeqom';
import { realize, ref, setHotplugHandler, setProperty, systemBusOf, systemOf } from 'typeqom';
import { deleteProperty, unparent, unrealize, unref } from 'typeqom';
import { expectQomError } from '../support/errors';
import { Bridge, Card, failOnce, fresh, Host, log, once, Plugger, Probe } from './fixtures';
import { SlotBus, stepsOf } from './fixtures';

let host;
beforeEach(() => realize((host = fresh(Host))));

function plug(type = Card, bus = host.slots, props = {}) {
  const device = create(type, props);
  realize(device, bus);
  return device;
}

describe('a bus', () => {
  it('has the given name, or its type in lower case with a count for the system', () => {
    const other = addChild(host, 'other', create(Probe));
    const buses = [addBus(host, SlotBus), addBus(other, SlotBus)];
    buses.push(addBus(host, SlotBus, {}, { name: 'aux' }));
    expect(buses.map(nameOf)).toEqual(['slot-bus.0', 'slot-bus.1', 'aux']);
    expect(busesOf(host).map(nameOf)).toEqual(['aux', 'slot-bus.0', 'slots']);
  });

  it('must be of a bus type, and belong to a device', () => {
    expectQomError(() => addBus(host, Probe), 'bad-cast', "'bus'");
    expectQomError(() => addBus(create(Plugger), SlotBus), 'wrong-type', "'plugger'");
    expectQomError(() => systemBusOf(host), 'invalid-argument', 'systemOf');
  });

  it('lists its devices newest first, or those of one type', () => {
    const [card, bridge] = [plug(), plug(Bridge)];
    expect(devicesOn(host.slots)).toEqual([bridge, card]);
    expect(devicesOn(host.slots, Bridge)).toEqual([bridge]);
    expect(busOf(card, SlotBus)).toBe(host.slots);
    expect(getProperty(card, 'parent_bus')).toBe(host.slots);
    expectQomError(() => busOf(card, 'System'), 'bad-cast', "'System'");
  });

  it('shows its devices as read-only links, and never reuses an index', () => {
    unparent(plug());
    const card = plug();
    const links = listProperties(host.slots).filter(({ name }) => name.startsWith('child'));
    expect(links).toMatchObject([{ name: 'child[1]', type: 'link<card>' }]);
    expect(getProperty(host.slots, 'child[1]')).toBe(card);
    expectQomError(() => setProperty(host.slots, 'child[1]', undefined), 'not-writable');
    expectQomError(() => deleteProperty(host.slots, 'child[1]'), 'class-property', 'moveToBus');
  });

  it('holds a reference to each device, until it is unparented itself', () => {
    const card = create(Card, {}, { system: systemOf(host) });
    moveToBus(card, host.slots);
    expect(stepsOf(() => unref(card))).toEqual([]);
    expect(stepsOf(() => unparent(host.slots))).toEqual(['bus.unrealize', 'card.finalize']);
  });

  it('is not realized if its hook fails, and does not realize its devices', () => {
    const bus = addBus(host, SlotBus);
    const card = create(Card, {}, { parent: host });
    moveToBus(card, bus);
    failOnce('bus.realize');
    expect(() => realize(bus)).toThrow('bus.realize failed');
    expect(isRealized(bus)).toBe(false);
    realize(bus);
    expect([bus, card].map(isRealized)).toEqual([true, false]);
  });

  it('is hotpluggable while it has a living handler that does not veto it', () => {
    const [card, handler] = [plug(), create(Plugger)];
    const isHotpluggable = () => getProperty(card, 'hotpluggable');
    expect(isHotpluggable()).toBe(false);
    setHotplugHandler(host.slots, handler);
    once('isHotpluggableBus', () => false);
    expect([isHotpluggable(), isHotpluggable()]).toEqual([false, true]);
    unref(handler);
    expect(isHotpluggable()).toBe(false);
    expectQomError(() => setHotplugHandler(host.slots, card), 'wrong-type', 'hotplug-handler');
  });
});

describe('joining a bus', () => {
  it('needs a bus of the type that the device names', () => {
    const systemBus = systemBusOf(systemOf(host));
    expectQomError(
      () => realize(fresh(Card)),
      'wrong-bus',
      "without a 'Slot-Bus'",
      '(device, bus)',
    );
    expectQomError(() => plug(Card, systemBus), 'wrong-bus', "needs a 'Slot-Bus'", "a 'System'");
    expectQomError(() => plug(Probe), 'wrong-bus', 'takes no bus', 'static busType');
  });

  it('tells a parent how to realize a child that needs a bus', () => {
    const parent = fresh(Probe);
    addChild(parent, 'card', create(Card));
    expectQomError(() => realize(parent), 'wrong-bus', '/card', '{ realize: false }');
  });

  it('is refused when the bus is full', () => {
    const [first] = [plug(), plug()];
    expectQomError(plug, 'bus-full', '/slots', 'maxDevices is 2', 'remove a device');
    unrealize(first);
    realize(first, host.slots);
    expect(isRealized(first)).toBe(true);
  });

  it('is refused by a checkAddress that throws or returns false', () => {
    failOnce('bus.checkAddress');
    expect(plug).toThrow('bus.checkAddress failed');
    once('bus.checkAddress', () => false);
    expectQomError(plug, 'wrong-bus', '/slots', 'checkAddress() refused');
    expect(devicesOn(host.slots)).toEqual([]);
    expect(log).not.toContain('card.realize');
  });

  it('is refused across systems', () => {
    const card = addChild(fresh(Probe), 'card', create(Card));
    expectQomError(() => realize(card, host.slots), 'wrong-system', 'another system');
    expectQomError(() => moveToBus(card, host.slots), 'wrong-system', 'another system');
  });

  it('is refused if the bus is below the device', () => {
    const outer = plug(Bridge);
    const inner = plug(Bridge, outer.slots);
    const part = addChild(outer, 'part', create(Bridge));
    realize(part, host.slots);
    for (const { slots } of [outer, inner, part]) {
      expectQomError(() => moveToBus(outer, slots), 'cycle', 'below the device');
    }
  });

  it('takes moveToBus to change buses, but not from the unrealize hook', () => {
    const [card, other] = [plug(), addBus(host, SlotBus)];
    once('card.unrealize', () => moveToBus(card, other));
    expectQomError(() => unrealize(card), 'realize-in-progress', 'Cannot move');
    expectQomError(() => realize(card, other), 'wrong-bus', 'Call moveToBus()');
    moveToBus(card, other);
    expect([devicesOn(host.slots), devicesOn(other)]).toEqual([[], [card]]);
  });
});

describe('unparenting a device', () => {
  it('unrealizes it, unparents the devices on its buses, and leaves its bus', () => {
    const bridge = plug(Bridge);
    plug(Card, bridge.slots);
    expect(stepsOf(() => unparent(bridge))).toEqual([
      'card.unrealize',
      'bus.unrealize',
      'bridge.unrealize',
      'card.finalize',
      'bridge.finalize',
    ]);
    expect(devicesOn(host.slots)).toEqual([]);
  });

  it('keeps its own buses and children, so that it can be realized again', () => {
    const bridge = ref(plug(Bridge));
    const card = addChild(bridge, 'card', create(Card), { realize: false });
    realize(card, bridge.slots);
    unparent(bridge);
    expect(childrenOf(bridge)).toEqual([bridge.slots, card]);
    expect([parentOf(bridge), busOf(card)]).toEqual([undefined, undefined]);
    realize(bridge, host.slots);
    expect(isRealized(bridge.slots)).toBe(true);
  });
});
