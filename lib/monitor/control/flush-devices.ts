import { isPromise } from '../../base/arguments';
import { asDeviceWork } from '../../base/device-work';
import { messageOf } from '../../base/error';
import { quitHandlersOf, type QuitHandler } from '../../hardware/time/on-quit';
import { asCallback } from '../../object/core/callbacks';
import type { System } from '../../object/system/system';
import { warn } from '../../object/system/trace';

const MAX_WAIT_SECONDS = 5;

/**
 * Calls each `onQuit` handler at once, newest first, so that one that fails or hangs holds up no
 * other. The promise resolves when all have finished or have been given up on.
 */
export async function flushDevices(system: System): Promise<void> {
  const handlers = quitHandlersOf(system);
  // A handler may remove another's device, so each is looked up again at its turn.
  await Promise.all(
    [...handlers].reverse().map(async (handler) => handlers.has(handler) && run(system, handler)),
  );
}

async function run(system: System, { owner, flush }: QuitHandler): Promise<void> {
  const label = owner.label();
  let timeout: NodeJS.Timeout | undefined;
  try {
    // The array keeps a promise from `asCallback`, which would report its rejection a second time.
    const [returned] = asDeviceWork(() => asCallback(owner, () => [flush()]));
    if (!isPromise(returned)) return;
    await new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error(`It took over ${MAX_WAIT_SECONDS} seconds.`));
      timeout = setTimeout(giveUp, MAX_WAIT_SECONDS * 1000);
      returned.then(resolve, reject);
    });
  } catch (error) {
    warn(system, `Could not flush ${label} at quit: ${messageOf(error)}`);
  } finally {
    clearTimeout(timeout);
  }
}
