import { stateOf } from '../../object/core/state';
import { QomError } from '../../base/error';
import { addIo } from '../memory/region/add-region';
import { compare, greater, lesser } from '../memory/region/address';
import type { Address } from '../memory/region/address';
import { mapRegion } from '../memory/map/map-region';
import { mapDevice, mmioOf } from '../memory/map/mmio';
import type { RegionNode } from '../memory/region/region-state';
import { nodeOf } from '../memory/region/memory-region';
import { addressSpaceOf } from '../memory/space/system-memory';
import type { SysBusDevice } from '../common/sys-bus-device';
import type { RegisterFile } from './dispatch/register-file';
import { registerFileOf } from './registers';
import { sharedHandlers } from './overlap-handlers';

interface Stretch {
  readonly start: bigint;
  end: bigint;
}

/** A device with registers, and where it is mapped. */
interface Part extends Stretch {
  readonly file: RegisterFile;
  readonly node: RegionNode;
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
    const node = nodeOf(mmioOf(device));
    return file ? [{ file, node, start: node.address, end: node.end }] : [];
  });
  for (const stretch of sharedStretches(parts)) {
    const { start, end } = widened(stretch, parts);
    const sharers = parts
      .filter((part) => part.start < end && start < part.end)
      .map((part) => ({ file: part.file, node: part.node, shift: Number(start - part.start) }));
    const region = addIo(owner, 'overlap', end - start, sharedHandlers(sharers, memory));
    mapRegion(region, start, { priority: 0 });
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

/** Widens a stretch to whole registers, as an access that crossed its edge would be cut in two. */
function widened({ start, end }: Stretch, parts: readonly Part[]): Stretch {
  for (const { file, start: base } of parts) {
    for (const edge of [start, end]) {
      const offset = Number(edge - base);
      const cut = file.plan.layout.slotsIn(offset, 1).find((slot) => slot.offset < offset);
      if (!cut) continue;
      const [from, to] = [base + BigInt(cut.offset), base + BigInt(cut.end)];
      return widened({ start: lesser(start, from), end: greater(end, to) }, parts);
    }
  }
  return { start, end };
}
