import { MemoryChardev, System, addChardev, addressSpaceOf, advanceTime, create } from 'typeqom';
import { getProperty, pathOf, resetMachine, startMachine } from 'typeqom';
import { checkType } from 'typeqom/testing';
import { Mps2An385 } from '../../../samples/mps2';
import { raisedOn, startBoard } from './start-board';

it.each([
  [0, 0x4000_4000, 0],
  [1, 0x4000_5000, 2],
  [2, 0x4000_6000, 4],
  [3, 0x4000_7000, 18],
  [4, 0x4000_9000, 20],
])('gives serial%i to its UART, which interrupts for input', (index, base, irq) => {
  const system = new System();
  const terminal = addChardev(system, `serial${index}`, create(MemoryChardev, {}, { system }));
  const board = startMachine(Mps2An385, {}, { system });
  addressSpaceOf(system).write32(base + 8, 0b1010);
  terminal.send('a');
  expect(raisedOn(board)).toEqual([irq]);
});

it("takes the watchdog's interrupt as the NMI", () => {
  const { board, system, bus, raised } = startBoard();
  bus.write32(0x4000_8000, 100);
  bus.write32(0x4000_8008, 1);
  advanceTime(system, 150 * 40);
  expect([board.armv7m.nvic.stateOf(-14).isRaised, raised()]).toEqual([true, []]);
});

it('passes the inputs of the interrupt controller through armv7m', () => {
  const { armv7m } = startBoard().board;
  expect(pathOf(armv7m.irq(31))).toBe('/machine/armv7m/nvic/unnamed-gpio-in[31]');
  expect(getProperty(armv7m, 'NMI[0]')).toBe(getProperty(armv7m.nvic, 'NMI[0]'));
});

it('keeps RAM through a reset', () => {
  const { board, bus } = startBoard();
  bus.write32(0x2000_0000, 0xcafe);
  resetMachine(board);
  expect(bus.read32(0x2040_0000)).toBe(0xcafe);
});

it.each([
  [0x4001_1004, 'cmsdk-ahb-gpio'],
  [0x4002_5000, 'pl022'],
  [0x4000_3000, 'CMSDK APB peripheral region'],
])('names what a stray read of %i hit', (address, name) => {
  const { bus, log } = startBoard();
  expect(bus.read32(address)).toBe(0);
  expect(log).toEqual([expect.stringMatching(`^unimplemented .*${name}`)]);
});

it('leaves nothing behind', () => checkType(Mps2An385));
