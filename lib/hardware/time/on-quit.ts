import { checkCallback } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { QomObject } from '../../object/core/qom-object';
import { systemSlot } from '../../object/core/slots';
import { stateOf, type ObjectState } from '../../object/core/state';
import { whenOwnerStops } from './timer';

/** What one call of `onQuit` has asked for. */
export interface QuitHandler {
  readonly owner: ObjectState;
  readonly flush: () => unknown;
}

/** A system's handlers, oldest first. The emulator runs them. */
export const quitHandlersOf = systemSlot(() => new Set<QuitHandler>());

/**
 * Calls `flush` when the emulator quits. If it returns a promise, the emulator waits up to five
 * seconds for it. Returns a function that cancels the call, as unrealizing or finalizing the owner
 * does. QEMU: `qemu_add_exit_notifier`.
 *
 * ```ts
 * onQuit(this, () => writeFile(this.path, this.contents));
 * ```
 */
export function onQuit(owner: QomObject, flush: () => unknown): () => void {
  const state = stateOf(owner);
  checkCallback(flush, "onQuit's flush");
  // An object under construction may yet join another system, or be made only to be described.
  if (state.life === 'constructing') {
    throw new QomError(
      'invalid-argument',
      `${state.type.className} calls onQuit() while it is being constructed. Move the call to ` +
        'realize(), or to complete() in a user-creatable object.',
    );
  }
  const handler = { owner: state, flush };
  const handlers = quitHandlersOf(state.system).add(handler);
  const forget = whenOwnerStops(state, () => handlers.delete(handler));
  return () => {
    handlers.delete(handler);
    forget();
  };
}
