import { resetMachine, startMachine } from 'typeqom';
import { checkType } from 'typeqom/testing';
import { Blinky } from '../../samples/blinky';

it('lights the lamp on every other lap, and starts again at reset', () => {
  const board = startMachine(Blinky, { warmUp: 0 });
  const lit = Array.from({ length: 8 }, () => (board.ticker.tick(), board.lamp.lit));
  expect(lit).toEqual([true, true, true, false, false, false, false, true]);
  resetMachine(board);
  expect(board.blinker).toMatchObject({ count: 0, laps: 0 });
});

it.each(['lamp', 'ticker', 'tick-bus', 'blinker', 'blinky-machine'])('%s cleans up', (type) => {
  expect(() => checkType(type)).not.toThrow();
});
