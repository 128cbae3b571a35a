import { busOf, create, qomType, realize, unparent } from 'typeqom';
import { I2cBus, I2cSlave, Led, Tmp105 } from 'typeqom/devices';
import { freshSystem, testI2c } from 'typeqom/testing';

@qomType('two-address-chip')
class Chip extends I2cSlave {
  readonly seen: unknown[] = [];

  override answersTo(address: number) {
    return (address & ~1) === this.address;
  }
  override start(direction: string, address: number) {
    this.seen.push(`${direction} ${address}`);
  }
  write(byte: number) {
    this.seen.push(byte);
    return byte !== 0xee;
  }
  read() {
    return 7;
  }
  override stop() {
    this.seen.push('stop');
  }
}

function start() {
  freshSystem();
  const chip = create(Chip, { address: 8 });
  return { chip, i2c: testI2c(chip), bus: busOf(chip, I2cBus)! };
}

it('repeats the start between a command and its reply', () => {
  const { chip, i2c } = start();
  expect(i2c.read(9, 2, [1])).toEqual([7, 7]);
  expect(chip.seen).toEqual(['write 9', 1, 'read 9', 'stop']);
});

it('throws for what is not acknowledged, and leaves the bus idle', () => {
  const { chip, i2c } = start();
  expect(() => i2c.write(8, [1, 0xee, 2])).toThrow('byte 1 of the write, 0xee');
  expect(chip.seen).toEqual(['write 8', 1, 0xee, 'stop']);
  expect(() => i2c.read(10, 1)).toThrow('address 0xa');
  expect([8, 9, 10].map(i2c.probe)).toEqual([true, true, false]);
});

it('reaches every chip of a bus', () => {
  const { bus } = start();
  realize(create(Tmp105, { address: 0x48, temperature: 25_000 }), bus);
  expect(testI2c(bus).read(0x48, 2, [0])).toEqual([25, 0]);
});

it('refuses an 8-bit address, a bad byte or count, and a device that is not on I2C', () => {
  const { i2c } = start();
  expect(() => i2c.probe(0xa0)).toThrow('read/write bit');
  expect(() => i2c.write(8, [256])).toThrow('0 to 255');
  expect(() => i2c.read(8, -1)).toThrow('number of bytes');
  expect(() => testI2c(create(Led))).toThrow('takes an I2cSlave');
});

it('has a bus that forgets a chip which leaves in the middle of a transfer', () => {
  const { chip, bus } = start();
  bus.start(8, 'read');
  unparent(chip);
  expect([bus.read(), bus.write(1)]).toEqual([0xff, false]);
});
