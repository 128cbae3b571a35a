import { QomError } from '../base/error';
import type { Machine } from '../hardware/machine/machine';

/** Saves the whole state of a machine. QEMU: `save_snapshot`. */
export function saveSnapshot(_machine: Machine): Uint8Array {
  throw new QomError('unsavable-state', 'Snapshots cannot be saved yet.');
}

/** Restores a snapshot into a machine that was built the same way. QEMU: `load_snapshot`. */
export function loadSnapshot(_machine: Machine, _bytes: Uint8Array): void {
  throw new QomError('snapshot-mismatch', 'Snapshots cannot be loaded yet.');
}
