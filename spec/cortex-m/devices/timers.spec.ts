import { advanceTime, nextDeadline, resetMachine } from 'typeqom';
import { INTERRUPTS, SYS_TICK, startBare } from './board';

const [DWT_CTRL, CYCCNT, CALIBRATION] = [0xe000_1000, 0xe000_1004, 0xe000_e01c];
const SLEEP_FOR_EVER = [0xbf30, 0xe7fd];

describe('SysTick', () => {
  it("counts the CPU's clock if there is no reference clock, and says so", () => {
    const { board, bus } = startBare();
    bus.write32(SYS_TICK.reload, 99);
    bus.write32(SYS_TICK.csr, 0b001);
    advanceTime(board, 1000);
    const read = [SYS_TICK.csr, SYS_TICK.current, CALIBRATION].map((at) => bus.read32(at));
    expect(read).toEqual([0b101, 90, 0x8000_0000]);
  });

  it('wakes a sleeping CPU once in each period', () => {
    const { board, cpu, bus } = startBare({}, SLEEP_FOR_EVER);
    bus.write32(SYS_TICK.reload, 9_999_999);
    bus.write32(SYS_TICK.csr, 0b111);
    advanceTime(board, 3600.5e9);
    expect([bus.read32(INTERRUPTS), cpu.state]).toEqual([3600, 'asleep']);
  });

  it('sets no timer while its flag is up and unread, and flags the next zero after a read', () => {
    const { board, bus } = startBare();
    bus.write32(SYS_TICK.reload, 9);
    bus.write32(SYS_TICK.csr, 0b101);
    advanceTime(board, 1500);
    expect(nextDeadline(board)).toBeUndefined();
    const flags = [0, 499, 1].map((step) => {
      advanceTime(board, step);
      return bus.read32(SYS_TICK.csr) >>> 16;
    });
    expect(flags).toEqual([1, 0, 1]);
  });
});

describe('the cycle counter', () => {
  it('counts while it is enabled, wraps, and is cleared by a reset', () => {
    const { board, bus } = startBare();
    bus.write32(CYCCNT, 0xffff_fffe);
    const counts = [0, 1, 0].map((enable) => {
      bus.write32(DWT_CTRL, enable);
      advanceTime(board, 1000);
      return bus.read32(CYCCNT);
    });
    resetMachine(board);
    expect([...counts, bus.read32(CYCCNT)]).toEqual([0xffff_fffe, 8, 8, 0]);
  });

  it('is absent from ARMv6-M', () => {
    const { board, bus } = startBare({ 'cpu-type': 'cortex-m0' });
    bus.write32(DWT_CTRL, 1);
    advanceTime(board, 1000);
    expect(bus.read32(CYCCNT)).toBe(0);
  });
});
