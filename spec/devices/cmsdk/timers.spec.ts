import { addressSpaceOf, advanceTime, Clock, nextDeadline, onTrace, resetMachine } from 'typeqom';
import { resolvePath, setClock, startMachine, systemOf, timeOf, unrealize } from 'typeqom';
import { CmsdkDualTimer, CmsdkTimer, CmsdkWatchdog } from 'typeqom/devices';
import { advanceUntil, checkType } from 'typeqom/testing';
import '../../../samples/mps2';

const TICK = 40;
const YEAR = 365n * 86_400n * 10n ** 9n;

let board, system, base, resets;
beforeEach(() => {
  board = startMachine('mps2-an385-machine');
  system = systemOf(board);
  resets = [];
  onTrace(system, 'machine-reset', () => resets.push(timeOf(system)));
});

const read = (...offsets) => offsets.map((offset) => addressSpaceOf(system).read32(base + offset));
const write = (offset, value) => addressSpaceOf(system).write32(base + offset, value);
const ticks = (count) => advanceTime(system, count * TICK);

it.each([CmsdkTimer, CmsdkDualTimer, CmsdkWatchdog])('%p leaves nothing behind', (type) =>
  checkType(type),
);

describe('the timer', () => {
  const [CTRL, VALUE, RELOAD, INTSTATUS] = [0x0, 0x4, 0x8, 0xc];
  beforeEach(() => {
    base = 0x4000_0000;
    write(RELOAD, 9);
    write(CTRL, 0b1001);
  });

  it('sets no timer while its interrupt is pending, and stays in phase', () => {
    advanceTime(system, YEAR);
    expect([read(VALUE, INTSTATUS), nextDeadline(system)]).toEqual([[9, 1], undefined]);
    write(INTSTATUS, 1);
    expect(advanceUntil(system, () => board.timer0.irq.level)).toBe(360n);
  });

  it('counts down once when RELOAD is 0', () => {
    write(RELOAD, 0);
    write(VALUE, 5);
    ticks(100);
    write(INTSTATUS, read(INTSTATUS)[0]);
    ticks(100);
    expect(read(VALUE, INTSTATUS)).toEqual([0, 0]);
  });

  it('stops and lowers its interrupt at reset', () => {
    ticks(12);
    resetMachine(board);
    ticks(12);
    expect([read(CTRL, VALUE, RELOAD), board.timer0.irq.level]).toEqual([[0, 0, 0], false]);
  });

  it('stops at unrealize', () => {
    unrealize(board.timer0);
    expect(nextDeadline(system)).toBeUndefined();
  });
});

describe('the dual timer', () => {
  const [LOAD, VALUE, CONTROL, INTCLR, RIS] = [0x0, 0x4, 0x8, 0xc, 0x10];
  beforeEach(() => void (base = 0x4000_2020));

  it.each([
    ['32 bits', 0x82, 3, 0xffff_ffff],
    ['16 bits, below an unchanged upper half', 0x80, 0x5_0003, 0x5_ffff],
  ])('wraps a free-running count in %s', (_, control, load, wrapped) => {
    write(LOAD, load);
    write(CONTROL, control);
    ticks(4.5);
    expect(read(VALUE, RIS)).toEqual([wrapped, 1]);
  });

  it('reads the old count at the exact edge of a tick, as in QEMU', () => {
    write(LOAD, 1000);
    write(CONTROL, 0xea);
    const reads = [501, 500, 1].flatMap((count) => (ticks(256 * count), read(VALUE, RIS)));
    expect(reads).toEqual([500, 0, 0, 1, 1000, 1]);
  });

  it("divides by 256, and raises only that channel's line and the combined one", () => {
    write(LOAD, 1000);
    write(CONTROL, 0xea);
    const { irq, channelIrqs } = board.dualtimer;
    expect(advanceUntil(system, () => irq.level)).toBe(BigInt(1000 * 256 * TICK));
    expect(channelIrqs.map(({ level }) => level)).toEqual([false, true]);
    expect(nextDeadline(system)).toBeUndefined();
  });

  it('fires another shot when LOAD is written', () => {
    write(LOAD, 5);
    write(CONTROL, 0xa3);
    ticks(50);
    write(INTCLR, 1);
    write(LOAD, 7);
    expect(advanceUntil(system, () => board.dualtimer.irq.level)).toBe(280n);
  });

  it('interrupts again after a reset that found it pending', () => {
    for (let round = 0; round < 2; round++) {
      write(LOAD, 5);
      write(CONTROL, 0xe2);
      expect(advanceUntil(system, () => board.dualtimer.irq.level)).toBe(200n);
      resetMachine(board);
      expect(read(VALUE, CONTROL, RIS)).toEqual([0xffff_ffff, 0x20, 0]);
    }
  });
});

describe('the watchdog', () => {
  const [LOAD, VALUE, CONTROL, INTCLR, RIS] = [0x0, 0x4, 0x8, 0xc, 0x10];
  const [LOCK, ITCR, ITOP] = [0xc00, 0xf00, 0xf04];
  beforeEach(() => {
    base = 0x4000_8000;
    write(LOAD, 100);
  });

  it('counts only while enabled, from LOAD each time', () => {
    for (const held of [100, 70]) {
      ticks(30);
      expect(read(VALUE)).toEqual([held]);
      write(CONTROL, 1);
      ticks(30);
      write(CONTROL, 0);
    }
    expect(read(VALUE)).toEqual([70]);
  });

  it('interrupts at the first zero, and resets the machine at the second', () => {
    write(CONTROL, 3);
    write(LOCK, 0);
    expect(advanceUntil(system, () => board.watchdog.irq.level)).toBe(4000n);
    advanceTime(system, YEAR);
    expect([resets, board.watchdog.irq.level]).toEqual([[8040n], false]);
    expect(read(VALUE, CONTROL, RIS, LOCK)).toEqual([0xffff_ffff, 0, 0, 0]);
  });

  it('never resets while it is fed', () => {
    write(CONTROL, 3);
    for (let round = 0; round < 5; round++) {
      ticks(200);
      write(INTCLR, 0);
    }
    expect([resets, read(VALUE, RIS)]).toEqual([[], [100, 0]]);
  });

  it('stops at the second zero, and resets once that is enabled', () => {
    write(CONTROL, 1);
    advanceTime(system, YEAR);
    expect([resets, read(VALUE)]).toEqual([[], [0]]);
    write(CONTROL, 3);
    expect(resets).toEqual([YEAR]);
  });

  it('starts again after the second zero when LOAD is written, and not when it is fed', () => {
    write(CONTROL, 1);
    ticks(300);
    write(INTCLR, 0);
    ticks(10);
    expect(read(VALUE)).toEqual([100]);
    write(LOAD, 50);
    ticks(10);
    expect(read(VALUE)).toEqual([40]);
  });

  it('follows a change of its clock', () => {
    write(CONTROL, 1);
    ticks(50);
    setClock(resolvePath(system, '/machine/SYSCLK', Clock), { period: 80 });
    expect(advanceUntil(system, () => board.watchdog.irq.level)).toBe(4000n);
  });

  it('logs and ignores every other write while locked', () => {
    const refused = [];
    onTrace(system, 'guest-error', ({ register }) => refused.push(register));
    write(CONTROL, 1);
    ticks(111);
    write(LOCK, 0);
    for (const offset of [LOAD, CONTROL, INTCLR, ITCR, ITOP]) write(offset, 0xff);
    expect(read(LOAD, VALUE, CONTROL, RIS, ITCR)).toEqual([100, 90, 1, 1, 0]);
    expect(refused).toEqual(['load', 'control', 'intClear', 'testMode', 'testOutputs']);
    write(LOCK, 0x1acc_e551);
    write(ITCR, 1);
    expect([resets, board.watchdog.irq.level]).toEqual([[], false]);
  });

  it('takes its outputs from a register in test mode', () => {
    write(ITOP, 0b10);
    expect(board.watchdog.irq.level).toBe(false);
    write(ITCR, 1);
    expect(board.watchdog.irq.level).toBe(true);
    write(ITOP, 0b01);
    expect([resets, read(ITCR)]).toEqual([[0n], [0]]);
  });
});
