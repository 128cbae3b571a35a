import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MemoryChardev, QomObject, System, addChardev, addDevice, create } from 'typeqom';
import { getProperty, listProperties, pathOf, resolvePath, startMachine } from 'typeqom';
import { Mps2An385 } from '../../../samples/mps2';

/**
 * By path and property, the type from `qom-list` and, unless it is a child, the value from `qom-get`.
 * Recorded from QEMU 7.2, with one `-serial` and the two devices that are added below.
 */
const recorded: Record<string, Record<string, unknown[]>> = JSON.parse(
  readFileSync(join(__dirname, 'qom-list.json'), 'utf8'),
);

const system = new System();
addChardev(system, 'serial0', create(MemoryChardev, {}, { system }));
startMachine(
  Mps2An385,
  {},
  {
    system,
    setup(machine) {
      addDevice(machine, 'tmp105', { address: 0x48 }, { id: 'temp0' });
      addDevice(machine, 'pca9552', { address: 0x60 }, { id: 'leds0' });
    },
  },
);

function asInQmp(value: unknown) {
  if (value instanceof QomObject) return pathOf(value);
  return typeof value === 'bigint' ? Number(value) : (value ?? '');
}

it.each(Object.keys(recorded))("gives %s QEMU's properties and values", (path) => {
  const object = resolvePath(system, path);
  const listed = listProperties(object).map(({ name, type }) => [
    name,
    type.startsWith('child<') ? [type] : [type, asInQmp(getProperty(object, name))],
  ]);
  expect(Object.fromEntries(listed)).toEqual(recorded[path]);
});
