import { DeviceRecord } from '../../../device/records';
import type { ObjectState } from '../../../object/core/state';
import type { Backing } from './backing';
import { DisjointRanges } from './disjoint-ranges';

/** What a region is made of. */
export type RegionKind = 'ram' | 'rom' | 'io' | 'container' | 'alias';

/** What the library knows of one `MemoryRegion`: its contents and its links to other regions. */
export class RegionState {
  name = '';
  kind: RegionKind = 'container';
  size = 0n;
  owner: ObjectState | undefined = undefined;
  backing: Backing | undefined = undefined;
  enabled = true;
  isSystemMemory = false;
  /** The priority that it gets if `mapRegion` is given none. */
  defaultPriority: number | undefined = undefined;

  /** For an alias, the region that it shows. `aliases` is the same link in the other direction. */
  target: RegionState | undefined = undefined;
  targetOffset = 0n;
  aliases: Set<RegionState> | undefined = undefined;

  container: RegionState | undefined = undefined;
  address = 0n;
  priority = 0;
  /** Cancels the callbacks that would unmap the region when its owner or device is unrealized. */
  cancelAutoUnmap: (() => void) | undefined = undefined;
  /** The regions mapped in this one, oldest first. */
  subregions: Set<RegionState> | undefined = undefined;
  /** The subregions that were mapped without a priority, and so must not overlap each other. */
  disjoint: DisjointRanges<RegionState> | undefined = undefined;

  /** The cache of `flatViewOf`, which alone knows its type. Any change to the map empties it. */
  flatView: object | undefined = undefined;
  /** The processors' functions that are called when that cache is emptied. */
  mapWatchers: Set<() => void> | undefined = undefined;
  spaceNames: Set<string> | undefined = undefined;

  constructor(readonly state: ObjectState) {}

  get end(): bigint {
    return this.address + this.size;
  }

  /** The device that owns the region, or else the region. The guest log blames this object. */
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

  /** This region, and each container or alias that shows it, directly or through others. */
  visibleThrough(): Set<RegionState> {
    const found = new Set<RegionState>([this]);
    for (const { container, aliases } of found) {
      if (container) found.add(container);
      for (const alias of aliases ?? []) found.add(alias);
    }
    return found;
  }

  dropFlatViews(): void {
    for (const outer of this.visibleThrough()) {
      outer.flatView = undefined;
      for (const watcher of outer.mapWatchers ?? []) watcher();
    }
  }

  /** Unlinks a finalized region from all other regions, and frees its contents. */
  release(): void {
    this.dropFlatViews();
    this.unmap();
    this.target?.aliases!.delete(this);
    for (const alias of this.aliases ?? []) alias.target = undefined;
    this.disjoint = this.aliases = this.target = this.backing = undefined;
    for (const subregion of this.subregions ?? []) subregion.unmap();
  }
}
