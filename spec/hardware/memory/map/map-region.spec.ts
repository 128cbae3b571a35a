import { AddressSpace, MemoryRegion, addAliasRegion, addContainerRegion, addRam } from 'typeqom';
import { childrenOf, create, getProperty, listProperties, mapRegion, pathOf } from 'typeqom';
import { setRegionEnabled, unmapRegion, unparent } from 'typeqom';
import { checkType } from 'typeqom/testing';
import { expectQomError } from '../../../support/errors';
import { layoutOf, world } from '../fixtures';

let owner, bus;
beforeEach(() => void ({ owner, bus } = world()));
const ram = (name, size = 16) => addRam(owner, name, size);
function mapped(address, region, priority?) {
  mapRegion(region, address, { into: bus, priority });
  return region;
}

describe('a region', () => {
  it("is a numbered child of its owner, with QEMU's properties", () => {
    ram('bank');
    const region = mapped(32, ram('bank'), -3);
    expect(pathOf(region)).toBe('/objects/dev/bank[1]');
    expect(listProperties(region).map(({ name, type }) => `${name} ${type}`)).toEqual([
      'type string',
      'container link<memory-region>',
      'addr uint64',
      'size uint64',
      'priority uint32',
    ]);
    const values = ['addr', 'size', 'priority'].map((name) => getProperty(region, name));
    expect(values).toEqual([32n, 16n, -3]);
    expect(getProperty(region, 'container')).toBe(bus.root);
    expect(getProperty(bus.root, 'size')).toBe(2n ** 64n - 1n);
  });

  it('may have any text as its name', () => {
    const region = ram('I/O [*]');
    expect(region.name).toBe('I/O [*]');
    expect(pathOf(region)).toBe(String.raw`/objects/dev/I\x2fO \x5b*\x5d[0]`);
  });

  it('passes checkType', () => checkType(MemoryRegion));

  it.each([
    [() => ram('a', 0), 'out-of-range', 'from 1 to'],
    [() => ram('a', 2n ** 54n), 'out-of-range', '0x20000000000000'],
    [() => ram('a', '4K'), 'invalid-argument', "'4K'"],
    [() => ram(''), 'invalid-name', 'region'],
    [
      () => addAliasRegion(owner, 'a', addRam(bus.root, 'b', 8), 4, 5),
      'out-of-range',
      'to 4, not 5',
    ],
  ])('is not made by %s', (step, code, text) => {
    expectQomError(step, code, text);
    expect(childrenOf(owner)).toEqual([]);
  });
});

describe('the map', () => {
  it('shows the highest priority, and among equals the newest', () => {
    mapped(4, ram('high', 2), 1);
    mapped(0, ram('old'));
    mapped(2, ram('new', 6), 0);
    expect(layoutOf(bus)).toEqual([
      '0+2 old@0',
      '2+2 new@0',
      '4+2 high@0',
      '6+2 new@4',
      '8+8 old@8',
    ]);
  });

  it('compares priorities only within a container, whose gaps are clear', () => {
    const box = mapped(0, addContainerRegion(owner, 'box', 16), 2);
    mapRegion(ram('inner', 4), 4, { into: box, priority: -9 });
    mapped(0, ram('under', 12), 1);
    expect(layoutOf(bus)).toEqual(['0+4 under@0', '4+4 inner@0', '8+4 under@8']);
  });

  it('follows each change, through an alias too', () => {
    const box = addContainerRegion(owner, 'box', 32);
    const bank = ram('bank');
    mapped(100, addAliasRegion(owner, 'window', box, 8));
    expect(bus.read8(100)).toBe(0);
    mapRegion(bank, 0, { into: box });
    bus.write8(100, 7);
    expect(new AddressSpace(bank).read8(8)).toBe(7);
    setRegionEnabled(bank, false);
    expect(bus.read8(100)).toBe(0);
    setRegionEnabled(bank, true);
    expect(bus.read8(100)).toBe(7);
    unmapRegion(bank);
    expect([bus.read8(100), bank.address]).toEqual([0, undefined]);
    mapRegion(bank, 4, { into: box });
    expect([bus.read8(104), bank.address]).toEqual([7, 4n]);
  });

  it('loses a region that is finalized, and what its aliases showed', () => {
    const bank = mapped(0, ram('bank'));
    mapped(16, addAliasRegion(owner, 'mirror', bank));
    const direct = new AddressSpace(bank);
    direct.write8(0, bus.read8(16));
    unparent(bank);
    expect(layoutOf(bus)).toEqual([]);
    expectQomError(() => direct.read8(0), 'finalized');
  });

  it('frees the subregions of a finalized container', () => {
    const [box, bank] = [addContainerRegion(owner, 'box', 16), ram('bank')];
    mapRegion(bank, 0, { into: box });
    unparent(box);
    mapped(0, bank);
    expect(layoutOf(bus)).toEqual(['0+16 bank@0']);
  });
});

describe('mapRegion', () => {
  it("maps in the memory of the region's own system by default", () => {
    const region = ram('a');
    world();
    mapRegion(region, 32);
    expect(layoutOf(bus)).toEqual(['32+16 a@0']);
  });

  it('refuses an overlap that no priority asks for, and changes nothing', () => {
    for (const address of [48, 16, 32]) mapped(address, ram(`at${address}`));
    const late = ram('late');
    expectQomError(
      () => mapped(1, late),
      'region-overlap',
      "'at16' of /objects/dev is at 0x10-0x1f",
    );
    expectQomError(() => mapped(63, late), 'region-overlap', 'at48', 'priority');
    mapped(0, late);
    expect(bus.map()).toHaveLength(4);
  });

  it('tracks thousands of regions, mapped and unmapped in any order', () => {
    const slots = Array.from({ length: 2003 }, (_, index) => (index * 787) % 2003);
    const isFreed = (slot) => slot < 700 || slot % 2 === 0;
    const regions = slots.map((slot) => mapped(slot * 16, ram('bank')));
    for (const [index, slot] of slots.entries()) if (isFreed(slot)) unmapRegion(regions[index]);
    for (const slot of slots) {
      const step = () => mapped(slot * 16 + 15, ram('probe', 1));
      if (isFreed(slot)) step();
      else expectQomError(step, 'region-overlap');
    }
    expect(bus.map()).toHaveLength(2003);
  });

  it('mirrors one part of a container in another, and follows later changes', () => {
    mapped(32, addAliasRegion(owner, 'mirror', bus.root, 16, 16));
    mapped(48, addAliasRegion(owner, 'again', bus.root, 32, 16));
    const region = mapped(16, ram('a'));
    expect(layoutOf(bus)).toEqual(['16+16 a@0', '32+16 a@0', '48+16 a@0']);
    unmapRegion(region);
    expect(layoutOf(bus)).toEqual([]);
  });

  it('maps a container whose alias shows another part of it through the outer one', () => {
    const soc = addContainerRegion(owner, 'soc', 32);
    mapRegion(ram('a'), 16, { into: soc });
    mapRegion(addAliasRegion(owner, 'boot', bus.root, 80, 16), 0, { into: soc });
    expectQomError(() => mapped(80, soc), 'cycle');
    mapped(64, soc);
    expect(layoutOf(bus)).toEqual(['64+16 a@0', '80+16 a@0']);
  });

  it('refuses aliases that show each other, even if one is disabled', () => {
    setRegionEnabled(mapped(0, addAliasRegion(owner, 'up', bus.root, 16, 16)), false);
    expectQomError(() => mapped(16, addAliasRegion(owner, 'down', bus.root, 0, 16)), 'cycle');
  });

  it('refuses a container that would contain itself, through an alias too', () => {
    const box = addContainerRegion(owner, 'box', 16);
    expectQomError(() => mapRegion(box, 0, { into: box }), 'cycle');
    expectQomError(
      () => mapRegion(addAliasRegion(owner, 'view', box, 8), 4, { into: box }),
      'cycle',
    );
  });

  it.each([
    [() => mapped(64, mapped(0, ram('a'))), 'already-mapped', 'addAliasRegion'],
    [() => mapped(2n ** 64n - 15n, ram('a')), 'out-of-range', 'has only'],
    [() => mapped(0, ram('a'), 0.5), 'invalid-argument', 'priority'],
    [() => mapped(0, create(MemoryRegion)), 'invalid-argument', 'addRam'],
    [() => mapped(0, owner), 'bad-cast', 'memory-region'],
    [
      () => mapRegion(ram('c'), 0, { into: addAliasRegion(owner, 'a', ram('b')) }),
      'invalid-argument',
      'alias',
    ],
    [
      () => mapRegion(addRam(world().owner, 'b', 1), 0, { into: ram('a') }),
      'wrong-system',
      'another system',
    ],
    [() => mapped(0, addRam(world().owner, 'b', 1)), 'wrong-system', 'another system'],
    [() => setRegionEnabled(ram('a'), 0), 'invalid-argument', 'true or false'],
  ])('and its kin refuse %s', (step, code, text) => void expectQomError(step, code, text));
});
