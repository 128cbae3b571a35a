import { resetMachine } from 'typeqom';
import { Mps2Scc } from 'typeqom/devices';
import { checkType } from 'typeqom/testing';
import { startBoard } from '../../samples/mps2/start-board';

const BASE = 0x4002_f000;
const [CFG0, CFG1, CFG4, AID, ID] = [BASE, BASE + 4, BASE + 0x10, BASE + 0xff8, BASE + 0xffc];
const [RETURN, OUT, CTRL, STAT] = [BASE + 0xa0, BASE + 0xa4, BASE + 0xa8, BASE + 0xac];
const READ_OSCILLATOR = 0x8010_0000;
const WRITE_OSCILLATOR = 0xc010_0000;

it('identifies the board', () => {
  const { bus } = startBoard();
  expect([CFG4, AID, ID].map((at) => bus.read32(at))).toEqual([2, 0x20_0008, 0x4104_3850]);
});

it('drives the remap line and eight LEDs', () => {
  const { board, bus } = startBoard();
  bus.write32(CFG0, 1);
  bus.write32(CFG1, 0x183);
  expect(board.scc.remap.level).toBe(true);
  expect(board.scc.leds.map((led) => Number(led.lit))).toEqual([1, 1, 0, 0, 0, 0, 0, 1]);
});

it("keeps an oscillator's new rate until reset", () => {
  const { board, bus } = startBoard();
  const rate = () => {
    bus.write32(CTRL, READ_OSCILLATOR + 1);
    return bus.read32(RETURN);
  };
  bus.write32(OUT, 1000);
  bus.write32(CTRL, WRITE_OSCILLATOR + 1);
  expect([rate(), bus.read32(STAT)]).toEqual([1000, 0b01]);
  resetMachine(board);
  expect(rate()).toBe(24_576_000);
});

it('fails a transfer to a device that is not there', () => {
  const { bus, log } = startBoard();
  bus.write32(CTRL, READ_OSCILLATOR + 3);
  expect([bus.read32(STAT), log]).toEqual([
    0b11,
    ['guest-error /machine/scc cfgCtrl: Function 1 has no device 3.'],
  ]);
});

it('leaves nothing behind', () => checkType(Mps2Scc));
