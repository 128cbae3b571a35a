import type { Undo } from '../object/core/journal';
import type { ObjectState, Property } from '../object/core/state';
import { stateOf } from '../object/core/state';
import type { ResetPlacement } from '../reset/hierarchy';
import { QomError } from '../base/error';
import type { Bus } from './bus';
import type { Device } from './device';
import type { HotplugHandler } from './hotplug-handler';

/** What devices, buses and machines keep about being realized. */
export abstract class Realizable implements ResetPlacement {
  abstract readonly role: ResetPlacement['role'];
  declare readonly state: ObjectState;
  declare status: 'unrealized' | 'realizing' | 'realized' | 'unrealizing';
  /** The serial at which the current realize began. */
  declare startedAt: number;
  declare finishedAt: number;
  declare hookReturned: boolean;
  /** What the realize hook did, for unrealize to take back. */
  declare changes: Undo[] | undefined;

  constructor(state: ObjectState) {
    this.state = state;
    this.status = 'unrealized';
    this.startedAt = this.finishedAt = 0;
    this.hookReturned = false;
    this.changes = undefined;
  }

  get dormant(): boolean {
    return false;
  }

  get resetBus(): ObjectState | undefined {
    return undefined;
  }

  resetMembers(): ObjectState[] {
    return [];
  }

  /** Runs before the realize hook, once the object has its place in the tree. */
  realizing?(): void;

  /** Stops working and leaves all buses: it is about to lose its parent, or its life. */
  abstract unparented(): void;

  finalizing(): void {
    this.unparented();
  }
}

export abstract class DeviceRecord extends Realizable {
  readonly role = 'device';
  bus: BusRecord | undefined = undefined;
  /** Its id and path when it was last realized in full, for the event at its end. */
  lastSeen: { id: string | undefined; path: string | undefined } | undefined = undefined;
  unplugPending = false;
  unplugBlockers: Set<{ reason: string }> | undefined = undefined;

  get device(): Device {
    return this.state.object as Device;
  }

  get statics(): typeof Device {
    return this.state.type.class as typeof Device;
  }

  override get dormant(): boolean {
    return this.status === 'unrealized' || this.status === 'unrealizing';
  }

  override get resetBus(): ObjectState | undefined {
    return this.bus?.isSystemBus ? undefined : this.bus?.state;
  }
}

export abstract class BusRecord extends Realizable {
  readonly role = 'bus';
  /** Oldest first, each with the `child[i]` link that shows it. */
  readonly members = new Map<DeviceRecord, Property>();
  nextIndex = 0;
  handler: HotplugHandler | undefined = undefined;
  isSystemBus = false;

  get bus(): Bus {
    return this.state.object as Bus;
  }

  get name(): string {
    return this.isSystemBus ? 'main-system-bus' : this.state.name;
  }

  get isFull(): boolean {
    return this.members.size >= (this.state.type.class as typeof Bus).maxDevices;
  }

  /** Newest first, the order of every walk. */
  devices(): DeviceRecord[] {
    return [...this.members.keys()].reverse();
  }

  override resetMembers(): ObjectState[] {
    return this.isSystemBus ? [] : this.devices().map((device) => device.state);
  }
}

/** The nearest devices, buses and machines below an object, in declaration order. */
export function partsOf(state: ObjectState, parts: Realizable[] = []): Realizable[] {
  if (!state.children) return parts;
  for (const child of state.children.values()) {
    if (child.device) parts.push(child.device as Realizable);
    else partsOf(child, parts);
  }
  return parts;
}

/** Newest first. */
export function childBusesOf(state: ObjectState): BusRecord[] {
  const buses = partsOf(state).filter((part) => part instanceof BusRecord);
  return buses.sort((a, b) => b.state.adoptedAt - a.state.adoptedAt);
}

function recordAs<Wanted>(
  object: unknown,
  wanted: abstract new (state: ObjectState) => Wanted,
  what: string,
): Wanted {
  const state = stateOf(object);
  if (state.device instanceof wanted) return state.device;
  throw new QomError(
    'wrong-type',
    `Expected ${what}, not ${state.label()}, whose type is '${state.type.name}'.`,
  );
}

export function realizableOf(object: unknown): Realizable {
  return recordAs(object, Realizable, 'a device, bus or machine');
}

export function deviceRecordOf(object: unknown): DeviceRecord {
  return recordAs(object, DeviceRecord, 'a device');
}

export function busRecordOf(object: unknown): BusRecord {
  return recordAs(object, BusRecord, 'a bus');
}
