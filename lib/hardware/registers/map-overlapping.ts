import { stateOf } from '../../object/state';
import { QomError } from '../../type/error';
import { addIo } from '../memory/add-region';
import { compare, greater, lesser } from '../memory/address';
import type { Address } from '../memory/address';
import type { IoHandlers } from '../memory/io-handlers';
import { mapRegion } from '../memory/mapping';
import { mapDevice, mmioOf } from '../memory/mmio';
import { nodeOf } from '../memory/region';
import { addressSpaceOf } from '../memory/system-memory';
import type { SysBusDevice } from '../sys-bus-device';
import type { RegisterFile } from './register-file';
import { registerFileOf } from './section';

interface Stretch {
  readonly start: bigint;
  end: bigint;
}

/** A device's registers, and the offset among them at which a shared stretch starts. */
interface Sharer {
  readonly file: RegisterFile;
  readonly shift: number;
}

/**
 * Maps devices whose addresses overlap, so that none hides another's registers. A write goes to each
 * that has a writable register there. A read is answered by one with a readable register: that whose
 * type has the most ancestors, so that a subclass wins over its plain neighbours, or else the first.
 *
 * ```ts
 * mapOverlapping(this, [[this.spi, 0x4000_3000], [this.i2c, 0x4000_3000]]);
 * ```
 */
export function mapOverlapping(
  owner: object,
  places: readonly (readonly [device: SysBusDevice, address: Address])[],
): void {
  const memory = addressSpaceOf(owner);
  if (!Array.isArray(places) || !places.every(Array.isArray)) {
    throw new QomError(
      'invalid-argument',
      'mapOverlapping takes an owner and a list of pairs, each [device, address].',
    );
  }
  const depthOf = (device: SysBusDevice): number => stateOf(device).type.lineage.length;
  const ranked = (places as [SysBusDevice, Address][])
    .slice()
    .sort(([a], [b]) => depthOf(b) - depthOf(a));
  const parts = ranked.flatMap(([device, address]) => {
    const file = registerFileOf(device);
    mapDevice(device, address, { priority: file ? -1 : -2 });
    const { address: start, end } = nodeOf(mmioOf(device));
    return file ? [{ file, start, end }] : [];
  });
  for (const { start, end } of sharedStretches(parts)) {
    const sharers = parts
      .filter((part) => part.start < end && start < part.end)
      .map((part) => ({ file: part.file, shift: Number(start - part.start) }));
    const region = addIo(owner, 'overlap', end - start, handlersOf(sharers));
    mapRegion(memory, start, region, { priority: 0 });
  }
}

/** Where two or more of the parts lie. */
function sharedStretches(parts: readonly Stretch[]): Stretch[] {
  const stretches: Stretch[] = [];
  let reach = 0n;
  for (const part of parts.toSorted((a, b) => compare(a.start, b.start))) {
    const [last, end] = [stretches.at(-1), lesser(reach, part.end)];
    if (last && part.start < last.end) last.end = greater(last.end, end);
    else if (part.start < end) stretches.push({ start: part.start, end });
    reach = greater(reach, part.end);
  }
  return stretches;
}

function handlersOf(sharers: readonly Sharer[]): IoHandlers {
  const first = sharers[0]!;
  const read = (offset: number, size: number, isPeek: boolean): bigint => {
    let [answered, value] = [0n, 0n];
    for (const { file, shift } of sharers) {
      const lanes = file.lanesOf(offset + shift, size, 'readable') & ~answered;
      if (lanes !== 0n) value |= file.readWide(offset + shift, size, isPeek) & lanes;
      answered |= lanes;
    }
    // An access that nobody takes goes to the first, which logs it.
    return answered === 0n ? first.file.readWide(offset + first.shift, size, isPeek) : value;
  };
  const write = (offset: number, value: bigint, size: number): void => {
    const takers = sharers.filter(({ file, shift }) =>
      file.lanesOf(offset + shift, size, 'writable'),
    );
    for (const { file, shift } of takers.length > 0 ? takers : [first]) {
      file.writeWide(offset + shift, value, size);
    }
  };
  return {
    read: (offset, size) => Number(read(offset, size, false)),
    write: (offset, value, size) => write(offset, BigInt(value), size),
    read64: (offset) => read(offset, 8, false),
    write64: (offset, value) => write(offset, value, 8),
    peek: (offset, size) => Number(read(offset, size, true)),
    accessSizes: { unaligned: 'pass' },
    byteOrder: (first.file.device.constructor as typeof SysBusDevice).byteOrder,
  };
}
