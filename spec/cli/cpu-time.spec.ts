import { join } from 'node:path';
import { readTiming } from '../../lib/cli/options/timing';
import { COUNT_LOOPS, imageOf } from '../cortex-m/devices/board';
import { checkout, Project } from './project';

const MPS2 = join(checkout, 'samples/mps2/index.ts');

/** Counts down from 2 ** 22 and then exits with the status 0, in the middle of a loop if saved. */
const COUNT_AND_EXIT = [
  ...[0x2201, 0x0592], // movs r2, #1; lsls r2, #22
  ...[0x3a01, 0xd1fd], // 1: subs r2, #1; bne 1b
  ...[0x2102, 0x0409, 0x3126], // movs r1, #2; lsls r1, #16; adds r1, #0x26
  ...[0x2018, 0xbeab], // movs r0, #SYS_EXIT; bkpt 0xab
];

const project = new Project({
  'loops.bin': imageOf(COUNT_LOOPS),
  'exit.bin': imageOf(COUNT_AND_EXIT),
  'save.ts': `
    import { readFileSync, writeFileSync } from 'node:fs';
    import { advanceTime, processorsOf, saveSnapshot, startMachine } from 'typeqom';
    import { Mps2An385 } from ${JSON.stringify(MPS2)};
    const board = startMachine(Mps2An385);
    processorsOf(board)[0].firmware.loadImage(readFileSync('exit.bin'));
    advanceTime(board, 100_000);
    writeFileSync('state', saveSnapshot(board));`,
});

it('holds the CPU still under -accel qtest, on the AN386 that -M names', () => {
  const args = '-M mps2-an386 -kernel loops.bin -accel qtest -qtest stdio'.split(' ');
  const input = 'clock_step 100000\nreadl 0x20000004\nreadl 0xe000ed00\n';
  const { stdout } = project.pipe(input, 'run', MPS2, ...args);
  expect(stdout.split('\n').map((line) => Number(line.slice(3)))).toEqual([1e5, 0, 0x410f_c240, 0]);
});

it('lets firmware that another process saved run to its end, with no image', async () => {
  expect(await project.typeqom('run', 'save.ts')).toMatchObject({ status: 0 });
  const args = '-incoming file:state -semihosting -icount shift=0,sleep=off'.split(' ');
  expect(project.pipe('', 'run', MPS2, ...args)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

it.each([
  ['shift=auto', false],
  ['3,sleep=on,align=off', false],
  ['shift=0,sleep=off', true],
])('reads -icount %s', (text, noSleep) => {
  expect(readTiming({ icount: [text] }, undefined)).toEqual({ clock: 'wall', noSleep });
});

it.each([
  ['shift=11', /from 0 to 10/],
  ['sleep=never', /on or off/],
  ['align=on', /Remove align=on/],
  ['rr=record', /rr/],
])('refuses -icount %s', (text, message) => {
  expect(() => readTiming({ icount: [text] }, undefined)).toThrow(message);
});
