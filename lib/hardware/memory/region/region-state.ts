import { DeviceRecord } from '../../../device/records';
import type { ObjectState } from '../../../object/core/state';
import type { Backing } from './backing';
import type { FlatView } from '../space/flat-view';
import { Occupancy } from './disjoint-ranges';

/** What a region is made of. */
export type RegionKind = 'ram' | 'rom' | 'io' | 'container' | 'alias';

/** The hidden record of one memory region, and its place among the others. */
export class RegionNode {
  name = '';
  kind: RegionKind = 'container';
  size = 0n;
  owner: ObjectState | undefined = undefined;
  backing: Backing | undefined = undefined;
  enabled = true;
  isSystemMemory = false;
  /** Its priority if `mapRegion` is given none. */
  defaultPriority: number | undefined = undefined;

  target: RegionNode | undefined = undefined;
  targetOffset = 0n;
  aliases: Set<RegionNode> | undefined = undefined;

  container: RegionNode | undefined = undefined;
  address = 0n;
  priority = 0;
  /** Withdraws the clean-ups that would remove the present mapping. */
  onUnmap: (() => void) | undefined = undefined;
  /** Oldest first. */
  subregions: Set<RegionNode> | undefined = undefined;
  /** The subregions that have no priority, and so never overlap. */
  exclusive: Occupancy<RegionNode> | undefined = undefined;

  /** Made at the first access after a change, if this is the root of an address space. */
  view: FlatView | undefined = undefined;
  spaceNames: Set<string> | undefined = undefined;

  constructor(readonly state: ObjectState) {}

  get end(): bigint {
    return this.address + this.size;
  }

  /** What the guest log names and the re-entrancy guard covers: the device, or else the region. */
  get subject(): ObjectState {
    return this.owner?.device instanceof DeviceRecord ? this.owner : this.state;
  }

  label(): string {
    return this.owner ? `'${this.name}' of ${this.owner.label()}` : `'${this.name}'`;
  }

  map(container: RegionNode, address: bigint, priority: number | undefined): void {
    this.container = container;
    this.address = address;
    this.priority = priority ?? 0;
    (container.subregions ??= new Set()).add(this);
    if (priority === undefined) (container.exclusive ??= new Occupancy()).add(this);
    container.changed();
  }

  unmap(): void {
    const { container } = this;
    if (!container) return;
    container.exclusive?.delete(this);
    container.subregions!.delete(this);
    this.onUnmap?.();
    this.container = this.onUnmap = undefined;
    container.changed();
  }

  /** This region and all through which it can be seen. */
  viewers(): Set<RegionNode> {
    const found = new Set<RegionNode>([this]);
    for (const { container, aliases } of found) {
      if (container) found.add(container);
      for (const alias of aliases ?? []) found.add(alias);
    }
    return found;
  }

  changed(): void {
    for (const viewer of this.viewers()) viewer.view = undefined;
  }

  /** Cuts every tie to other regions, and frees the contents. */
  retire(): void {
    this.changed();
    this.unmap();
    this.target?.aliases!.delete(this);
    for (const alias of this.aliases ?? []) alias.target = undefined;
    this.exclusive = this.aliases = this.target = this.backing = undefined;
    for (const subregion of this.subregions ?? []) subregion.unmap();
  }
}
