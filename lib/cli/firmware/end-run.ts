import { processorsOf } from '../../hardware/processor/add-processor';
import type { Emulator } from '../../monitor/control/emulator';
import { onTrace } from '../../object/system/trace';
import type { QemuOptions } from '../options/qemu-command';
import { inform } from '../output/report';

/** Ends the run when firmware exits, with its status, or when a CPU locks up, with 1. */
export function endWithFirmware(emulator: Emulator, options: QemuOptions): void {
  const { system } = emulator;
  onTrace(system, 'processor-stop', (stop) => {
    if (stop.reason === 'exit') {
      process.exitCode = stop.status & 0xff;
      emulator.quit('guest-shutdown');
    } else if (stop.reason === 'lockup') {
      inform(stop.message);
      // The user may want to look around, with GDB or a monitor.
      const isDebugged = processorsOf(system).some(({ debug }) => debug?.isAttached);
      if (isDebugged || options.shutdown === false) return emulator.stop();
      process.exitCode = 1;
      emulator.quit('guest-panic');
    }
  });
}
