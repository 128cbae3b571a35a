import { addDevice, addressSpaceOf, removeDevice, startMachine } from 'typeqom';
import { checkType } from 'typeqom/testing';
import { Rack } from '../../samples/hotplug';
import { MemoryCard } from '../../samples/hotplug/memory-card';

const [PRESENT, CHANGED] = [0x4000_0000, 0x4000_0004];

it('gives a card the first free slot, and refuses a taken one', () => {
  const rack = startMachine(Rack);
  const add = (slot = -1) => addDevice(rack, MemoryCard, { slot }).slot;
  expect([add(1), add(), add()]).toEqual([1, 0, 2]);
  expect(() => add(2)).toThrow(/Slot 2 is taken/);
  expect(addressSpaceOf(rack).read32(PRESENT)).toBe(0b111);
});

it("takes a card's RAM away with it, and tells the guest", () => {
  const rack = startMachine(Rack);
  const bus = addressSpaceOf(rack);
  const card = addDevice(rack, MemoryCard, { slot: 1 });
  bus.write32(0x8100_0000, 7);
  bus.write32(CHANGED, 0xff);
  const state = () => [0x8100_0000, PRESENT, CHANGED].map((address) => bus.read32(address));
  expect(state()).toEqual([7, 0b10, 0]);
  removeDevice(card);
  expect(state()).toEqual([0, 0, 0b10]);
});

it('leaves nothing behind', () => checkType(Rack));
