// What `-m` means is up to the machine. One with the property `ram-size` takes the size there. The
// empty machine gets that much RAM at address 0. Any other has fixed RAM, which `-m` must match.

import type { Machine } from '../../hardware/machine/machine';
import { mapRegion } from '../../hardware/memory/map/map-region';
import { addRam } from '../../hardware/memory/region/add-region';
import { greater } from '../../hardware/memory/region/address';
import { regionStateOf } from '../../hardware/memory/region/memory-region';
import { flatten } from '../../hardware/memory/space/flatten';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import { Assignment } from '../../object/create/props';
import { listProperties, parseProperty } from '../../object/properties/by-name';
import { typeInfo } from '../../type/queries/describe';
import type { RamRequest } from '../options/machine-size';
import { optionError, usageError } from '../options/values';

const RAM_SIZE = 'ram-size';

/** The props that hand the size to a machine before it is realized, if it takes one. */
export function ramProps({ size, option }: RamRequest): Record<string, Assignment> {
  const assignment = new Assignment(({ object }) => {
    try {
      if (takesSize(object)) parseProperty(object, RAM_SIZE, String(size));
    } catch (error) {
      throw optionError(option, error);
    }
  });
  return { [RAM_SIZE]: assignment };
}

/** For a realized machine that took no size: gives an empty one its RAM, and checks any other's. */
export function settleRam(machine: Machine, { size, option }: RamRequest): void {
  if (takesSize(machine)) return;
  const { name } = typeInfo(machine);
  try {
    if (name === 'none-machine') mapRegion(addRam(machine, 'ram', size), 0);
    // The stand-in board maps its devices from 0 too, and they must show.
    else if (name === 'lone-device-machine')
      mapRegion(addRam(machine, 'ram', size), 0, { priority: -1 });
    else checkFixedRam(machine, size);
  } catch (error) {
    throw optionError(option, error);
  }
}

function takesSize(machine: object): boolean {
  return listProperties(machine).some(({ name, writable }) => name === RAM_SIZE && writable);
}

/** A board's main RAM is taken to be the largest in its system memory. */
function checkFixedRam(machine: Machine, size: bigint): void {
  const fixed = flatten(regionStateOf(addressSpaceOf(machine).root))
    .filter(({ region }) => region.kind === 'ram')
    .reduce((largest, { region }) => greater(largest, region.size), 0n);
  if (fixed === size) return;
  const cause = fixed === 0n ? 'has no RAM' : `has a fixed RAM size of ${formatSize(fixed)}`;
  throw usageError(
    `'${typeInfo(machine).name}' ${cause}. Leave out -m, or give the machine a '${RAM_SIZE}' property.`,
  );
}

function formatSize(size: bigint): string {
  if (size % 2n ** 20n === 0n) return `${size >> 20n} MiB`;
  return size % 1024n === 0n ? `${size >> 10n} KiB` : `${size} bytes`;
}
