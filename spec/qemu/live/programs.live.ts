import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Project, checkout, outputOf } from '../../cli/project';

const SOURCES = ['main', 'integers', 'floats', 'library', 'uart'];
const CORES = [
  ['mps2-an385', '-mcpu=cortex-m0'],
  ['mps2-an385', '-mcpu=cortex-m3'],
  ['mps2-an386', '-mcpu=cortex-m4 -mfloat-abi=hard'],
] as const;
const LIBRARIES = {
  picolibc: {
    flags:
      '--specs=picolibc.specs --oslib=semihost --crt0=semihost -Wl,--defsym=__flash=0,' +
      '--defsym=__flash_size=0x200000,--defsym=__ram=0x20000000,--defsym=__ram_size=0x80000',
    sources: SOURCES,
    options: '-nographic -append uart',
    input: 'over the wire\n',
    expected: /OVER THE WIRE\n[^]*uart: 14 bytes/,
  },
  // QEMU 7.2 garbles the input of picolibc's semihosting, so only newlib reads it.
  newlib: {
    flags: '--specs=rdimon.specs -Wl,--section-start=.vectors=0',
    sources: [...SOURCES, 'newlib-vectors'],
    options: '-display none -semihosting-config arg=app,arg=a,,b',
    input: '1 20\n300',
    expected: /argument 1: a,b\n[^]*input: 321/,
  },
};

const project = new Project({});
const cases = CORES.flatMap(([board, core]) =>
  ['-O0', '-O2', '-Os'].flatMap((level) =>
    (['picolibc', 'newlib'] as const).map((library) => ({ board, core, level, library })),
  ),
);

it.each(cases)(
  'prints and exits as QEMU does, with $library, $core and $level',
  async ({ board, core, level, library }) => {
    const { flags, sources, options, input, expected } = LIBRARIES[library];
    const files = sources.map((name) => join(__dirname, 'programs', `${name}.c`));
    const build = `-mthumb ${core} ${level} ${flags} -o app.elf`.split(' ');
    await outputOf(project.exec('arm-none-eabi-gcc', ...build, ...files, '-lm'));

    const args = `-M ${board} -nic none -semihosting -kernel app.elf ${options}`.split(' ');
    const qemu = spawnSync(process.env.QEMU ?? 'qemu-system-arm', args, {
      cwd: project.folder,
      input,
      encoding: 'utf8',
      timeout: 60_000,
      killSignal: 'SIGKILL',
    });
    // QEMU warns that the board's network card has no peer.
    const stderr = qemu.stderr.replace(/^qemu-system-arm: warning: .*\n/gm, '');
    expect(qemu.stdout + stderr).toMatch(expected);

    const ours = project.pipe(input, 'run', join(checkout, 'samples/mps2/index.ts'), ...args);
    expect(ours.stderr).toBe(stderr);
    expect(ours.stdout).toBe(qemu.stdout);
    expect([ours.status, qemu.status]).toEqual([42, 42]);
  },
);
