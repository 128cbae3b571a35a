import { AddressSpace, BusMaster, Drive, MemoryDrive, addRam, create, mmioOf } from 'typeqom';
import { loadSnapshot, mapDevice, mapRegion, saveSnapshot, setRegionEnabled } from 'typeqom';
import { unmapRegion, unrealize } from 'typeqom';
import { regionStateOf } from '../../../lib/hardware/memory/region/memory-region';
import { decodeSnapshot, encodeSnapshot } from '../../../lib/snapshot/format/format';
import { Chip, Descriptor, RAM, SLOW, restored, rig, start } from './stored-board';

describe('registers in a snapshot', () => {
  it('come back in any form, without a hook, a getter or a setter running', () => {
    const offsets = [0, 0x0c, 0x10, 0x18, 0x20, 0x48];
    const { board, memory } = restored(({ memory }) => {
      for (const offset of offsets) memory.write32(offset, 0xf000_0030);
    });
    expect(rig.calls).toEqual([]);
    expect(offsets.map((offset) => memory.read32(offset))).toEqual([
      0x30, 0xf000_0000, 0xf000_0030, 0x30, 0xf000_0030, 0x30,
    ]);
    expect(board.chip.channels.map(({ transfers }) => transfers)).toEqual([0, 1]);
    expect(board.chip.channels[1].owner).toBe(board.chip);
  });

  it('stay locked if they are write-once and were written, even with zero', () => {
    const { memory } = restored(({ memory }) => [4, 0x4c].forEach((at) => memory.write32(at, 0)));
    const offsets = [4, 0x44, 0x4c];
    for (const offset of offsets) memory.write32(offset, 9);
    expect(offsets.map((offset) => memory.read32(offset))).toEqual([0, 9, 0]);
  });

  it('open again if they were locked after the save, though no reset opens them', () => {
    const { board, memory } = start();
    const bytes = saveSnapshot(board);
    memory.write32(0x1c, 1);
    loadSnapshot(board, bytes);
    memory.write32(0x1c, 2);
    expect(board.chip.fuse).toBe(2);
  });
});

describe('bit fields in a snapshot', () => {
  it('keep their class where the machine has no such object, or one of another class', () => {
    const { chip } = restored(({ board: { chip } }) => {
      chip.queue.push(new Descriptor(0x31));
      chip.command = new Descriptor(0x20);
    }).board;
    expect([chip.queue[0].words, chip.command.words]).toEqual([3, 2]);
    expect(chip.queue[0]).toBeInstanceOf(Descriptor);
  });

  it('do not overwrite a constant that a field points to', () => {
    const { chip } = restored(({ board }) => board.chip.speedUp()).board;
    expect([chip.speed.mode, SLOW.mode]).toEqual([3, 1]);
  });

  it("keep a subclass's own primitives, and refuse its other members", () => {
    const { board } = restored(({ board }) => (board.chip.tagged.tag = 'dma'));
    expect(board.chip.tagged.tag).toBe('dma');
    board.chip.tagged.tag = [];
    expect(() => saveSnapshot(board)).toThrow(/tagged.*'tag'/);
  });
});

describe('RAM and ROM in a snapshot', () => {
  it('come back, up to their last bytes', () => {
    const { memory } = restored(({ memory }) => {
      memory.write32(RAM + 0x3ffe, 0x1122_3344);
      memory.write8(RAM + rig.ramSize - 1, 5);
      memory.write8(0x2005, 6);
      memory.load(0x1000, new Uint8Array(4));
    });
    const words = [RAM + 0x3ffe, RAM + rig.ramSize - 4, 0x2002, 0x1000].map((at) =>
      memory.read32(at),
    );
    expect(words).toEqual([0x1122_3344, 0x0500_0000, 0x0600_0000, 0]);
  });

  it('take no room where they are zero', () => {
    const { board, memory } = start();
    const { length } = saveSnapshot(board);
    memory.write(RAM, new Uint8Array(2 ** 20));
    expect(saveSnapshot(board).length).toBe(length);
  });

  it('are written into the pages that exist, and share nothing with the bytes', () => {
    const { board, memory } = start();
    memory.write8(RAM, 1);
    const bytes = saveSnapshot(board);
    memory.write(RAM, new Uint8Array(0x8000).fill(9));
    const pages = [...regionStateOf(board.ram).backing.pages.values()];
    loadSnapshot(board, bytes);
    bytes.fill(0xff);
    expect(pages.map((page) => page[0] + page[1])).toEqual([1, 0]);
    expect(memory.read32(RAM)).toBe(1);
  });

  it('must have the same size', () => {
    const bytes = saveSnapshot(start().board);
    rig.ramSize = 0x1000;
    expect(() => loadSnapshot(start().board, bytes)).toThrow(/0x1000 bytes of ram.*0x1000000000/);
  });
});

describe('the memory map in a snapshot', () => {
  const mapOf = (space) => space.map().map(({ address, region }) => [Number(address), region.name]);

  it('has the regions that were moved, removed, added or disabled', () => {
    const { board, memory } = restored(({ board }) => {
      for (const region of [board.rom, board.small, mmioOf(board.chip)]) unmapRegion(region);
      mapRegion(board.rom, 0x2000);
      mapRegion(board.small, 0x1000);
      mapRegion(board.window, 8, { into: board.bus });
      setRegionEnabled(board.ram, false);
    });
    expect(mapOf(memory)).toEqual([
      [0x1000, 'small'],
      [0x2000, 'rom'],
    ]);
    expect(board.window.address).toBe(8n);
    expect(() => mapDevice(board.chip, 0x1000)).toThrow(/overlap/);
  });

  it('keeps the newest of equal priorities on top', () => {
    const { memory } = restored(({ board }) => {
      for (const region of [board.window, board.rom]) {
        unmapRegion(region);
        mapRegion(region, 0x3000, { priority: 1 });
      }
    });
    expect(memory.read8(0x3000)).toBe(1);
  });

  it.each([0, 0x5000])('still unmaps a device at %d when it is unrealized', (address) => {
    const { board } = restored(({ board }) => {
      unmapRegion(mmioOf(board.chip));
      mapDevice(board.chip, address);
    });
    const region = mmioOf(board.chip);
    expect(region.address).toBe(BigInt(address));
    unrealize(board.chip);
    expect(region.address).toBeUndefined();
  });

  it('cannot have a region from outside the tree', () => {
    const { board, memory } = start();
    mapRegion(addRam(create(Chip), 'stray', 4), 0x5000, { into: memory });
    expect(() => saveSnapshot(board)).toThrow(/'stray'.*outside the tree/);
  });

  function findRegion(tree, name) {
    if (tree?.name === name && 'exclusive' in tree) return tree;
    if (typeof tree !== 'object' || tree === null || ArrayBuffer.isView(tree)) return undefined;
    return Object.values(tree)
      .map((item) => findRegion(item, name))
      .find(Boolean);
  }

  it.each([
    ['rom', { address: 0x2000n }, /overlap/],
    ['rom', { container: '/machine/bus[0]' }, /only 0x100 bytes/],
    ['rom', { container: '/machine/window[0]' }, /alias/],
    ['rom', { container: '/nowhere' }, /no region '\/nowhere'/],
    ['rom', { priority: 0.5 }, /'priority'/],
    ['bus', { container: '/machine/bus[0]' }, /contain itself/],
    ['window', { container: '/machine/ram[0]' }, /contain itself/],
    ['window', { offset: 4n }, /shows other bytes/],
  ])('is refused, with nothing changed, if %s has %p', (name, fault, cause) => {
    const { board, memory } = start();
    const tree = decodeSnapshot(saveSnapshot(board));
    Object.assign(findRegion(tree, `/machine/${name}[0]`), fault);
    memory.write32(0, 0x30);
    const before = saveSnapshot(board);
    expect(() => loadSnapshot(board, encodeSnapshot(tree))).toThrow(cause);
    expect(saveSnapshot(board)).toEqual(before);
  });
});

describe('address spaces and bus masters in a snapshot', () => {
  it('keep their byte orders and last results', () => {
    const { board, memory } = restored(({ board, memory }) => {
      memory.byteOrder = board.space.byteOrder = 'big';
      board.dma.read8(0);
    });
    expect([memory.byteOrder, board.space.byteOrder]).toEqual(['big', 'big']);
    expect(board.dma.result).toBe('unmapped');
  });

  it('lead where they led, if the device has replaced them', () => {
    const { board, memory } = restored(({ board, memory }) => {
      board.space = memory;
      board.dma = new BusMaster(new AddressSpace(board.rom, { byteOrder: 'big' }));
    });
    expect(board.space).toBe(memory);
    expect(board.dma.read16(0)).toBe(0x0102);
  });
});

describe('drives in a snapshot', () => {
  class HostDrive extends Drive {
    socket = Promise.resolve();
    protected readBytes() {}
    protected writeBytes = () => true;
  }

  it('have their contents if they are in memory, in the same array', () => {
    const { board } = start(new MemoryDrive(Uint8Array.of(1, 2)));
    board.own.write(1, Uint8Array.of(3));
    const array = new Uint8Array(2);
    const to = start(new MemoryDrive(array)).board;
    loadSnapshot(to, saveSnapshot(board));
    expect([...array, ...to.own.read(0, 2)]).toEqual([1, 2, 0, 3]);
    expect(rig.warnings).toEqual([]);
  });

  it("are left as they are, with a warning, if they are the host's", () => {
    loadSnapshot(start(new HostDrive(2)).board, saveSnapshot(start(new HostDrive(2)).board));
    expect(rig.warnings).toEqual([
      expect.stringMatching(/not hold the contents of the drive 'disk'/),
    ]);
  });

  it('must have the same size, and be able to take the contents', () => {
    const bytes = saveSnapshot(start(new MemoryDrive(new Uint8Array(2))).board);
    const load = (drive) => () => loadSnapshot(start(drive).board, bytes);
    expect(load(new MemoryDrive(new Uint8Array(3)))).toThrow(/3 bytes in its drive 'disk'/);
    expect(load(new HostDrive(2))).toThrow(/writable MemoryDrive/);
  });
});
