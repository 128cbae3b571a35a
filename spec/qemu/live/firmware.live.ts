import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Project, checkout, outputOf } from '../../cli/project';

const ARGS = '-M mps2-an385 -display none -nic none -monitor none -serial stdio -no-reboot';

it('gets the same text from the sample firmware as QEMU does', async () => {
  const qemu = promisify(execFile)(
    process.env.QEMU ?? 'qemu-system-arm',
    [...ARGS.split(' '), '-kernel', join(checkout, 'samples/firmware/firmware.bin')],
    { timeout: 60_000, killSignal: 'SIGKILL' },
  );
  // What samples/firmware/demo.ts types.
  qemu.child.stdin?.end('real firmware\r\x04');
  const demo = new Project({}).node(join(checkout, 'scripts/start.mjs'), 'firmware');

  const [{ stdout: qemus }, ours] = await Promise.all([qemu, outputOf(demo)]);
  expect(qemus).toMatch(/Timer interrupt 8[^]*REAL FIRMWARE/);
  expect(ours).toBe(qemus);
});
