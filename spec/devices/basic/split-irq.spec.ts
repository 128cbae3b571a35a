import { create, gpioInOf, gpioOutOf, realize, setIrq } from 'typeqom';
import { SplitIrq } from 'typeqom/devices';
import { checkType, freshSystem } from 'typeqom/testing';

beforeEach(() => void freshSystem());

it('copies its input to every output, even if that rose before realize', () => {
  const splitter = create(SplitIrq, { numLines: 3 });
  const levels = () => [0, 1, 2].map((index) => gpioOutOf(splitter, index).level);
  setIrq(gpioInOf(splitter), true);
  realize(splitter);
  expect(levels()).toEqual([true, true, true]);
  setIrq(gpioInOf(splitter), false);
  expect(levels()).toEqual([false, false, false]);
});

it.each([0, 17])('refuses %i lines', (numLines) => {
  expect(() => create(SplitIrq, { numLines })).toThrow('num-lines');
});

it('leaves nothing behind', () => checkType(SplitIrq));
