// This file knows the I2C bus only by its type name and its methods. Importing its class would
// register the types of `typeqom/devices` in every spec.
import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { busTypeOf } from '../device/bus-membership';
import { busOf } from '../device/buses';
import { Device, realize, type Bus } from '../device/device';
import { isRealized } from '../device/realize';
import { checkInteger } from '../hardware/common/integers';
import { stateOf } from '../object/core/state';
import { create } from '../object/create/create';
import { systemOf } from '../object/system/system';
import { reset } from '../reset/reset';
import { readyType } from '../type/registry/class-init';
import { registry } from '../type/registry/lookup';
import type { Type } from '../type/core/type';
import { traceGuestLog } from './test-bus';

const I2C_BUS = 'i2c-bus';
/** Far above the size of any I2C memory, and low enough to refuse a wild count at once. */
const MAX_COUNT = 2 ** 24;

interface I2cWires {
  start(address: number, direction: 'read' | 'write'): boolean;
  write(byte: number): boolean;
  read(): number;
  stop(): void;
}

/** An I2C controller for a test. Each call is one whole transfer, from its start to its stop. */
export interface TestI2c {
  /** Whether a chip acknowledges this address. */
  probe(address: number): boolean;
  /** Sends the bytes. It throws `failed-check` if the address or a byte is not acknowledged. */
  write(address: number, bytes: Iterable<number>): void;
  /** Reads `count` bytes. Given a `command`, it first writes that, and then repeats the start. */
  read(address: number, count: number, command?: Iterable<number>): number[];
  /** What `traceGuestLog` gives for the bus's system. */
  readonly log: string[];
}

/**
 * Acts as the controller of an `I2cBus`, or of the one that an `I2cSlave` is on. It realizes and
 * resets a chip that is not realized, on a new bus if it has none.
 *
 * ```ts
 * const i2c = testI2c(create(Tmp105, { address: 0x48, temperature: 25_000 }));
 * expect(i2c.read(0x48, 2, [0])).toEqual([25, 0]);
 * ```
 */
export function testI2c(chipOrBus: Device | Bus): TestI2c {
  const { type } = stateOf(chipOrBus);
  const isChip = chipOrBus instanceof Device;
  if (!isI2cBus(isChip ? busTypeOf(type) : type)) {
    throw new QomError(
      'invalid-argument',
      `testI2c takes an I2cSlave or an I2cBus of typeqom/devices, not a ${show(type.name)}. For a ` +
        'controller, give it the bus.',
    );
  }
  const log = traceGuestLog(systemOf(chipOrBus));
  const wires = (isChip ? plugIn(chipOrBus) : chipOrBus) as Bus & I2cWires;
  return {
    log,
    probe: (address) => thenStop(wires, () => wires.start(address, 'write')),
    write: (address, bytes) => thenStop(wires, () => send(wires, address, bytes)),
    read(address, count, command) {
      checkInteger(count, 'The number of bytes to read', 0, MAX_COUNT);
      return thenStop(wires, () => {
        if (command !== undefined) send(wires, address, command);
        start(wires, address, 'read');
        return Array.from({ length: count }, () => wires.read());
      });
    },
  };
}

function isI2cBus(type: Type | undefined): boolean {
  return registry.get(I2C_BUS)?.entryPoint !== undefined && !!type?.conformsTo(readyType(I2C_BUS));
}

function plugIn(chip: Device): Bus {
  const busType = busTypeOf(stateOf(chip).type)!.name;
  const bus = busOf(chip) ?? (create(busType, {}, { system: systemOf(chip) }) as Bus);
  if (!isRealized(chip)) {
    realize(chip, bus);
    reset(chip);
  }
  return bus;
}

/** Runs a transfer, and leaves the bus idle even if it fails. */
function thenStop<T>(wires: I2cWires, transfer: () => T): T {
  try {
    return transfer();
  } finally {
    wires.stop();
  }
}

function start(wires: I2cWires, address: number, direction: 'read' | 'write'): void {
  if (wires.start(address, direction)) return;
  throw new QomError(
    'failed-check',
    `No chip acknowledges the I2C address 0x${address.toString(16)}. Check its address property.`,
  );
}

function send(wires: I2cWires, address: number, bytes: Iterable<number>): void {
  start(wires, address, 'write');
  for (const [index, byte] of [...bytes].entries()) {
    if (wires.write(byte)) continue;
    throw new QomError(
      'failed-check',
      `The chip at 0x${address.toString(16)} did not acknowledge byte ${index} of the write, ` +
        `0x${byte.toString(16)}.`,
    );
  }
}
