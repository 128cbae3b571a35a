import { qomType } from 'typeqom';
import { I2cBus, I2cSlave, type I2cDirection, VersatileI2c } from 'typeqom/devices';
import { checkType } from 'typeqom/testing';
import { BASE, propertyTypesOf, startI2cBoard } from './i2c-board';

const REFUSED = 0xee;

@qomType('i2c-recorder')
class Recorder extends I2cSlave {
  readonly seen: (string | number)[] = [];
  private next = 0xa0;

  override start(direction: I2cDirection): void {
    this.seen.push(direction);
  }
  write(byte: number): boolean {
    this.seen.push(byte);
    return byte !== REFUSED;
  }
  read(): number {
    return this.next++;
  }
  override stop(): void {
    this.seen.push('stop');
  }
}

const seenBy = (slaves: Recorder[]) => slaves.map(({ seen }) => seen);

it('carries a write, a repeated start and a read to the addressed slave alone', () => {
  const { driver, slaves } = startI2cBoard(Recorder, 0x10, 0x11);
  expect(driver.transfer(0x10, [0x81, 0x7e], 2)).toEqual([0xa0, 0xa1]);
  expect(seenBy(slaves)).toEqual([['write', 0x81, 0x7e, 'read', 'stop'], []]);
});

it('takes no more bytes from a slave than the controller asks for', () => {
  const { driver } = startI2cBoard(Recorder, 0x10);
  expect([driver.transfer(0x10, [], 1), driver.transfer(0x10, [], 1)]).toEqual([[0xa0], [0xa1]]);
});

it('does not acknowledge an address that no slave has', () => {
  const { driver } = startI2cBoard(Recorder, 0x10);
  expect(driver.transfer(0x11, [])).toBeUndefined();
  expect(driver.transfer(0x10, [])).toEqual([]);
});

it('ends a transfer at a byte that the slave refuses', () => {
  const { driver, slaves } = startI2cBoard(Recorder, 0x10);
  expect(driver.transfer(0x10, [1, REFUSED, 2])).toBeUndefined();
  expect(seenBy(slaves)).toEqual([['write', 1, REFUSED, 'stop']]);
});

it('lets the newest of two slaves with one address answer', () => {
  const { driver, slaves } = startI2cBoard(Recorder, 0x10, 0x10);
  driver.transfer(0x10, [1]);
  expect(seenBy(slaves)).toEqual([[], ['write', 1, 'stop']]);
});

it('gives a general call to every slave, and lets none reply', () => {
  const { driver, slaves } = startI2cBoard(Recorder, 0x10, 0x11);
  expect(driver.transfer(0, [6], 1)).toEqual([0xff]);
  expect(seenBy(slaves)).toEqual(Array(2).fill(['write', 6, 'read', 'stop']));
});

it('keeps a slave selected if a stop cuts the next address short, as QEMU does', () => {
  const { board, driver, memory, slaves } = startI2cBoard(Recorder, 0x10);
  board.controller.i2c.start(0x10, 'write');
  memory.write32(BASE, 0b11);
  memory.write32(BASE + 4, 0b10);
  memory.write32(BASE, 0b10);
  expect(driver.transfer(0x33, [1])).toEqual([]);
  expect(seenBy(slaves)).toEqual([['write', 'write', 1, 'stop']]);
});

it('logs an offset with no register, which reads as all ones', () => {
  const { memory, guestErrors } = startI2cBoard(Recorder);
  expect(memory.read32(BASE + 4)).toBe(0xffff_ffff);
  memory.write32(BASE + 8, 3);
  expect(memory.read32(BASE)).toBe(0);
  expect(guestErrors).toEqual([expect.stringContaining('0x4'), expect.stringContaining('0x8')]);
});

it("has QEMU's properties", () => {
  expect(propertyTypesOf(startI2cBoard(Recorder).board.controller)).toEqual({
    type: 'string',
    parent_bus: 'link<bus>',
    realized: 'bool',
    hotplugged: 'bool',
    hotpluggable: 'bool',
    i2c: 'child<i2c-bus>',
    'arm_sbcon_i2c[0]': 'child<memory-region>',
  });
});

it.each([VersatileI2c, I2cBus])('%p leaves nothing behind', (type) => {
  expect(() => checkType(type)).not.toThrow();
});
