import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Project, checkout } from '../../cli/project';
import { debug } from './debugger';

const project = new Project({
  'app.c': `#include <stdio.h>
volatile int counter, limit = 3, spins, pauses, crashes;
volatile float scale = 1.5f;
int twice(int n) { return 2 * n; }

/* Loops for as long as Z is clear, and nothing in the loop changes a flag. */
__attribute__((naked)) void until_zero(void) {
  __asm__("movs r0, #1\\n until_zero_loop: bne until_zero_loop\\n bx lr");
}

int main(void) {
  for (int i = 0; i < limit; i++) counter = twice(i);
  scale = scale * 3;
  if (spins) {
    for (int i = 0; i < 1000000; i++) counter = twice(1);
    puts("hot");
    while (counter == 2) counter = twice(1);
    puts("waiting");
    until_zero();
  }
  if (pauses) __asm__("bkpt 1");
  if (crashes) __asm__("cpsid f\\n udf 0");
  return counter;
}
`,
});
symlinkSync(join(checkout, 'samples'), join(project.folder, 'samples'));
const FLAGS = `-mthumb -mcpu=cortex-m4 -mfloat-abi=hard -g app.c -o app.elf
  --specs=picolibc.specs --oslib=semihost --crt0=hosted
  -Wl,--defsym=__flash=0,--defsym=__flash_size=0x200000,--defsym=__ram=0x20000000,--defsym=__ram_size=0x80000`;
execFileSync('arm-none-eabi-gcc', FLAGS.split(/\s+/), { cwd: project.folder });

const BOARD = 'samples/mps2/index.ts -M mps2-an386 -semihosting';
async function atMain() {
  const session = await debug(project, `${BOARD} -kernel app.elf`, 'app.elf');
  expect(await session.gdb('tbreak main', 'continue')).toContain('main () at app.c:12');
  return session;
}

it('loads a board that has no image, breaks, steps, calls and sees the exit status', async () => {
  const { gdb, emulator } = await debug(project, BOARD, 'app.elf');
  expect(await gdb('load', 'compare-sections')).not.toContain('MIS-MATCHED');
  await gdb('monitor system_reset', 'maintenance flush register-cache');
  expect(await gdb('break twice if n == 2', 'continue')).toContain('twice (n=2)');
  expect(await gdb('finish')).toContain('Value returned is $1 = 4');
  expect(await gdb('delete', 'print twice(21)')).toBe('$2 = 42\n');
  expect(await gdb('set $old = $pc', 'stepi', 'print $pc - $old')).toBe('$3 = 2\n');
  expect(await gdb('next', 'next')).toMatch(/^1[34]\t/);
  expect(await gdb('break _exit', 'continue', 'stepi 1000')).toContain('exited with code 04');
  expect(await emulator.status).toBe(4);
});

it('watches writes, reads and accesses, reaches all registers, and kills', async () => {
  const { gdb, emulator } = await atMain();
  expect(await gdb('watch counter', 'continue')).toContain('Old value = 0\nNew value = 2');
  expect(await gdb('delete', 'awatch limit', 'continue')).toContain('Value = 3');
  expect(await gdb('delete', 'rwatch scale', 'continue')).toContain('Value = 1.5');
  expect(await gdb('delete', 'info registers float')).toMatch(/^s\d+ +1\.5 /m);
  expect(await gdb('set $s14 = 2', 'set $s15 = 2', 'next', 'print scale')).toBe('$1 = 6\n');

  await gdb('set $psp = 0x20001000', 'set $basepri = 0x40', 'set $control = 6');
  expect(await gdb('maintenance flush register-cache', 'print/x $sp')).toBe('$2 = 0x20001000\n');
  expect(await gdb('monitor info registers')).toMatch(/R13=20001000[^]*T priv-thread\ns00=/);
  expect(await gdb('x 0x60000000')).toContain('Cannot access memory');
  expect(await gdb('kill')).toContain('killed');
  expect(await emulator.status).toBe(0);
});

it('interrupts hot code, which then sees a new instruction and new flags', async () => {
  const { gdb, emulator, interruptAfter } = await atMain();
  await gdb('set var spins = 1');
  expect(await interruptAfter(/hot\n/)).toContain('SIGINT');
  expect(await gdb('tbreak *twice', 'continue')).toContain('twice');
  // This is `movs r0, #7` and `bx lr`.
  await gdb('set {unsigned[1]} twice = {0x47702007}');
  expect(await interruptAfter(/waiting\n/)).toContain('SIGINT');
  await gdb('tbreak *until_zero_loop', 'continue', 'set $xpsr = $xpsr | 1 << 30');
  expect(await gdb('detach')).toContain('detached');
  expect(await emulator.status).toBe(7);
});

it('stops at a BKPT and goes on, and stops at a lock-up with its cause', async () => {
  const { gdb } = await atMain();
  await gdb('set var pauses = 1', 'set var crashes = 1');
  expect(await gdb('continue')).toMatch(/SIGTRAP[^]*bkpt 1/);
  expect(await gdb('continue')).toMatch(/lock[^]*main[^]*SIGSEGV/i);
});
