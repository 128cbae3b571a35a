// The mps2 sample and QEMU's own mps2-an385, started with the same options.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import process from 'node:process';
import { checkout, typeqom } from '../../harness/commands.mjs';

const BOARD = '-M mps2-an385 -S -display none -nic none -nodefaults'.split(' ');
const QEMU = process.env.QEMU ?? 'qemu-system-arm';
const TYPEQOM = [typeqom, 'run', join(checkout, 'samples/mps2/index.ts')];

export const ours = [process.execPath, ...TYPEQOM, ...BOARD];
export const qemu = spawnSync(QEMU, ['--version']).status === 0 ? [QEMU, ...BOARD] : undefined;

/** Starts a program. `orExit` fails a wait for it if it ends first. */
export function launch([command, ...args]) {
  const child = spawn(command, args, { stdio: 'pipe', timeout: 120_000 });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));
  const closed = once(child, 'close');
  const fail = () => Promise.reject(new Error(`${command} ended early. ${complaints}`));
  return {
    stdout: child.stdout,
    orExit: (waiting) => Promise.race([waiting, closed.then(fail)]),
    async stop() {
      child.kill();
      await closed;
    },
  };
}
