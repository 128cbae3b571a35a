// Types a line to the firmware, and stops when that resets the board, as QEMU's -no-reboot does.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { advanceTime, nextDeadline, onTrace, timeOf } from 'typeqom';
import { boot } from './index';

const CTRL_D = '\x04';
/** An awake CPU gets steps so short that, after the reset, it has no time to print again. */
const STEP_NS = 100;

const { system, board, terminal } = boot(readFileSync(join(__dirname, 'firmware.bin')));
let hasReset = false;
onTrace(system, 'reset-request', () => (hasReset = true));
onTrace(system, 'guest-error', ({ message }) => console.error(message));
onTrace(system, 'unimplemented', ({ message }) => console.error(message));

terminal.send(`real firmware\r${CTRL_D}`);
while (!hasReset) {
  const deadline = nextDeadline(system);
  const isAsleep = board.armv7m.cpu.state === 'asleep';
  advanceTime(system, isAsleep && deadline ? deadline - timeOf(system) : STEP_NS);
  const output = terminal.read();
  if (output.length > 0) process.stdout.write(output);
}
