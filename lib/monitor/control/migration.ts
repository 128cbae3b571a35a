// Migration to and from a file. QEMU's runs in the background; ours has ended when its command
// replies, and goes through the same states.

import { messageOf, QomError } from '../../base/error';
import type { Machine } from '../../hardware/machine/machine';
import { systemSlot } from '../../object/core/slots';
import { systemOf } from '../../object/system/system';
import { loadSnapshot, saveSnapshot } from '../../snapshot/snapshot';
import type { Emulator } from './emulator';
import { monitorState, runStateOf } from './run-state';
import { pathInUri, readSnapshotFile, writeSnapshotFile } from './snapshot-file';

/** The reply to `query-migrate`. Its times are in milliseconds. */
interface MigrationInfo {
  readonly status?: 'setup' | 'active' | 'completed' | 'failed';
  readonly 'total-time'?: number;
  readonly downtime?: number;
  readonly 'error-desc'?: string;
}

/** A system's latest migration, and whether the capability `events` is on. */
export const migrationOf = systemSlot((): { info: MigrationInfo; sendsEvents: boolean } => ({
  info: {},
  sendsEvents: false,
}));

/** Writes the machine to a file, and leaves it stopped unless that fails. QEMU: `qmp_migrate`. */
export function migrate(emulator: Emulator, uri: string): void {
  const path = pathInUri(uri);
  if (runStateOf(emulator) === 'postmigrate') {
    throw new QomError(
      'in-use',
      "Can't migrate the vm that was paused due to previous migration. Use 'cont' first.",
    );
  }
  const migration = migrationOf(emulator.system);
  const enter = (info: MigrationInfo): void => {
    migration.info = info;
    if (migration.sendsEvents) emulator.emit('MIGRATION', { status: info.status });
  };
  const began = performance.now();
  const wasRunning = emulator.status === 'running';
  enter({ status: 'setup' });
  enter({ status: 'active' });
  emulator.stop();
  try {
    writeSnapshotFile(path, saveSnapshot(emulator.machine));
  } catch (error) {
    enter({ status: 'failed', 'error-desc': messageOf(error) });
    if (wasRunning) emulator.resume();
    throw error;
  }
  monitorState(emulator.system).state = 'postmigrate';
  const time = Math.ceil(performance.now() - began);
  enter({ status: 'completed', 'total-time': time, downtime: time });
}

/** Restores a machine that has not run yet from the file that `migrate` wrote. */
export function migrateIn(machine: Machine, path: string): void {
  loadSnapshot(machine, readSnapshotFile(path));
  const system = systemOf(machine);
  migrationOf(system).info = { status: 'completed' };
  monitorState(system).state = 'paused';
}
