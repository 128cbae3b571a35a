import { getProperty, gpioOutOf, resetMachine, setProperty } from 'typeqom';
import { Tmp105 } from 'typeqom/devices';
import { checkType } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';
import { SLAVE_PROPERTIES, propertyTypesOf, startI2cBoard } from '../i2c/i2c-board';

const [TEMPERATURE, CONFIG, LOW, HIGH] = [0, 1, 2, 3];
const [SHUTDOWN, INTERRUPT_MODE, ACTIVE_HIGH, ONE_SHOT] = [0x01, 0x02, 0x04, 0x80];

function start(config = 0) {
  const { board, driver, slaves } = startI2cBoard(Tmp105, 0x48);
  const sensor = slaves[0]!;
  const transfer = (bytes: number[], readCount = 0) => driver.transfer(0x48, bytes, readCount);
  const alert = gpioOutOf(sensor);
  const alertAt = (degrees: number) => ((sensor.temperature = degrees * 1000), alert.level);
  transfer([CONFIG, config]);
  return { board, sensor, transfer, alert, alertAt };
}

it.each([
  [25_500, 0x00, [0x19, 0x80]],
  [25_125, 0x00, [0x19, 0x00]],
  [25_125, 0x60, [0x19, 0x20]],
  [-250, 0x20, [0xff, 0xc0]],
  [-128_000, 0x60, [0x80, 0x00]],
])('reads %i millidegrees under configuration %i as %j', (temperature, config, bytes) => {
  const { sensor, transfer } = start(config);
  sensor.temperature = temperature;
  expect(transfer([TEMPERATURE], 2)).toEqual(bytes);
});

it('holds a temperature in steps of 1/256 degree, and refuses one out of range', () => {
  const { sensor } = start();
  setProperty(sensor, 'temperature', -12_345);
  expectQomError(() => setProperty(sensor, 'temperature', 128_000), 'out-of-range');
  expect(getProperty(sensor, 'temperature')).toBe(-12_343);
});

it('remembers the pointer, and gives all ones past the end of a register', () => {
  const { transfer } = start();
  transfer([HIGH, 0x12, 0x34]);
  expect(transfer([], 3)).toEqual([0x12, 0x34, 0xff]);
});

it('ignores half a limit, and a write to the temperature', () => {
  const { transfer } = start();
  expect(transfer([LOW, 0x12], 2)).toEqual([0x4b, 0x00]);
  expect(transfer([TEMPERATURE, 0x12, 0x34], 2)).toEqual([0, 0]);
});

it('alerts as a comparator from the high limit until below the low one', () => {
  const degrees = [79, 80, 75, 74];
  expect(degrees.map(start(ACTIVE_HIGH).alertAt)).toEqual([false, true, true, false]);
  expect(degrees.map(start().alertAt)).toEqual([true, false, false, true]);
});

it('alerts in interrupt mode at each crossing, until a read', () => {
  const { transfer, alert, alertAt } = start(INTERRUPT_MODE | ACTIVE_HIGH);
  for (const degrees of [80, 74]) {
    expect(alertAt(degrees)).toBe(true);
    transfer([], 1);
    expect([alert.level, alertAt(degrees)]).toEqual([false, false]);
  }
});

it('compares again at each byte of a limit, as QEMU does', () => {
  const { transfer, alert } = start(ACTIVE_HIGH);
  // With the high limit under the low one, each comparison turns the alert over.
  transfer([HIGH, 0x00, 0x00]);
  expect(alert.level).toBe(true);
  transfer([HIGH, 0x00]);
  expect(alert.level).toBe(false);
});

it('compares only on request while it is shut down', () => {
  const { transfer, alert, alertAt } = start(ACTIVE_HIGH);
  transfer([CONFIG, SHUTDOWN | ACTIVE_HIGH]);
  expect(alertAt(90)).toBe(false);
  expect(transfer([CONFIG, ONE_SHOT | SHUTDOWN | ACTIVE_HIGH], 1)).toEqual([0x05]);
  expect(alert.level).toBe(true);
});

it('keeps its state when the board resets', () => {
  const { board, sensor, transfer } = start(0x60);
  sensor.temperature = 25_125;
  resetMachine(board);
  expect(transfer([TEMPERATURE], 2)).toEqual([0x19, 0x20]);
});

it("has QEMU's properties", () => {
  expect(propertyTypesOf(start().sensor)).toEqual({
    ...SLAVE_PROPERTIES,
    temperature: 'int',
    'unnamed-gpio-out[0]': 'link<irq>',
  });
});

it('leaves nothing behind', () => expect(() => checkType(Tmp105)).not.toThrow());
