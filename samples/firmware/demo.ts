// Types a line to the firmware, and stops when that resets the board, as QEMU's -no-reboot does.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTrace } from 'typeqom';
import { advanceUntil } from 'typeqom/testing';
import { boot } from './index';

const CTRL_D = '\x04';
const TEN_SECONDS = 10e9;

const { system, terminal } = boot(readFileSync(join(__dirname, 'firmware.bin')));
let hasReset = false;
onTrace(system, 'guest-error', ({ message }) => console.error(message));
onTrace(system, 'unimplemented', ({ message }) => console.error(message));
onTrace(system, 'reset-request', () => {
  process.stdout.write(terminal.read());
  hasReset = true;
});

terminal.send(`real firmware\r${CTRL_D}`);
advanceUntil(system, () => hasReset, { within: TEN_SECONDS });
