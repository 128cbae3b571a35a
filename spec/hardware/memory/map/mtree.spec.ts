import { AddressSpace, addAliasRegion, addContainerRegion, addRam, addRom } from 'typeqom';
import { addUnimplemented, mapRegion, setRegionEnabled } from 'typeqom';
import { formatMemoryMap } from '../../../../lib/hardware/memory/map/mtree';
import { world } from '../fixtures';

it("lays the map out as QEMU's info mtree does", () => {
  const { system, owner, bus } = world();
  const [ram, hidden] = [addRam(owner, 'ram', 0x100), addRam(owner, 'hidden', 1)];
  const soc = addContainerRegion(owner, 'soc', 0x100);
  mapRegion(addAliasRegion(owner, 'mirror', ram, 0x80), 0x2000, { into: bus });
  mapRegion(ram, 0x1000, { into: bus });
  mapRegion(addUnimplemented(owner, 'RESERVED 1', 0x1000), 0x1000, { into: bus });
  mapRegion(soc, 0x3000, { into: bus });
  mapRegion(addRom(owner, 'boot', 0x10), 0x10, { into: soc });
  mapRegion(hidden, 0, { into: bus });
  setRegionEnabled(hidden, false);
  new AddressSpace(soc, { name: 'dma' });
  new AddressSpace(ram);
  expect(formatMemoryMap(system).join('\n')).toBe(`address-space: memory
  0000000000000000-ffffffffffffffff (prio 0, i/o): system
    0000000000001000-00000000000010ff (prio 0, ram): ram
    0000000000001000-0000000000001fff (prio -1000, i/o): RESERVED 1
    0000000000002000-000000000000207f (prio 0, ram): alias mirror @ram 0000000000000080-00000000000000ff
    0000000000003000-00000000000030ff (prio 0, i/o): soc
      0000000000003010-000000000000301f (prio 0, rom): boot

address-space: dma
  0000000000000000-00000000000000ff (prio 0, i/o): soc
    0000000000000010-000000000000001f (prio 0, rom): boot

memory-region: ram
  0000000000001000-00000000000010ff (prio 0, ram): ram
`);
});
