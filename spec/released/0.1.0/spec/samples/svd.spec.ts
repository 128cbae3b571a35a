import { addressSpaceOf, advanceTime, resetMachine, startMachine } from 'typeqom';
import { checkType, watchGpioIn } from 'typeqom/testing';
import { WrenBoard } from '../../samples/svd';

const [CTRL, LOAD, COUNT, STATUS] = [0x4000_1000, 0x4000_1004, 0x4000_1008, 0x4000_100c];

function boot() {
  const board = startMachine(WrenBoard);
  const wait = (microseconds: number) => advanceTime(board, microseconds * 1000);
  return { board, bus: addressSpaceOf(board), wait };
}

it('counts down, and holds its interrupt until the status is cleared', () => {
  const { board, bus, wait } = boot();
  const raised = new Set<number>();
  watchGpioIn(board.interrupts, (level, n) => void (level ? raised.add(n) : raised.delete(n)));
  bus.write32(CTRL, 0x3);
  wait(400);
  expect([bus.read16(COUNT), ...raised]).toEqual([600]);
  wait(600);
  expect([bus.read32(CTRL), bus.read32(STATUS), ...raised]).toEqual([0x2, 1, 3]);
  bus.write32(STATUS, 1);
  expect([bus.read32(STATUS), ...raised]).toEqual([0]);
});

it('runs on in periodic mode, until a reset', () => {
  const { board, bus, wait } = boot();
  bus.write16(LOAD, 10);
  bus.write32(CTRL, 0x13);
  wait(23);
  expect([bus.read16(COUNT), board.interrupts.lines[3]?.level]).toEqual([7, true]);
  resetMachine(board);
  wait(100);
  expect([bus.read16(LOAD), bus.read32(STATUS)]).toEqual([1000, 0]);
  expect(board.interrupts.lines[3]?.level).toBe(false);
});

it.each(['running-timer', 'wren-port', 'wren-board-machine'])('%s cleans up', (type) => {
  expect(() => checkType(type)).not.toThrow();
});
