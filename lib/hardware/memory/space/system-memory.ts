import { unattachedOf } from '../../../device/system-devices';
import { unrecorded } from '../../../object/core/journal';
import { systemSlot } from '../../../object/core/slots';
import { stateOf } from '../../../object/core/state';
import { build } from '../../../object/create/build';
import { attach } from '../../../object/tree/children';
import { readyType } from '../../../type/registry/class-init';
import { systemAt } from '../../common/system-at';
import { WHOLE_SPACE } from '../region/address';
import { MemoryRegion, regionStateOf } from '../region/memory-region';
import { AddressSpace } from './address-space';

/** As `addressSpaceOf`, but never changes the tree. */
export const systemMemoryOf = systemSlot((system) => {
  const state = unrecorded(() => build(readyType(MemoryRegion), system));
  // The system keeps this reference, so the region outlasts any machine.
  state.creatorRef = 'dropped';
  const root = state.object as MemoryRegion;
  Object.assign(regionStateOf(root), { name: 'system', size: WHOLE_SPACE, isSystemMemory: true });
  return new AddressSpace(root, { name: 'memory' });
});

/** The 64-bit system memory of a system, or of an object's system. QEMU: `address_space_memory`. */
export function addressSpaceOf(systemOrObject: object): AddressSpace {
  const system = systemAt(systemOrObject);
  const space = systemMemoryOf(system);
  const root = stateOf(space.root);
  // QEMU has it in /machine/unattached. Creating /machine here would block the user's machine.
  if (!root.parent && stateOf(system.root).children?.has('machine')) {
    unrecorded(() => attach(unattachedOf(system), 'system[*]', root));
  }
  return space;
}
