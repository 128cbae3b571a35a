import { QomError } from '../../../base/error';
import { QomObject } from '../../../object/core/qom-object';
import { ObjectSlot } from '../../../object/core/slots';
import { ownState } from '../../../object/core/state';
import type { ObjectState } from '../../../object/core/state';
import { resolveKind } from '../../../type/kinds/kind';
import { cast } from '../../../type/queries/casts';
import { registerBuiltIn } from '../../../type/registry/register';
import { lesser, WHOLE_SPACE } from './address';
import { RegionState } from './region-state';
import type { RegionKind } from './region-state';

const states = new ObjectSlot<RegionState>();

/**
 * The type `memory-region`: a span of RAM, ROM or I/O, a container of other regions, or an alias of
 * one. `addRam` and its kin make them.
 */
export class MemoryRegion extends QomObject {
  constructor() {
    super();
    states.set(ownState(this), new RegionState(ownState(this)));
  }

  /** As it shows in the memory map. */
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

/** The record of a living region; anything else is refused. */
export function regionStateOf(region: MemoryRegion): RegionState {
  return states.get(ownState(cast(region, MemoryRegion)))!;
}

export function regionOf(region: RegionState): MemoryRegion {
  return region.state.object as MemoryRegion;
}

export function isSystemMemory(state: ObjectState): boolean {
  return states.get(state)?.isSystemMemory ?? false;
}

/** What is still detached belongs to no system for good, so it passes. */
export function checkSameSystem(user: ObjectState, region: RegionState): void {
  const { state } = region;
  const isSettled = (each: ObjectState): boolean => each.isInTree() || isSystemMemory(each);
  if (user.system === state.system || !isSettled(user) || !isSettled(state)) return;
  throw new QomError(
    'wrong-system',
    `${user.label()} cannot use the region ${region.label()} of another system. Create both in one system.`,
  );
}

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
    // As in QEMU, 2 ** 64 reads as one less, and a priority is signed despite its type's name.
    { name: 'size', kind: 'uint64', get: (region) => lesser(region.size, WHOLE_SPACE - 1n) },
    {
      name: 'priority',
      kind: { ...resolveKind('int32'), name: 'uint32' },
      get: (region) => regionStateOf(region).priority,
    },
  ],
});
