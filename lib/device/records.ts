import { QomError } from '../base/error';
import type { Undo } from '../object/core/journal';
import type { QomObject } from '../object/core/qom-object';
import { stateOf, type ObjectState, type Property } from '../object/core/state';
import type { DeviceResetInfo } from '../reset/hierarchy';

/** The shape of `HotplugHandler`, for the files that device.ts imports. */
export interface HotplugMethods {
  prePlug?(device: QomObject): void;
  plug?(device: QomObject): void;
  unplugRequest?(device: QomObject): void;
  unplug?(device: QomObject): void;
  isHotpluggableBus?(bus: QomObject): boolean;
}

/** The hidden state that a device, bus or machine keeps in `ObjectState.device`. */
export abstract class Realizable implements DeviceResetInfo {
  abstract readonly role: DeviceResetInfo['role'];
  declare readonly state: ObjectState;
  declare status: 'unrealized' | 'realizing' | 'realized' | 'unrealizing';
  /** When the latest realize began and ended, as numbers from `nextSerial`. */
  declare startedAt: number;
  declare finishedAt: number;
  declare hookReturned: boolean;
  /** The undo steps that the realize hook recorded, which unrealize runs. */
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

  /** Runs just before the realize hook, when the object has a parent. */
  realizing?(): void;

  /** Unrealizes the object and takes it off its bus, before it is unparented or finalized. */
  abstract unparented(): void;

  finalizing(): void {
    this.unparented();
  }
}

export abstract class DeviceRecord extends Realizable {
  readonly role = 'device';
  bus: BusRecord | undefined = undefined;
  /** Its id and path when it was last unrealized, for the `device-deleted` event. */
  lastSeen: { id: string | undefined; path: string | undefined } | undefined = undefined;
  unplugPending = false;
  unplugBlockers: Set<{ reason: string }> | undefined = undefined;

  get device(): QomObject {
    return this.state.object;
  }

  get isHotpluggableType(): boolean {
    return (this.state.type.class as object as { hotpluggable: boolean }).hotpluggable;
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
  /** The devices on it, oldest first, each with its `child[i]` link property. */
  readonly members = new Map<DeviceRecord, Property>();
  nextIndex = 0;
  handler: HotplugMethods | undefined = undefined;
  isSystemBus = false;
  /** The name from `setBusName`. */
  givenName: string | undefined = undefined;

  get bus(): QomObject {
    return this.state.object;
  }

  get name(): string {
    return this.isSystemBus ? 'main-system-bus' : (this.givenName ?? this.state.name);
  }

  get isFull(): boolean {
    return (
      this.members.size >= (this.state.type.class as object as { maxDevices: number }).maxDevices
    );
  }

  /** The devices on it, newest first, which is the order in which QEMU visits them. */
  devices(): DeviceRecord[] {
    return [...this.members.keys()].reverse();
  }

  override resetMembers(): ObjectState[] {
    return this.isSystemBus ? [] : this.devices().map((device) => device.state);
  }
}

/** The nearest devices, buses and machines below an object, in declaration order. */
export function realizablesBelow(state: ObjectState, found: Realizable[] = []): Realizable[] {
  if (!state.children) return found;
  for (const child of state.children.values()) {
    if (child.device) found.push(child.device as Realizable);
    else realizablesBelow(child, found);
  }
  return found;
}

/** The buses that an object owns, newest first. */
export function childBusesOf(state: ObjectState): BusRecord[] {
  const buses = realizablesBelow(state).filter((child) => child instanceof BusRecord);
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
