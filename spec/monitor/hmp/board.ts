import { Bus, Device, Machine, SysBusDevice, UserCreatable, QomObject } from 'typeqom';
import { Clock, HotplugHandler, Line, SerialPort, addDevice, child, clockIn } from 'typeqom';
import { create, enumOf, gpioOut, link, listOf, mapDevice, property, qomType } from 'typeqom';
import { register, resetPhase, serial, setClock, setHotplugHandler, startMachine } from 'typeqom';
import { Emulator } from 'typeqom/monitor';

@qomType('slots')
class Slots extends Bus {}

@qomType('card', { description: 'A card' })
class Card extends Device {
  static override busType = Slots;
  @property('int8', { description: 'Where it sits' }) slot = -1;
  @property('size') size = 1536;
  @property(enumOf('Speed', ['slow', 'fast'])) speed = 'slow';
  @property('bool', { mutable: true }) lit = false;
  @property('str', { mutable: true }) label = '';
  @link('note', { mutable: true }) note;

  @property('uint8') get fault() {
    throw new Error('on fire');
  }
}

@qomType('hub', { interfaces: [HotplugHandler] })
class Hub extends SysBusDevice {
  @child() readonly slots = create(Slots);
  @gpioOut('alert') readonly alert = new Line();
  @clockIn() readonly pclk = create(Clock);
  @serial() readonly port = new SerialPort({});
  @register(0x0) control = 0;
  resets = 0;

  protected override realize() {
    setHotplugHandler(this.slots, this);
  }

  @resetPhase('enter') count() {
    this.resets++;
  }

  plug() {}
  unplug() {}
}

@qomType('note', { interfaces: [UserCreatable] })
export class Note extends QomObject {
  @property('str') text = '';
  @property(listOf('uint64')) marks = [];
}

@qomType('desk-machine', { description: 'A desk' })
class Desk extends Machine {
  @child() readonly hub = create(Hub);
  @child({ name: 'Spare' }) readonly spare = create(Slots);
  @property('uint8') legs = 4;

  protected override realize() {
    setClock(this.hub.pclk, { hz: 32768 });
    mapDevice(this.hub, 0x1000);
  }
}

export function startDesk() {
  const setup = (desk) => void addDevice(desk, Card, {}, { id: 'one', bus: desk.hub.slots });
  const desk = startMachine(Desk, {}, { setup });
  return { desk, emulator: new Emulator(desk, { paused: true, clock: 'manual' }) };
}
