// Compiles the programs with Debian's gcc-arm-none-eabi and picolibc-arm-none-eabi.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { scratch } from '../../harness/commands.mjs';

const GCC = 'arm-none-eabi-gcc';
const PROGRAMS = fileURLToPath(new URL('programs', import.meta.url));
const CORES = {
  m0: ['-mcpu=cortex-m0'],
  m3: ['-mcpu=cortex-m3'],
  m4: ['-mcpu=cortex-m4', '-mfloat-abi=hard', '-mfpu=fpv4-sp-d16'],
};
const SEMIHOSTED = [
  ...['--specs=picolibc.specs', '--oslib=semihost', '--crt0=hosted', 'main.c', '-lm'],
  '-Wl,--defsym=__flash=0,--defsym=__flash_size=0x200000',
  '-Wl,--defsym=__ram=0x20000000,--defsym=__ram_size=0x80000',
];

export const hasCompiler = spawnSync(GCC, ['--version']).status === 0;

function compile(program, core, options, name) {
  const image = join(scratch, name);
  const args = ['-mthumb', '-O2', ...CORES[core], `${program}.c`, ...options, '-o', image];
  execFileSync(GCC, args, { cwd: PROGRAMS });
  return image;
}

/** An ELF file for the MPS2, which prints the checksum of so many rounds and exits. */
export function semihostedImage({ program, core, rounds }) {
  return compile(program, core, [`-DROUNDS=${rounds}`, ...SEMIHOSTED], `${program}-${core}.elf`);
}

/** The bare code of a program that is one function, and so can run at any address. */
export function rawImage({ program, core }) {
  const object = compile(program, core, ['-ffreestanding', '-c'], `${program}.o`);
  execFileSync('arm-none-eabi-objcopy', ['-O', 'binary', '-j', '.text', object]);
  return object;
}
