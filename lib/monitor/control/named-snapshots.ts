// The snapshots of `savevm`. QEMU keeps them in a disk image; ours last as long as the process.

import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { timeOf } from '../../hardware/time/timeline';
import { systemSlot } from '../../object/core/slots';
import { loadSnapshot, saveSnapshot } from '../../snapshot/snapshot';
import type { Emulator } from './emulator';

const MAX_KEPT_GIB = 2;

export interface NamedSnapshot {
  readonly bytes: Uint8Array;
  readonly date: Date;
  readonly virtualTime: bigint;
}

/** A system's snapshots by their tags, oldest first. */
export const snapshotsOf = systemSlot(() => new Map<string, NamedSnapshot>());

/** Keeps a snapshot, in place of any that has this tag. QEMU: `save_snapshot`. */
export function saveNamed(emulator: Emulator, tag: string): void {
  const { machine, system } = emulator;
  const snapshots = snapshotsOf(system);
  whileStopped(emulator, () => {
    const bytes = saveSnapshot(machine);
    let total = bytes.length;
    for (const [other, kept] of snapshots) if (other !== tag) total += kept.bytes.length;
    if (total > MAX_KEPT_GIB * 2 ** 30) {
      const message = `The snapshots would pass their limit of ${MAX_KEPT_GIB} GiB in all.`;
      throw new QomError('out-of-range', `${message} Remove one with delvm.`);
    }
    snapshots.delete(tag);
    snapshots.set(tag, { bytes, date: new Date(), virtualTime: timeOf(system) });
  });
}

/** Goes back to a snapshot. A machine that was running runs on. QEMU: `load_snapshot`. */
export function loadNamed(emulator: Emulator, tag: string): void {
  const snapshots = snapshotsOf(emulator.system);
  const snapshot = snapshots.get(tag);
  if (!snapshot) {
    const hint = didYouMean(tag, snapshots.keys()) || " 'info snapshots' lists them.";
    throw new QomError('invalid-argument', `Snapshot ${show(tag)} does not exist.${hint}`);
  }
  whileStopped(emulator, () => loadSnapshot(emulator.machine, snapshot.bytes));
}

function whileStopped(emulator: Emulator, work: () => void): void {
  const wasRunning = emulator.status === 'running';
  emulator.stop();
  try {
    work();
  } finally {
    if (wasRunning) emulator.resume();
  }
}
