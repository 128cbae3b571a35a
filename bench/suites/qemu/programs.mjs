// The mps2 sample and QEMU's own mps2-an385, started with the same options.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const inCheckout = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const BOARD = '-M mps2-an385 -S -display none -nic none -nodefaults'.split(' ');
const QEMU = process.env.QEMU ?? 'qemu-system-arm';
const TYPEQOM = [inCheckout('dist/lib/cli/bin.js'), 'run', inCheckout('samples/mps2/index.ts')];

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
