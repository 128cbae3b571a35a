import { create, realize } from 'typeqom';
import { UnimplementedDevice } from 'typeqom/devices';
import { freshSystem, testBus } from 'typeqom/testing';

beforeEach(() => void freshSystem());

it('reads as zero, and logs each access under its name', () => {
  const bus = testBus(create(UnimplementedDevice, { name: 'adc', size: 16n }));
  bus.write32(4, 7);
  expect(bus.read32(4)).toBe(0);
  expect(bus.log).toEqual(Array(2).fill(expect.stringContaining("in 'adc'")));
});

it('needs a name and a size', () => {
  expect(() => realize(create(UnimplementedDevice, { size: 16n }))).toThrow('a name');
  expect(() => realize(create(UnimplementedDevice, { name: 'adc' }))).toThrow('a size');
});
