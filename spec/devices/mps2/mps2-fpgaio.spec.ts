import { advanceTime, resetMachine } from 'typeqom';
import { Mps2Fpgaio } from 'typeqom/devices';
import { checkType } from 'typeqom/testing';
import { startBoard } from '../../samples/mps2/start-board';

const LED0 = 0x4002_8000;
const DBGCTRL = 0x4002_8004;
const CLK1HZ = 0x4002_8010;
const CLK100HZ = 0x4002_8014;
const COUNTER = 0x4002_8018;
const PRESCALE = 0x4002_801c;
const PSCNTR = 0x4002_8020;
const SWITCHES = 0x4002_8028;
const TICK = 40;

it('shows LED0 on the LEDs, until reset', () => {
  const { board, bus } = startBoard();
  const lit = () => board.fpgaio.leds.map((led) => led.lit);
  bus.write32(LED0, 0b10);
  expect(lit()).toEqual([false, true]);
  resetMachine(board);
  expect(lit()).toEqual([false, false]);
});

it.each([
  ['0', 0],
  ['5', 0x1f],
  ['32', 0xffff_ffff],
])('keeps a bit for each of %s LEDs', (count, kept) => {
  const { bus } = startBoard({ 'num-leds': count });
  bus.write32(LED0, 0xffff_ffff);
  expect(bus.read32(LED0)).toBe(kept);
});

it('counts seconds and hundredths from the last write, and wraps', () => {
  const { system, bus } = startBoard();
  advanceTime(system, 2_505_000_000);
  expect([bus.read32(CLK1HZ), bus.read32(CLK100HZ)]).toEqual([2, 250]);
  bus.write32(CLK1HZ, 0xffff_ffff);
  advanceTime(system, 999_999_999);
  expect(bus.read32(CLK1HZ)).toBe(0xffff_ffff);
  advanceTime(system, 1);
  expect([bus.read32(CLK1HZ), bus.read32(CLK100HZ)]).toEqual([0, 350]);
});

// As QEMU gives them when it is stepped under -icount.
it.each([
  { prescale: 3, pscntr: 2, seen: '0:1 0:0 1:3 1:2 1:1 1:0 2:3 2:2' },
  { prescale: 0, pscntr: 2, seen: '0:1 0:0 1:0 2:0 3:0 4:0 5:0 6:0' },
  { prescale: 1, pscntr: 0, seen: '1:1 1:0 2:1 2:0 3:1 3:0 4:1 4:0' },
])('counts each reload of $prescale, starting from $pscntr', ({ prescale, pscntr, seen }) => {
  const { system, bus } = startBoard();
  bus.write32(PRESCALE, prescale);
  bus.write32(PSCNTR, pscntr);
  const steps = Array.from({ length: 8 }, () => {
    advanceTime(system, TICK);
    return `${bus.read32(COUNTER)}:${bus.read32(PSCNTR)}`;
  });
  expect(steps.join(' ')).toBe(seen);
});

it('applies a new prescale only from the next reload', () => {
  const { system, bus } = startBoard();
  bus.write32(PRESCALE, 9);
  advanceTime(system, 25 * TICK);
  bus.write32(PRESCALE, 0xffff_ffff);
  expect([bus.read32(COUNTER), bus.read32(PSCNTR)]).toEqual([3, 5]);
  advanceTime(system, 6 * TICK);
  expect([bus.read32(COUNTER), bus.read32(PSCNTR)]).toEqual([4, 0xffff_ffff]);
});

it('stays exact over a year', () => {
  const { system, bus } = startBoard();
  const seconds = 365n * 86_400n;
  advanceTime(system, seconds * 1_000_000_000n);
  expect(bus.read32(COUNTER)).toBe(Number((seconds * 25_000_000n) % 2n ** 32n));
});

it('restarts its counters at reset', () => {
  const { board, system, bus } = startBoard();
  bus.write32(PRESCALE, 7);
  advanceTime(system, 1_500_000_000);
  resetMachine(board);
  advanceTime(system, 3 * TICK);
  const registers = [CLK1HZ, CLK100HZ, COUNTER, PRESCALE, PSCNTR];
  expect(registers.map((address) => bus.read32(address))).toEqual([0, 0, 3, 0, 0]);
});

it('has no debug control or switches by default', () => {
  const { bus, log } = startBoard();
  bus.write32(DBGCTRL, 5);
  expect([bus.read32(DBGCTRL), bus.read32(SWITCHES)]).toEqual([0, 0]);
  expect(log).toEqual(Array(3).fill(expect.stringMatching(/^guest-error .*: This board has no/)));
});

it('has them when its properties say so, and keeps DBGCTRL through a reset', () => {
  const { board, bus, log } = startBoard({ 'has-dbgctrl': 'on', 'has-switches': 'on' });
  bus.write32(DBGCTRL, 5);
  resetMachine(board);
  expect([bus.read32(DBGCTRL), bus.read32(SWITCHES)]).toEqual([5, 0]);
  expect(log.filter((line) => line.startsWith('guest-error'))).toEqual([]);
});

it('leaves nothing behind', () => checkType(Mps2Fpgaio));
