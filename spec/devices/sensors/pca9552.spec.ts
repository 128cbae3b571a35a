import { getProperty, gpioOutOf, parseProperty, resetMachine, setProperty } from 'typeqom';
import { Pca9552 } from 'typeqom/devices';
import { checkType } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';
import { SLAVE_PROPERTIES, propertyTypesOf, startI2cBoard } from '../i2c/i2c-board';

const [INPUT0, LS0, LS3, AUTO_INCREMENT] = [0, 6, 9, 0x10];
const RESET_VALUES = [0x00, 0x00, 0xff, 0x80, 0xff, 0x80, 0x55, 0x55, 0x55, 0x55];
const LEDS = [...Array(16).keys()];

function start() {
  const { board, driver, slaves, guestErrors } = startI2cBoard(Pca9552, 0x60);
  const chip = slaves[0]!;
  const transfer = (bytes: number[], readCount = 0) => driver.transfer(0x60, bytes, readCount);
  const highPins = () => LEDS.filter((led) => gpioOutOf(chip, led).level);
  return { board, chip, transfer, highPins, guestErrors };
}

it('steps through its registers only if asked to, and wraps after the last', () => {
  const { transfer } = start();
  expect(transfer([AUTO_INCREMENT], 13)).toEqual([...RESET_VALUES, 0x00, 0x00, 0xff]);
  expect(transfer([LS3], 2)).toEqual([0x55, 0x55]);
});

it('shows an LED that is on in its pin, its input bit and its property', () => {
  const { chip, transfer, highPins } = start();
  transfer([LS3, 0x15]);
  expect(highPins()).toEqual([15]);
  expect(transfer([AUTO_INCREMENT | INPUT0], 2)).toEqual([0x00, 0x80]);
  expect(getProperty(chip, 'led15')).toBe('on');
});

it('sets a selector through its property, and keeps the level of an LED that blinks', () => {
  const { chip, transfer, highPins } = start();
  setProperty(chip, 'led1', 'on');
  parseProperty(chip, 'led1', 'pwm1');
  expect(transfer([LS0], 1)).toEqual([0x5d]);
  expect(highPins()).toEqual([1]);
  expectQomError(() => setProperty(chip, 'led1', 'dim'), 'invalid-value');
});

it('ignores a write to its inputs', () => {
  expect(start().transfer([INPUT0, 0xff], 1)).toEqual([0]);
});

it('logs a register that does not exist, which reads as all ones', () => {
  const { transfer, guestErrors } = start();
  expect(transfer([0x0a], 1)).toEqual([0xff]);
  expect(guestErrors).toEqual([expect.stringContaining('register 10')]);
});

it('turns every LED off at reset, and selects no register', () => {
  const { board, transfer, highPins } = start();
  transfer([AUTO_INCREMENT | 2, ...Array(8).fill(0)]);
  expect(highPins()).toEqual(LEDS);
  resetMachine(board);
  expect(highPins()).toEqual([]);
  expect(transfer([], 1)).toEqual([0xff]);
  expect(transfer([AUTO_INCREMENT], 10)).toEqual(RESET_VALUES);
});

it("has QEMU's properties", () => {
  expect(propertyTypesOf(start().chip)).toEqual({
    ...SLAVE_PROPERTIES,
    description: 'str',
    ...Object.fromEntries(LEDS.map((led) => [`led${led}`, 'bool'])),
    ...Object.fromEntries(LEDS.map((led) => [`unnamed-gpio-out[${led}]`, 'link<irq>'])),
  });
});

it('leaves nothing behind', () => expect(() => checkType(Pca9552)).not.toThrow());
