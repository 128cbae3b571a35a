import type { QomObject } from '../../../object/core/qom-object';
import { Audience, trace } from '../../../object/system/trace';
import type { RegionState } from './region-state';

/**
 * The guest's access to an I/O region that is not made of registers. A write is reported before
 * its handler runs, and a read afterwards.
 */
export interface IoAccessEvent {
  /** The device, or the region if no device owns it. */
  readonly object: QomObject;
  readonly access: 'read' | 'write';
  /** The region's name. */
  readonly region: string;
  readonly offset: number;
  readonly size: number;
  /** `undefined` for a block of over 8 bytes. */
  readonly value: bigint | undefined;
}

declare module '../../../object/system/trace' {
  interface TraceEvents {
    'io-access': IoAccessEvent;
  }
}

export const ioAudience = new Audience('io-access');

export function traceIo(
  region: RegionState,
  access: IoAccessEvent['access'],
  offset: number,
  bytes: Uint8Array,
  little: boolean,
): void {
  const { object, system } = region.deviceOrSelf;
  const size = bytes.length;
  const value = size > 8 ? undefined : valueOf(little ? bytes.toReversed() : bytes);
  trace(system, 'io-access', { object, access, region: region.name, offset, size, value });
}

function valueOf(highestFirst: Uint8Array): bigint {
  return highestFirst.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
}
