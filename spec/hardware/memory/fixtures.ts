import { Device, addIo, addressSpaceOf, containerAt, create, mapRegion, qomType } from 'typeqom';
import { freshSystem, traceGuestLog } from 'typeqom/testing';

@qomType('blank')
export class Blank extends Device {}

/** A fresh system, with a device at /objects/dev to own regions. */
export function world() {
  const system = freshSystem();
  const owner = create(Blank, {}, { parent: containerAt(system, '/objects'), name: 'dev' });
  return { system, owner, bus: addressSpaceOf(system), log: traceGuestLog(system) };
}

/** The same, with 16 bytes of I/O at 0x100 that note each call. Byte N reads as N + 1, little-endian. */
export function ioWorld(options = {}) {
  const made = world();
  const calls = [];
  const region = addIo(made.owner, 'regs', 16, {
    read(offset, size) {
      calls.push(`r${size}@${offset}`);
      return 0x04030201 + offset * 0x01010101;
    },
    write: (offset, value, size) => calls.push(`w${size}@${offset}=${value.toString(16)}`),
    ...options,
  });
  mapRegion(region, 0x100, { into: made.bus });
  return { ...made, calls, region };
}

export const layoutOf = (bus) =>
  bus
    .map()
    .map(({ address, size, region, offset }) => `${address}+${size} ${region.name}@${offset}`);
