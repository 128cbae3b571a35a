import { unattachedOf } from '../../../device/system-devices';
import { build } from '../../../object/create/build';
import { unrecorded } from '../../../object/core/journal';
import { systemSlot } from '../../../object/core/slots';
import { stateOf } from '../../../object/core/state';
import { attach } from '../../../object/tree/children';
import { readyType } from '../../../type/registry/class-init';
import { systemAt } from '../../common/system-at';
import { WHOLE_SPACE } from '../region/address';
import { AddressSpace } from './address-space';
import { MemoryRegion, regionStateOf } from '../region/memory-region';

const systemMemoryOf = systemSlot((system) => {
  const state = unrecorded(() => build(readyType(MemoryRegion), system));
  // The system keeps this reference, so the region outlasts any machine.
  state.creatorRef = 'dropped';
  const root = state.object as MemoryRegion;
  Object.assign(regionStateOf(root), { name: 'system', size: WHOLE_SPACE, isSystemMemory: true });
  return new AddressSpace(root, { name: 'memory' });
});

/** System memory: the 64-bit address space of a system, or of the system that an object is in. */
export function addressSpaceOf(systemOrObject: object): AddressSpace {
  const system = systemAt(systemOrObject);
  const space = systemMemoryOf(system);
  const root = stateOf(space.root);
  // It takes QEMU's path as soon as it can: making /machine here would take a machine's place.
  if (!root.parent && stateOf(system.root).children?.has('machine')) {
    unrecorded(() => attach(unattachedOf(system), 'system[*]', root));
  }
  return space;
}
