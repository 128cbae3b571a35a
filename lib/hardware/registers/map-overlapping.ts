import { QomError } from '../../base/error';
import { stateOf } from '../../object/core/state';
import type { SysBusDevice } from '../common/sys-bus-device';
import { mapRegion } from '../memory/map/map-region';
import { mapDevice, mmioOf } from '../memory/map/mmio';
import { addIo } from '../memory/region/add-region';
import { compare, greater, lesser, type Address } from '../memory/region/address';
import { regionStateOf } from '../memory/region/memory-region';
import type { RegionState } from '../memory/region/region-state';
import { addressSpaceOf } from '../memory/space/system-memory';
import type { RegisterFile } from './dispatch/register-file';
import { sharedHandlers } from './overlap-handlers';
import { registerFileOf } from './registers';

interface Range {
  readonly start: bigint;
  end: bigint;
}

/** A device that has registers, and the addresses at which it is mapped. */
interface MappedDevice extends Range {
  readonly file: RegisterFile;
  readonly region: RegionState;
}

/**
 * Maps devices whose addresses overlap, so that none hides another's registers. A write goes to
 * each that has a writable register there. Of those that can answer a read, the one whose type has
 * the most ancestors does, so that a subclass wins over its neighbours; on a tie, the first.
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
  const pairs = places as [SysBusDevice, Address][];
  const ranked = pairs.toSorted(([a], [b]) => depthOf(b) - depthOf(a));
  const devices = ranked.flatMap(([device, address]) => {
    const file = registerFileOf(device);
    mapDevice(device, address, { priority: file ? -1 : -2 });
    const region = regionStateOf(mmioOf(device));
    return file ? [{ file, region, start: region.address, end: region.end }] : [];
  });
  // Each shared range is covered by a region of higher priority, which forwards to the devices.
  for (const range of sharedRanges(devices)) {
    const { start, end } = widened(range, devices);
    const sharers = devices
      .filter((each) => each.start < end && start < each.end)
      .map((each) => ({ file: each.file, region: each.region, shift: Number(start - each.start) }));
    const region = addIo(owner, 'overlap', end - start, sharedHandlers(sharers, memory));
    mapRegion(region, start, { priority: 0 });
  }
}

/** The ranges of addresses at which two or more of the devices are mapped. */
function sharedRanges(devices: readonly Range[]): Range[] {
  const ranges: Range[] = [];
  let reach = 0n;
  for (const each of devices.toSorted((a, b) => compare(a.start, b.start))) {
    const [last, end] = [ranges.at(-1), lesser(reach, each.end)];
    if (last && each.start < last.end) last.end = greater(last.end, end);
    else if (each.start < end) ranges.push({ start: each.start, end });
    reach = greater(reach, each.end);
  }
  return ranges;
}

/** Widens a range to whole registers, as an access that crossed its edge would be cut in two. */
function widened({ start, end }: Range, devices: readonly MappedDevice[]): Range {
  for (const { file, start: base } of devices) {
    for (const edge of [start, end]) {
      const offset = Number(edge - base);
      const cut = file.map.layout.registersIn(offset, 1).find((reg) => reg.offset < offset);
      if (!cut) continue;
      const [from, to] = [base + BigInt(cut.offset), base + BigInt(cut.end)];
      return widened({ start: lesser(start, from), end: greater(end, to) }, devices);
    }
  }
  return { start, end };
}
