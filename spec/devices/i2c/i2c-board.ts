import { Machine, addDevice, addressSpaceOf, child, create, mapDevice } from 'typeqom';
import { listProperties, qomType, startMachine, systemOf, type Props } from 'typeqom';
import { type I2cSlave, VersatileI2c } from 'typeqom/devices';
import { traceGuestLog } from 'typeqom/testing';
import { I2cDriver } from '../../../samples/mps2/i2c-driver';

export const BASE = 0x4000_0000;

@qomType('i2c-test-machine')
class I2cBoard extends Machine {
  @child() readonly controller = create(VersatileI2c);

  protected override realize(): void {
    mapDevice(this.controller, BASE);
  }
}

/** Starts a board with one controller, and a slave of this type at each address. */
export function startI2cBoard<T extends I2cSlave>(type: new () => T, ...addresses: number[]) {
  const slaves: T[] = [];
  const setup = (machine: Machine) => {
    for (const address of addresses) slaves.push(addDevice(machine, type, { address } as Props<T>));
  };
  const board = startMachine(I2cBoard, {}, { setup });
  const memory = addressSpaceOf(systemOf(board));
  const guestErrors = traceGuestLog(systemOf(board));
  return { board, memory, slaves, guestErrors, driver: new I2cDriver(memory, BASE) };
}

/** What `qom-list` gives in QEMU for every I2C slave. */
export const SLAVE_PROPERTIES = {
  type: 'string',
  parent_bus: 'link<bus>',
  realized: 'bool',
  hotplugged: 'bool',
  hotpluggable: 'bool',
  address: 'uint8',
};

export const propertyTypesOf = (object: object) =>
  Object.fromEntries(listProperties(object).map(({ name, type }) => [name, type]));
