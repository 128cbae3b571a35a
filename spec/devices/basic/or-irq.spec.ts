import { create, gpioInOf, realize, reset, setIrq } from 'typeqom';
import { OrIrq } from 'typeqom/devices';
import { checkType, freshSystem, watchLine } from 'typeqom/testing';

it('is high while any input is, even through a reset', () => {
  freshSystem();
  const gate = create(OrIrq, { numLines: 48 });
  realize(gate);
  const levels = watchLine(gate.output);
  const drive = (index: number, level: boolean) => setIrq(gpioInOf(gate, index), level);
  drive(0, true);
  drive(47, true);
  drive(47, true);
  drive(0, false);
  reset(gate);
  expect(levels).toEqual([true]);
  drive(47, false);
  expect(levels).toEqual([true, false]);
});

it('leaves nothing behind', () => checkType(OrIrq));
