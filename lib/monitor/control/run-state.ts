// Monitors know one more run state than `Emulator.status` does, whose values may never grow, and
// can call a machine that has not run in this process `paused`.

import { systemSlot } from '../../object/core/slots';
import type { System } from '../../object/system/system';

/** The state in which a migration left the machine. It lasts until the machine runs or is reset. */
export const afterMigration = systemSlot((): { state?: 'postmigrate' | 'paused' } => ({}));

/** An emulator's run state, as `query-status` names it. */
export function runStateOf(emulator: { system: System; status: string }): string {
  return afterMigration(emulator.system).state ?? emulator.status;
}
