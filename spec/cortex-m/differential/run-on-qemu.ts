import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Core } from './image';

/** Each board has four megabytes at address 0, and as much RAM at 0x20000000. */
const BOARDS: Record<Core, string> = {
  'cortex-m0':
    'microbit -global nrf51-soc.flash-size=0x400000 -global nrf51-soc.sram-size=0x400000',
  'cortex-m3': 'mps2-an385 -nic none',
  'cortex-m4': 'mps2-an386 -nic none',
};

/** Runs a raw image until it exits, and returns what it wrote to `:tt` by semihosting. */
export async function runOnQemu(core: Core, image: Uint8Array): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-'));
  try {
    writeFileSync(join(folder, 'image.bin'), image);
    const { stdout } = await promisify(execFile)(
      process.env.QEMU ?? 'qemu-system-arm',
      `-M ${BOARDS[core]} -display none -nodefaults -semihosting -kernel image.bin`.split(' '),
      {
        cwd: folder,
        encoding: 'buffer',
        maxBuffer: 2 ** 28,
        timeout: 60_000,
        killSignal: 'SIGKILL',
      },
    );
    return stdout;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
