import { Bus, Device, Machine, QomObject, Resettable, SysBusDevice } from 'typeqom';
import { addBus, create, isInReset, nameOf, qomType, realize, resetPhase } from 'typeqom';
import { startMachine } from 'typeqom';

/** Each phase method that has run, as `PHASE NAME`. */
export const log = [];
/** The reset type that each entry of `log` received. */
export const types = [];
const actions = new Map();

beforeEach(() => {
  drain();
  actions.clear();
});

/** Empties the log, and returns what it held. */
export function drain() {
  types.length = 0;
  return log.splice(0);
}

/** Runs `action` inside the next phase method that logs `entry`, or inside each of them. */
export function during(entry, action, { always = false } = {}) {
  actions.set(entry, () => {
    if (!always) actions.delete(entry);
    action();
  });
}

/** The log of one phase over these objects. */
export const phase = (name, ...objects) => objects.map((object) => `${name} ${object}`);
export const asserted = (...names) => [...phase('enter', ...names), ...phase('hold', ...names)];
export const whole = (...names) => [...asserted(...names), ...phase('exit', ...names)];

/** The names of those that are in reset. */
export const held = (...objects) => objects.filter((each) => isInReset(each)).map(nameOf);

function note(object, name, type) {
  const entry = `${name} ${nameOf(object)}`;
  log.push(entry);
  types.push(type);
  actions.get(entry)?.();
}

function logging<Base extends abstract new (...args) => object>(base: Base, name, options = {}) {
  @qomType(name, options)
  class Logging extends (base as typeof QomObject) {
    @resetPhase('enter') enter(type) {
      note(this, 'enter', type);
    }
    @resetPhase('hold') hold(type) {
      note(this, 'hold', type);
    }
    @resetPhase('exit') exit(type) {
      note(this, 'exit', type);
    }
  }
  return Logging as unknown as new () => InstanceType<Base>;
}

export const Wire = logging(Bus, 'wire');
/** A device on no bus. */
export const Chip = logging(Device, 'chip');
export const Peripheral = logging(SysBusDevice, 'peripheral');
export const Board = logging(Machine, 'board-machine');

@qomType('card')
export class Card extends Chip {
  static busType = Wire;
  named;
  resetChildren() {
    return this.named;
  }
}

/** No device: it resets whatever `named` holds. */
@qomType('domain')
export class Domain extends logging(QomObject, 'domain-base', { interfaces: [Resettable] }) {
  named;
  resetChildren() {
    return this.named;
  }
}

@qomType('plain')
export class Plain extends QomObject {}

export function add(type, parent, name) {
  return create(type, {}, { parent, name }) as typeof type.prototype;
}

/** Adds a device and realizes it. */
export function plug(type, parent, name, bus = undefined) {
  const device = add(type, parent, name);
  realize(device, bus);
  return device;
}

/** A running machine with what `setup` adds and returns, and an empty log. */
export function boot(setup: (machine) => object = () => ({})) {
  let parts;
  const machine = startMachine(Board, {}, { setup: (each) => void (parts = setup(each)) });
  drain();
  return { machine, ...parts };
}

/** `host` owns the buses `left`, with the cards `a` and `b`, and `right`, which is empty. */
export function bootHost() {
  return boot((machine) => {
    const host = add(Chip, machine, 'host');
    const [left, right] = ['left', 'right'].map((name) => addBus(host, Wire, {}, { name }));
    realize(host);
    const [a, b] = ['a', 'b'].map((name) => plug(Card, machine, name, left));
    return { host, left, right, a, b };
  });
}

/** What resets with `host`, in order. */
export const HOST = ['right', 'b', 'a', 'left', 'host'];
