import { Bus, child, create, Device, HotplugHandler, Machine, property } from 'typeqom';
import { QomObject, qomType, resetPhase, setHotplugHandler, System } from 'typeqom';

/** Every step that the parts below have run in this test, as `tag.step`. */
export const log = [];
const actions = new Map();

beforeEach(() => {
  log.length = 0;
  actions.clear();
});

export function note(step, ...args) {
  log.push(step);
  return actions.get(step)?.(...args);
}

/** Runs `action` the next time that a step does. */
export function once(step, action) {
  actions.set(step, (...args) => {
    actions.delete(step);
    return action(...args);
  });
}

export function failOnce(step) {
  once(step, () => {
    throw new Error(`${step} failed`);
  });
}

/** The steps that `action` runs. */
export function stepsOf(action) {
  log.length = 0;
  action();
  return [...log];
}

/** Creates an object in a system of its own. */
export function fresh(type, props = {}) {
  return create(type, props, { system: new System() });
}

@qomType('probe')
export class Probe extends Device {
  @property('str') tag = 'probe';

  realize() {
    note(`${this.tag}.realize`, this);
  }
  unrealize() {
    note(`${this.tag}.unrealize`, this);
  }
  finalize() {
    note(`${this.tag}.finalize`, this);
  }
  @resetPhase('hold') hold() {
    note(`${this.tag}.reset`, this);
  }
}

@qomType('Slot-Bus')
export class SlotBus extends Bus {
  static maxDevices = 2;

  realize() {
    note('bus.realize', this);
  }
  unrealize() {
    note('bus.unrealize', this);
  }
  checkAddress(device) {
    return actions.get('bus.checkAddress')?.(device);
  }
}

@qomType('card')
export class Card extends Probe {
  static busType = SlotBus;
  tag = 'card';
}

@qomType('host')
export class Host extends Probe {
  tag = 'host';
  @child() slots = create(SlotBus);
}

@qomType('bridge')
export class Bridge extends Card {
  tag = 'bridge';
  @child() slots = create(SlotBus);
}

@qomType('plugger', { interfaces: [HotplugHandler] })
export class Plugger extends QomObject {
  prePlug(device) {
    return note('prePlug', device);
  }
  plug(device) {
    return note('plug', device);
  }
  unplug(device) {
    return note('unplug', device);
  }
  isHotpluggableBus(bus) {
    return actions.get('isHotpluggableBus')?.(bus) ?? true;
  }
}

/** A machine with one hotpluggable bus. */
@qomType('rack-machine')
export class Rack extends Machine {
  @child() host = create(Host);
  @child() plugger = create(Plugger);

  realize() {
    setHotplugHandler(this.host.slots, this.plugger);
    note('rack.realize', this);
  }
}
