// Runs spec/cortex-m/exceptions/scenarios.c on QEMU and here. Set SEEDS for more than two of each.

import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { advanceTime } from 'typeqom';
import { start } from '../../cortex-m/exceptions/board';

const SOURCE = join(__dirname, '../../cortex-m/exceptions/scenarios.c');
const FLAGS = `-mthumb -O1 -mno-unaligned-access -fno-jump-tables -ffreestanding -nostdlib -DSTEPS=2000
  -Wl,--section-start=.vectors=0,-Ttext=0x100,-Tbss=0x20000000,-e,start`;
const CORES = [
  { core: 'm0', machine: 'microbit', flags: '' },
  { core: 'm3', machine: 'mps2-an385', flags: '' },
  { core: 'm4', machine: 'mps2-an386', flags: '-mfloat-abi=softfp -mfpu=fpv4-sp-d16' },
];
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 2) }, (_, index) => index + 1);

const folder = mkdtempSync(join(tmpdir(), 'typeqom-'));
afterAll(() => rmSync(folder, { recursive: true }));

function run(program, args, ...files) {
  const options = { timeout: 60_000, killSignal: 'SIGKILL', maxBuffer: 2 ** 26 } as const;
  return promisify(execFile)(program, [...args.trim().split(/\s+/), ...files], options);
}

function runHere(core, engine, image) {
  const { system, processor, stops } = start(core, { engine });
  let text = '';
  processor.firmware.enableSemihosting({
    commandLine: '',
    epoch: 0,
    userspace: false,
    write(_, bytes) {
      text += Buffer.from(bytes).toString();
      return true;
    },
    read: () => undefined,
  });
  processor.firmware.loadImage(image);
  advanceTime(system, 100e9);
  return { lines: text.split('\n'), stops };
}

describe.each(CORES)('the $core', ({ core, machine, flags }) => {
  it.each(SEEDS)('takes the exceptions of scenario %i as QEMU does', async (seed) => {
    const elf = join(folder, `${core}-${seed}.elf`);
    await run(
      'arm-none-eabi-gcc',
      `${FLAGS} -mcpu=cortex-${core} -DSEED=${seed} ${flags}`,
      SOURCE,
      '-o',
      elf,
    );
    const { stderr } = await run(
      process.env.QEMU ?? 'qemu-system-arm',
      `-M ${machine} -display none -nodefaults -semihosting -kernel`,
      elf,
    );
    const expected = stderr.split('\n').filter((line) => !line.startsWith('qemu-system-arm:'));
    expect(expected.filter((line) => line.startsWith('E')).length).toBeGreaterThan(200);
    for (const engine of ['interpreter', 'translator']) {
      const { lines, stops } = runHere(core, engine, readFileSync(elf));
      // Only the lines up to the first difference are worth showing.
      const end = expected.findIndex((line, index) => line !== lines[index]) + 1;
      const from = Math.max(end - 5, 0);
      expect(lines.slice(from, end)).toEqual(expected.slice(from, end));
      expect(stops).toMatchObject([{ reason: 'exit', status: 0 }]);
    }
  });
});
