import { addBus, addChild, addDevice, assertReset, blockUnplug, busOf } from 'typeqom';
import { cancelUnplug, child, childrenOf, create, devicesOn, finishUnplug } from 'typeqom';
import { isInReset, isRealized, nameOf, onTrace, pathOf, qomType, realize, ref } from 'typeqom';
import { releaseReset, removeDevice, resolvePath, setHotplugHandler, setProperty } from 'typeqom';
import { Machine, startMachine, SysBusDevice, systemOf } from 'typeqom';
import {
  Bridge,
  Card,
  failOnce,
  fresh,
  log,
  note,
  once,
  Plugger,
  Probe,
} from '../../device/fixtures';
import { Rack, SlotBus, stepsOf } from '../../device/fixtures';
import { expectQomError } from '../../support/errors';

@qomType('fixed')
class Fixed extends Probe {
  static hotpluggable = false;
}

@qomType('combo')
class Combo extends Card {
  @child() part = create(Fixed, { tag: 'part' });
}

@qomType('internal')
class Internal extends Card {
  static userCreatable = false;
}

@qomType('mux')
class Mux extends SysBusDevice {
  @child() slots = create(SlotBus);
}

@qomType('asker')
class Asker extends Plugger {
  unplugRequest(device) {
    note('unplugRequest', device);
  }
}

@qomType('bare-machine')
class Bare extends Machine {}

@qomType('open-machine')
class Open extends Rack {
  static pluggableSysBusTypes = [Mux];

  hotplugHandlerFor() {
    return this.plugger;
  }
  allowsHotplug(device) {
    return !(device instanceof Bridge);
  }
}

let rack;
beforeEach(() => void (rack = startMachine(Rack)));
const peripherals = () => childrenOf(resolvePath(systemOf(rack), '/machine/peripheral'));

describe('addDevice', () => {
  it('puts a device under its id, or numbers it', () => {
    const cards = [addDevice(rack, 'card', { tag: 'x' }, { id: 'nic' }), addDevice(rack, Card)];
    expect(cards.map(pathOf)).toEqual([
      '/machine/peripheral/nic',
      '/machine/peripheral-anon/device[0]',
    ]);
    expect(cards[0].tag).toBe('x');
  });

  it('resets a hotplugged device once before plug, with children that share its check', () => {
    const steps = ['prePlug', 'card.realize', 'part.realize', 'part.reset', 'card.reset', 'plug'];
    expect(stepsOf(() => addDevice(rack, Combo))).toEqual(steps);
  });

  it('tells the handler of a cold plug too, and leaves its reset to the machine', () => {
    const steps = stepsOf(() => startMachine(Rack, {}, { setup: (m) => addDevice(m, Card) }));
    expect(steps.slice(3)).toEqual(['prePlug', 'card.realize', 'plug', 'card.reset', 'host.reset']);
  });

  it('holds a device in reset for as long as its bus is', () => {
    assertReset(rack.host.slots);
    const card = addDevice(rack, Card);
    expect(isInReset(card)).toBe(true);
    releaseReset(rack.host.slots);
    expect(isInReset(card)).toBe(false);
  });

  it.each(['prePlug', 'card.realize', 'card.reset', 'plug'])(
    'leaves nothing if %s fails',
    (step) => {
      failOnce(step);
      expect(() => addDevice(rack, Card, {}, { id: 'nic' })).toThrow(`${step} failed`);
      expect([peripherals(), devicesOn(rack.host.slots), log.at(-1)]).toEqual([
        [],
        [],
        'card.finalize',
      ]);
    },
  );

  it.each([
    [[Card, {}, { id: 'nic' }], 'duplicate-property', '/machine/peripheral/nic'],
    [[Card, {}, { id: '0/1' }], 'invalid-name', 'valid id'],
    [[Card, {}, { name: 'x' }], 'invalid-argument', "no option 'name'"],
    [[Card, { tga: 'x' }, { id: 'x' }], 'unknown-property', 'tga'],
    [[Plugger], 'bad-cast', "'device'"],
    [['sys-bus-device'], 'abstract-type', 'abstract'],
    [[Internal], 'not-user-creatable', 'userCreatable'],
    [[Mux], 'not-user-creatable', 'pluggableSysBusTypes'],
    [[Fixed], 'not-hotpluggable', 'static hotpluggable'],
    [[Probe], 'not-hotpluggable', 'hotplugHandlerFor()'],
    [[Probe, {}, { bus: 'slots' }], 'wrong-bus', 'takes no bus'],
  ])('refuses a bad request and changes nothing (%#)', (args, code, text) => {
    const nic = addDevice(rack, Card, {}, { id: 'nic' });
    expectQomError(() => addDevice(rack, ...args), code, text);
    expect([peripherals(), devicesOn(rack.host.slots)]).toEqual([[nic], [nic]]);
  });

  it('needs a machine that has been started', () => {
    expectQomError(() => addDevice(fresh(Rack), Card), 'invalid-argument', 'startMachine()');
  });

  it("needs a hotpluggable bus, or the machine's handler, and the machine's consent", () => {
    const open = startMachine(Open);
    expect(stepsOf(() => addDevice(open, Probe))).toContain('plug');
    expectQomError(() => addDevice(open, Bridge), 'not-hotpluggable', 'allowsHotplug()');
    setHotplugHandler(open.host.slots, undefined);
    expectQomError(() => addDevice(open, Card), 'not-hotpluggable', "'slots'", 'setHotplugHandler');
  });

  it("prefers the machine's handler to the bus's", () => {
    const open = startMachine(Open);
    setHotplugHandler(open.host.slots, addChild(open, 'asker', create(Asker)));
    const card = addDevice(open, Card);
    expect(stepsOf(() => removeDevice(card))[0]).toBe('unplug');
  });

  it('refuses an async handler', () => {
    once('prePlug', async () => {});
    expectQomError(() => addDevice(rack, Card), 'async-hook', 'Plugger.prePlug()');
  });

  it('is not the only guard of a class that is not hotpluggable', () => {
    const fixed = create(Fixed, {}, { parent: rack });
    expectQomError(() => realize(fixed), 'not-hotpluggable', "'fixed'", 'setup()');
    expectQomError(() => setProperty(fixed, 'realized', false), 'not-hotpluggable');
  });
});

describe('finding a bus', () => {
  /** Runs `check` at cold plug, with a mux on the system bus and a bridge on that. */
  function withBuses(check) {
    const setup = (machine) => {
      const mux = addDevice(machine, Mux, {}, { id: 'mux0' });
      check(machine, mux, addDevice(machine, Bridge, {}, { id: 'br' }));
    };
    startMachine(Open, {}, { setup });
  }

  it('takes the first with room, depth first from the system bus', () => {
    withBuses((machine, mux, bridge) => {
      const owners = [mux, bridge, bridge, machine.host, machine.host];
      for (const { slots } of owners) expect(busOf(addDevice(machine, Card))).toBe(slots);
      expectQomError(() => addDevice(machine, Card), 'bus-full', 'it is full');
    });
  });

  it.each([
    'br.1',
    '/mux0/slots/br/br.1',
    '/mux/slots/bridge/br.1',
    'main-system-bus/mux0/slots/br/br.1',
  ])('follows the name or path %s', (path) => {
    withBuses((machine, _mux, bridge) => {
      const bus = addBus(bridge, SlotBus);
      expect(nameOf(bus)).toBe('br.1');
      expect(busOf(addDevice(machine, Card, {}, { bus: path }))).toBe(bus);
    });
  });

  it("takes a bus itself, or a path to a device's only bus", () => {
    withBuses((machine, _mux, { slots }) => {
      for (const bus of [slots, '/mux0/slots/br']) {
        expect(busOf(addDevice(machine, Card, {}, { bus }))).toBe(slots);
      }
    });
  });

  it.each([
    ['slot', /no bus has that name.*'slots'/],
    ['/nothing', /no device 'nothing' is on 'main-system-bus'.*mux0/],
    ['/mux0/other', /no bus 'other' belongs to 'mux0'.*slots/],
    ['/mux0/slots/br', /no bus of 'br' is named.*br\.1, slots/],
  ])('says what there is in place of %s', (bus, text) => {
    withBuses((machine, _mux, bridge) => {
      addBus(bridge, SlotBus);
      const code = bus === '/nothing' ? 'path-not-found' : 'bus-not-found';
      expectQomError(() => addDevice(machine, Card, {}, { bus }), code, text);
    });
  });

  it('says which type of bus is missing', () => {
    expectQomError(() => addDevice(startMachine(Bare), Card), 'bus-not-found', "a 'Slot-Bus' bus");
  });
});

describe('removeDevice', () => {
  const REMOVAL = ['unplug', 'card.unrealize', 'card.finalize'];
  let card;
  beforeEach(() => void (card = addDevice(rack, Card, {}, { id: 'nic' })));
  const askFirst = () => setHotplugHandler(rack.host.slots, addChild(rack, 'ask', create(Asker)));

  it('calls unplug, unparents, and reports the deletion', () => {
    const events = [];
    onTrace(systemOf(rack), 'device-deleted', (event) => events.push(event));
    expect(stepsOf(() => removeDevice(card))).toEqual(REMOVAL);
    expect(events).toEqual([{ id: 'nic', path: '/machine/peripheral/nic' }]);
  });

  it('only asks a handler that has unplugRequest, which may finish or cancel', () => {
    askFirst();
    expect(stepsOf(() => removeDevice(card))).toEqual(['unplugRequest']);
    expectQomError(() => removeDevice(card), 'unplug-refused', '/nic', 'pending');
    cancelUnplug(card);
    expectQomError(() => finishUnplug(card), 'unplug-refused', 'Start one with removeDevice()');
    removeDevice(card);
    expect(stepsOf(() => finishUnplug(card))).toEqual(REMOVAL);
  });

  it.each(['unplug', 'unplugRequest'])('keeps the device if %s throws', (step) => {
    if (step === 'unplugRequest') askFirst();
    failOnce(step);
    expect(() => removeDevice(card)).toThrow(`${step} failed`);
    expect(isRealized(card)).toBe(true);
    expect(stepsOf(() => removeDevice(card))[0]).toBe(step);
  });

  it('is refused until every block is lifted', () => {
    expectQomError(() => blockUnplug(card), 'invalid-argument', 'a reason');
    for (const [lift, reason] of ['busy', 'in use'].map((why) => [blockUnplug(card, why), why])) {
      expectQomError(() => removeDevice(card), 'unplug-refused', `/nic: ${reason}.`);
      lift();
    }
    expect(stepsOf(() => removeDevice(card))).toEqual(REMOVAL);
  });

  it('refuses a device that is not hotpluggable, or is gone already', () => {
    expectQomError(() => removeDevice(rack.host), 'not-hotpluggable', "'host'");
    removeDevice(ref(card));
    expectQomError(() => removeDevice(card), 'unplug-refused', 'not plugged in');
  });
});
