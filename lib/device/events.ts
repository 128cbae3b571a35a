import type { QomObject } from '../object/core/qom-object';
import { declareEvents } from '../object/system/trace';
import type { Bus } from './bus';
import type { Device } from './device';

/** A device, bus or machine has been realized, or unrealized. A failed realize reports neither. */
export interface RealizeEvent {
  readonly object: QomObject;
}

/** A device has joined a bus, left one, or moved. */
export interface BusChangeEvent {
  readonly device: Device;
  readonly from: Bus | undefined;
  readonly to: Bus | undefined;
}

/** A device that had been realized has been finalized. */
export interface DeviceDeletedEvent {
  readonly id: string | undefined;
  readonly path: string | undefined;
}

declare module '../object/system/trace' {
  interface TraceEvents {
    realize: RealizeEvent;
    unrealize: RealizeEvent;
    'bus-change': BusChangeEvent;
    'device-deleted': DeviceDeletedEvent;
  }
}
declareEvents('realize', 'unrealize', 'bus-change', 'device-deleted');
