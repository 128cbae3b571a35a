// Memory is a tree of regions. `region/` makes them (RAM, ROM, I/O, containers and aliases),
// `space/` flattens a tree into an address space and carries out accesses, and `map/` puts one
// region into another. Each folder imports only those named before it. QEMU:
// `include/exec/memory.h`.

import { QomError } from '../../../base/error';
import { QomObject } from '../../../object/core/qom-object';
import { ObjectSlot } from '../../../object/core/slots';
import { ownState, type ObjectState } from '../../../object/core/state';
import { resolveKind } from '../../../type/kinds/kind';
import { cast } from '../../../type/queries/casts';
import { registerBuiltIn } from '../../../type/registry/register';
import { lesser, WHOLE_SPACE } from './address';
import { RegionState, type RegionKind } from './region-state';

const states = new ObjectSlot<RegionState>();

/**
 * The type `memory-region`: a span of RAM, ROM or I/O, a container of other regions, or an alias of
 * one. Make one with `addRam`, `addIo` or the like. QEMU: `MemoryRegion`.
 */
export class MemoryRegion extends QomObject {
  constructor() {
    super();
    states.set(ownState(this), new RegionState(ownState(this)));
  }

  /** The name that the memory map shows. QEMU: `memory_region_name`. */
  get name(): string {
    return states.get(ownState(this))!.name;
  }

  get kind(): RegionKind {
    return states.get(ownState(this))!.kind;
  }

  get size(): bigint {
    return states.get(ownState(this))!.size;
  }

  /** Where it is in its container, or `undefined` if it is not mapped. */
  get address(): bigint | undefined {
    const { container, address } = states.get(ownState(this))!;
    return container && address;
  }

  protected override finalize(): void {
    states.get(ownState(this))!.release();
  }
}

/** The hidden state of a region. It throws for a finalized region, or for any other object. */
export function regionStateOf(region: MemoryRegion): RegionState {
  return states.get(ownState(cast(region, MemoryRegion)))!;
}

export function regionOf(region: RegionState): MemoryRegion {
  return region.state.object as MemoryRegion;
}

export function isSystemMemory(state: ObjectState): boolean {
  return states.get(state)?.isSystemMemory ?? false;
}

/** Refuses a region of another system. An object outside the tree may yet change its system. */
export function checkSameSystem(user: ObjectState, region: RegionState): void {
  const { state } = region;
  const isSettled = (each: ObjectState): boolean => each.isInTree() || isSystemMemory(each);
  if (user.system === state.system || !isSettled(user) || !isSettled(state)) return;
  throw new QomError(
    'wrong-system',
    `${user.label()} cannot use the region ${region.label()} of another system. Create both in one system.`,
  );
}

/** As in QEMU, a priority is signed, although its type is reported as `uint32`. */
const PRIORITY_KIND = { ...resolveKind('int32'), name: 'uint32' };

registerBuiltIn<MemoryRegion>({
  name: 'memory-region',
  class: MemoryRegion,
  properties: [
    {
      name: 'container',
      link: 'memory-region',
      strong: false,
      get: (region) => regionStateOf(region).container?.state.object,
    },
    { name: 'addr', kind: 'uint64', get: (region) => regionStateOf(region).address },
    // As in QEMU, a size of 2 ** 64 reads as one less.
    { name: 'size', kind: 'uint64', get: (region) => lesser(region.size, WHOLE_SPACE - 1n) },
    { name: 'priority', kind: PRIORITY_KIND, get: (region) => regionStateOf(region).priority },
  ],
});
