import { Line, Machine, SysBusDevice, addIo, addRam, child, create } from 'typeqom';
import { gpioOut, mapRegion, onTrace, qomType, startMachine } from 'typeqom';
import { Emulator, type EmulatorOptions } from 'typeqom/monitor';

export const BROKEN = 0x1000_0000;

@qomType('rig-pins')
class Pins extends SysBusDevice {
  @gpioOut() readonly outputs = [new Line(), new Line()];
  @gpioOut('alarm') readonly alarm = new Line();
}

@qomType('rig-machine')
class Rig extends Machine {
  @child() readonly pins = create(Pins);

  protected override realize() {
    const fail = () => {
      throw new Error('The device\nis broken.');
    };
    mapRegion(addRam(this, 'ram', 0x1000), 0);
    mapRegion(addIo(this, 'io', 4, { read: fail, write: fail }), BROKEN);
  }
}

const running: Emulator[] = [];
afterEach(() => running.splice(0).forEach((emulator) => emulator.quit()));

/** An emulator whose events and warnings are recorded, and that quits after the test. */
export function startRig(
  options: EmulatorOptions = { clock: 'manual' },
  type: string = 'rig-machine',
) {
  const machine = startMachine(type) as Rig;
  const emulator = new Emulator(machine, options);
  const [events, warnings]: unknown[][] = [[], []];
  emulator.onEvent(({ event, data }) => events.push(data ? [event, data] : event));
  onTrace(emulator.system, 'warning', ({ message }) => warnings.push(message));
  running.push(emulator);
  return { machine, emulator, system: emulator.system, events, warnings };
}
