import { DeviceRecord } from '../../../device/records';
import type { ObjectState } from '../../../object/core/state';
import type { Backing } from './backing';
import { DisjointRanges } from './disjoint-ranges';

/** What a region is made of. */
export type RegionKind = 'ram' | 'rom' | 'io' | 'container' | 'alias';

/** The hidden record of one memory region, and its place among the others. */
export class RegionState {
  name = '';
  kind: RegionKind = 'container';
  size = 0n;
  owner: ObjectState | undefined = undefined;
  backing: Backing | undefined = undefined;
  enabled = true;
  isSystemMemory = false;
  /** Its priority if `mapRegion` is given none. */
  defaultPriority: number | undefined = undefined;

  target: RegionState | undefined = undefined;
  targetOffset = 0n;
  aliases: Set<RegionState> | undefined = undefined;

  container: RegionState | undefined = undefined;
  address = 0n;
  priority = 0;
  /** Withdraws the clean-ups that would remove the present mapping. */
  cancelAutoUnmap: (() => void) | undefined = undefined;
  /** Oldest first. */
  subregions: Set<RegionState> | undefined = undefined;
  /** The subregions that have no priority, and so never overlap. */
  disjoint: DisjointRanges<RegionState> | undefined = undefined;

  /** Made at the first access after a change, if this is the root of an address space. */
  flatView: object | undefined = undefined;
  spaceNames: Set<string> | undefined = undefined;

  constructor(readonly state: ObjectState) {}

  get end(): bigint {
    return this.address + this.size;
  }

  /** What the guest log names and the re-entrancy guard covers: the device, or else the region. */
  get deviceOrSelf(): ObjectState {
    return this.owner?.device instanceof DeviceRecord ? this.owner : this.state;
  }

  label(): string {
    return this.owner ? `'${this.name}' of ${this.owner.label()}` : `'${this.name}'`;
  }

  map(container: RegionState, address: bigint, priority: number | undefined): void {
    this.container = container;
    this.address = address;
    this.priority = priority ?? 0;
    (container.subregions ??= new Set()).add(this);
    if (priority === undefined) (container.disjoint ??= new DisjointRanges()).add(this);
    container.dropFlatViews();
  }

  unmap(): void {
    const { container } = this;
    if (!container) return;
    container.disjoint?.delete(this);
    container.subregions!.delete(this);
    this.cancelAutoUnmap?.();
    this.container = this.cancelAutoUnmap = undefined;
    container.dropFlatViews();
  }

  /** This region and all through which it can be seen. */
  visibleThrough(): Set<RegionState> {
    const found = new Set<RegionState>([this]);
    for (const { container, aliases } of found) {
      if (container) found.add(container);
      for (const alias of aliases ?? []) found.add(alias);
    }
    return found;
  }

  dropFlatViews(): void {
    for (const outer of this.visibleThrough()) outer.flatView = undefined;
  }

  /** Cuts every tie to other regions, and frees the contents. */
  release(): void {
    this.dropFlatViews();
    this.unmap();
    this.target?.aliases!.delete(this);
    for (const alias of this.aliases ?? []) alias.target = undefined;
    this.disjoint = this.aliases = this.target = this.backing = undefined;
    for (const subregion of this.subregions ?? []) subregion.unmap();
  }
}
