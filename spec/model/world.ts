import { addLink, Bus, child, create, Device, HotplugHandler, Machine, QomObject } from 'typeqom';
import { qomType, resetPhase, setHotplugHandler, startMachine, systemOf } from 'typeqom';
import { Model } from './model';

export const HOOKS = [
  ...['constructor', 'postInit', 'realize', 'unrealize', 'unparent', 'finalize'],
  ...['enter', 'hold', 'exit', 'prePlug', 'plug', 'unplug'],
];

export class Fault extends Error {}

let world: World;

function probed(base) {
  @qomType(`probed-${base.name}`, { abstract: true })
  class Probed extends base {
    constructor() {
      super();
      world.made.push(this);
      world.note('constructor', this);
    }
    postInit() {
      for (const name of ['strong', 'weak']) {
        addLink(this, name, QomObject, { strong: name === 'strong' });
      }
      world.note('postInit', this);
    }
    unparent() {
      world.note('unparent', this);
    }
    finalize() {
      world.finalized.push(this);
      world.note('finalize', this);
    }
  }
  return Probed;
}

function realizable(base) {
  @qomType(`realizable-${base.name}`, { abstract: true })
  class Realizable extends probed(base) {
    realize() {
      if (this instanceof Bus) setHotplugHandler(this, world.plugger);
      world.note('realize', this);
    }
    unrealize() {
      world.note('unrealize', this);
    }
    @resetPhase('enter') enter() {
      world.note('enter', this);
    }
    @resetPhase('hold') hold() {
      world.note('hold', this);
    }
    @resetPhase('exit') exit() {
      world.note('exit', this);
    }
  }
  return Realizable;
}

@qomType('plain')
class Plain extends probed(QomObject) {}

@qomType('slots')
class Slots extends realizable(Bus) {}

@qomType('chip')
class Chip extends realizable(Device) {
  @child() slots = create(Slots);
}

@qomType('card')
class Card extends Chip {
  static busType = Slots;
}

@qomType('plugger', { interfaces: [HotplugHandler] })
class Plugger extends QomObject {
  prePlug(device) {
    world.note('prePlug', device);
  }
  plug(device) {
    world.note('plug', device);
  }
  unplug(device) {
    world.note('unplug', device);
  }
}

@qomType('model-machine')
class Board extends realizable(Machine) {
  @child() slots = create(Slots);
  @child() plugger = (world.plugger = create(Plugger));

  hotplugHandlerFor() {
    return this.plugger;
  }
}

export const TYPES = { plain: Plain, chip: Chip, card: Card };

/** A running machine beside its model, with a record of every hook that runs. */
export class World {
  readonly model = new Model();
  /** The real objects, by the ids of their counterparts in the model. */
  readonly objects = [];
  readonly made = [];
  readonly finalized = [];
  /** The hooks of the current step, and those of them that threw. */
  calls = [];
  thrown = [];
  /** Each makes a hook throw, after letting `spared` calls of it pass. */
  faults = [];
  plugger;
  system;

  static start() {
    world = new World();
    const machine = startMachine(Board);
    world.system = systemOf(machine);
    world.add(machine);
    return world;
  }

  add(object) {
    this.objects.push(object);
    if (object.slots) this.objects.push(object.slots);
  }

  note(hook, object) {
    const earlier = this.calls.filter((call) => call.hook === hook).length;
    this.calls.push({ hook, object });
    if (!this.faults.some((fault) => fault.hook === hook && fault.spared <= earlier)) return;
    this.thrown.push(hook);
    throw new Fault(hook);
  }

  /** Runs a call of the library, which must throw an injected fault if any hook did, or nothing. */
  succeeds(call) {
    try {
      call();
    } catch (error) {
      if (error instanceof Fault && error.message === this.thrown[0]) return false;
      throw error;
    }
    if (this.thrown.length > 0) throw new Error(`A fault in ${this.thrown[0]} was swallowed.`);
    return true;
  }
}
