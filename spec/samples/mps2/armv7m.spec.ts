import { advanceTime } from 'typeqom';
import { startBoard } from './start-board';

const [CSR, RELOAD, CURRENT] = [0xe000_e010, 0xe000_e014, 0xe000_e018];

it('shows a bit of SRAM as a word of the bit-band alias', () => {
  const { bus } = startBoard();
  bus.write32(0x2200_0000 + 32 * 5 + 4 * 2, 1);
  expect([bus.read32(0x2000_0004), bus.read8(0x2200_00a8)]).toEqual([0x400, 1]);
});

it.each([
  ['the CPU clock', 0b111, 40],
  ['the reference clock', 0b011, 1000],
])('counts SysTick down on %s, and flags zero until that is read', (_, csr, tick) => {
  const { board, system, bus } = startBoard();
  bus.write32(RELOAD, 99);
  bus.write32(CSR, csr);
  advanceTime(system, 10 * tick);
  expect([bus.read32(CURRENT), board.armv7m.nvic.stateOf(-1).isPending]).toEqual([90, false]);
  advanceTime(system, 90 * tick);
  expect([bus.read32(CSR), bus.read32(CSR)]).toEqual([0x1_0000 | csr, csr]);
  expect(board.armv7m.nvic.stateOf(-1).isPending).toBe(true);
});
