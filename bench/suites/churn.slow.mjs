// How much the heap grows over a million cycles of making and ending an object, of 16 types.
import { addDevice, Bus, create, Device, HotplugHandler, Machine } from '../../dist/index.js';
import { realize, registerType, removeDevice, setHotplugHandler } from '../../dist/index.js';
import { addBus, startMachine, Timer, unref } from '../../dist/index.js';
import { apart } from '../harness/apart.mjs';
import { heapUsed, report } from '../harness/measure.mjs';

const TYPES = 16;
const WARM_UP = 50_000;
const CYCLES = 1_000_000;

class Slots extends Bus {}
class Controller extends Device {}
class Board extends Machine {
  realize() {
    const controller = create(Controller, {}, { parent: this });
    setHotplugHandler(addBus(controller, Slots), controller);
    realize(controller);
  }
}
registerType({ name: 'slots', class: Slots });
registerType({ name: 'controller', class: Controller, interfaces: [HotplugHandler] });
registerType({ name: 'board-machine', class: Board });

const cardClass = (Base, Timer) =>
  class Card extends Base {
    static busType = 'slots';
    size = 0;
    timeout = new Timer(this, () => this.size++);
    start() {
      this.timeout.after(1000);
    }
  };

const cards = Array.from({ length: TYPES }, (_, kind) => {
  const Card = apart(cardClass)(Device, Timer);
  registerType({
    name: `card-${kind}`,
    class: Card,
    properties: [{ name: 'size', member: 'size', kind: 'uint32' }],
    hooks: [{ method: 'start', phase: 'exit' }],
  });
  return Card;
});
const machine = startMachine(Board);

const KINDS = {
  'create-and-unref': (at) => unref(create(cards[at % TYPES], { size: at })),
  'plug-and-unplug': (at) =>
    removeDevice(addDevice(machine, cards[at % TYPES], { size: at }, { id: `card-${at}` })),
};

for (const [name, cycle] of Object.entries(KINDS)) {
  for (let at = 0; at < WARM_UP; at++) cycle(at);
  const before = heapUsed();
  for (let at = 0; at < CYCLES; at++) cycle(at);
  // The smallest leak, one pointer for each cycle, would come to 8,000 kB.
  const ours = (heapUsed() - before) / 1000;
  report({ row: `heap growth in a million ${name} cycles`, ours, unit: 'kB', atMost: 500 });
}
