import { addressSpaceOf, advanceTime, create, reset, setClock, startMachine } from 'typeqom';
import { advanceUntil, checkType, freshSystem, testBus, type TestBus } from 'typeqom/testing';
import { AlarmTimer } from './alarm-timer';
import { Board } from './board';

const [CTRL, STATUS, DELAY] = [0x0, 0x4, 0x8];
const EXPIRED = 0b10;

describe('the timer', () => {
  let timer: AlarmTimer;
  let bus: TestBus;

  beforeEach(() => {
    timer = create(AlarmTimer, {}, { system: freshSystem() });
    setClock(timer.pclk, { hz: 1_000_000 });
    bus = testBus(timer);
    bus.write32(CTRL, 1);
  });

  it('interrupts after the delay, until the flag is cleared', () => {
    bus.write32(DELAY, 50);
    advanceTime(timer, 49_999);
    expect(timer.irq.level).toBe(false);
    advanceTime(timer, 1);
    expect([timer.irq.level, bus.read32(STATUS)]).toEqual([true, EXPIRED]);
    bus.write32(STATUS, EXPIRED);
    expect(timer.irq.level).toBe(false);
  });

  it('logs a delay of 0', () => {
    bus.write32(DELAY, 0);
    expect(bus.log).toEqual([expect.stringContaining('A delay of 0')]);
  });

  it('stops at a reset', () => {
    bus.write32(DELAY, 50);
    reset(timer);
    advanceTime(timer, 1_000_000);
    expect(bus.read32(STATUS)).toBe(0);
  });

  it('leaves nothing behind', () => checkType(AlarmTimer));
});

describe('the board', () => {
  it("gets the timer's interrupt", () => {
    const system = freshSystem();
    const board = startMachine(Board, {}, { system });
    addressSpaceOf(board).write32(0x4000_0000 + CTRL, 1);
    addressSpaceOf(board).write32(0x4000_0000 + DELAY, 3);
    expect(advanceUntil(system, () => board.interrupt)).toBe(3_000n);
  });
});
