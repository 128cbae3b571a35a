// Monitors know more run states than `Emulator.status` does, whose values may never grow, and
// can call a machine that has not run in this process `paused`.

import { systemSlot } from '../../object/core/slots';
import type { System } from '../../object/system/system';

/** The state in which a migration or a debugger left the machine, until it runs or is reset. */
export const monitorState = systemSlot((): { state?: 'postmigrate' | 'paused' | 'debug' } => ({}));

/** An emulator's run state, as `query-status` names it. */
export function runStateOf(emulator: { system: System; status: string }): string {
  return monitorState(emulator.system).state ?? emulator.status;
}
