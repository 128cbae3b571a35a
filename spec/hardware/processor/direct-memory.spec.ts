import { DirectMemory, addAliasRegion, addRam, addRom, addressSpaceOf } from 'typeqom';
import { loadSnapshot, mapRegion, saveSnapshot, setRegionEnabled, unrealize } from 'typeqom';
import { startCpu } from './script-cpu';

const { pageSize } = DirectMemory;

function setUp() {
  const { machine, cpu } = startCpu();
  const ram = addRam(machine, 'ram', 2 * pageSize);
  mapRegion(ram, 0x10_0000);
  mapRegion(addAliasRegion(machine, 'part', ram, 0x100, 0x200), 0x20_0000);
  mapRegion(addRom(machine, 'rom', Uint8Array.of(7)), 0);
  const bus = addressSpaceOf(machine);
  const [onMapChange, onWrite] = [jest.fn(), jest.fn()];
  const memory = new DirectMemory(cpu, bus, { onMapChange, onWrite });
  const { page } = memory.windowAt(0x10_0000)!;
  return { machine, cpu, ram, bus, memory, page, onMapChange, onWrite };
}

it('gives the same page through an alias, in a window that the alias limits', () => {
  const { memory, page } = setUp();
  const window = memory.windowAt(0x20_0010)!;
  expect([window.start, window.end, window.offset]).toEqual([0x20_0000, 0x20_0200, 0x100]);
  expect(window.page).toBe(page);
  expect([page.isRom, memory.windowAt(0)!.page.isRom]).toEqual([false, true]);
  expect(memory.windowAt(0x30_0000)).toBeUndefined();
});

it('shares lent storage with the address space, until the owner is unrealized', () => {
  const { cpu, bus, page } = setUp();
  const storage = new Uint8Array(pageSize).fill(9);
  bus.write8(0x10_0001, 1);
  page.moveTo(storage);
  storage[2] = 2;
  bus.write8(0x10_0003, 3);
  expect([bus.read32(0x10_0000), storage[3]]).toEqual([0x0302_0100, 3]);
  unrealize(cpu);
  storage.fill(0);
  expect(bus.read32(0x10_0000)).toBe(0x0302_0100);
});

it('lends a page to one processor at a time, and only into storage that fits', () => {
  const { machine, bus, page } = setUp();
  const rival = new DirectMemory(machine.second, bus, { onMapChange() {} }).windowAt(0x10_0000)!;
  expect(page.moveTo(new Uint8Array(pageSize))).toBe(true);
  expect(rival.page.moveTo(new Uint8Array(pageSize))).toBe(false);
  expect(() => page.moveTo(new Uint8Array(16))).toThrow(/0x4000 bytes/);
});

it('tells of writes to a watched page, by a value, a block or a snapshot', () => {
  const { machine, bus, page, onWrite } = setUp();
  const saved = saveSnapshot(machine);
  page.isWatched = true;
  bus.write16(0x20_0002, 1);
  bus.write(0x10_0000 + pageSize - 1, Uint8Array.of(1, 2));
  loadSnapshot(machine, saved);
  page.isWatched = false;
  bus.write8(0x10_0000, 1);
  expect(onWrite.mock.calls.map(([, ...range]) => range)).toEqual([
    [0x102, 0x104],
    [pageSize - 1, pageSize],
    [0, pageSize],
  ]);
});

it('tells of a change of the map', () => {
  const { ram, memory, onMapChange } = setUp();
  setRegionEnabled(ram, false);
  expect(onMapChange).toHaveBeenCalled();
  expect(memory.windowAt(0x10_0000)).toBeUndefined();
});
