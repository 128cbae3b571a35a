import {
  addChild,
  create,
  Device,
  loadSnapshot,
  Machine,
  property,
  qomType,
  saveSnapshot,
  startMachine,
} from 'typeqom';

let count = 0;

/** Gives a function that starts a machine with one device of this class, and the machine's device. */
export function boardOf(Class, name = `odd-${count++}`) {
  qomType(name)(Class);
  class Board extends Machine {
    device = addChild(this, 'device', create(Class));
  }
  qomType(`${name}-machine`)(Board);
  return () => startMachine(Board) as Machine & { device };
}

/** Changes a device, and gives the device of a fresh machine that has loaded the result. */
export function moved(Class, change) {
  const start = boardOf(Class);
  const [first, second] = [start(), start()];
  change(first.device);
  const bytes = saveSnapshot(first);
  loadSnapshot(second, bytes);
  expect(saveSnapshot(second)).toEqual(bytes);
  return second.device;
}

export const holding = (value) =>
  moved(
    class extends Device {
      value: unknown = 0;
    },
    (device) => (device.value = value),
  ).value;

@qomType('leaf')
export class Leaf extends Device {
  @property('uint8') size = 1;
  total = 0;
}
