import { Machine, SysBusDevice, addContainerRegion, addRam, addressSpaceOf, child } from 'typeqom';
import { create, exposeMmio, mapDevice, mapRegion, mmioOf, pathOf, qomType } from 'typeqom';
import {
  realize,
  reset,
  resetPhase,
  startMachine,
  unmapRegion,
  unparent,
  unrealize,
} from 'typeqom';
import { checkType } from 'typeqom/testing';
import { expectQomError } from '../../../support/errors';
import { layoutOf, world } from '../fixtures';

@qomType('sram')
class Sram extends SysBusDevice {
  constructor() {
    super();
    exposeMmio(this, addRam(this, 'early', 4));
  }

  protected override realize() {
    exposeMmio(this, addRam(this, 'late', 4));
  }
}

@qomType('soc')
class Soc extends SysBusDevice {
  @child() readonly sram = create(Sram);
  readonly window = addContainerRegion(this, 'window', 16);
  fails = false;

  constructor() {
    super();
    mapDevice(this.sram, 0, { into: this.window });
    exposeMmio(this, this.window);
  }

  protected override realize() {
    realize(this.sram);
    mapDevice(this.sram, 8, { index: 1, into: this.window });
    mapDevice(this, 100);
    if (this.fails) throw new Error('No power.');
  }
}

@qomType('sram-machine')
class Board extends Machine {
  @child() readonly soc = create(Soc);

  protected override realize() {
    mapRegion(addRam(this, 'main', 8), 0);
  }
}

let system, bus, owner;
beforeEach(() => void ({ system, bus, owner } = world()));

describe("a device's mappings", () => {
  it('end at unrealize, whoever made them, and the contents stay', () => {
    const sram = create(Sram);
    mapDevice(sram, 0);
    realize(sram);
    bus.write8(0, 9);
    unrealize(sram);
    expect(layoutOf(bus)).toEqual([]);
    mapDevice(sram, 4);
    expect(bus.read8(4)).toBe(9);
  });

  it('come back with a second realize, and those of a constructor never left', () => {
    const soc = create(Soc);
    realize(soc);
    unrealize(soc);
    expect(layoutOf(bus)).toEqual([]);
    realize(soc);
    expect(layoutOf(bus)).toEqual(['100+4 early@0', '108+4 late@0']);
  });

  it('go with a failed realize', () => {
    const soc = Object.assign(create(Soc), { fails: true });
    expect(() => realize(soc)).toThrow('No power.');
    expect(layoutOf(bus)).toEqual([]);
  });

  it("include another's region that its realize mapped, unless that has moved since", () => {
    const [lent, moved] = [addRam(owner, 'lent', 4), addRam(owner, 'moved', 4)];
    @qomType('borrower')
    class Borrower extends SysBusDevice {
      protected override realize() {
        mapRegion(lent, 0, { into: bus });
        mapRegion(moved, 4, { into: bus });
      }
    }
    const borrower = create(Borrower);
    realize(borrower);
    unmapRegion(moved);
    mapRegion(moved, 8, { into: bus });
    unrealize(borrower);
    expect(layoutOf(bus)).toEqual(['8+4 moved@0']);
  });

  it.each([Sram, Soc, Board])('leave nothing for checkType to find in %p', (T) => checkType(T));
});

describe('MMIO regions', () => {
  it('are numbered in order, and those of realize go at unrealize', () => {
    const sram = create(Sram);
    realize(sram);
    expect([mmioOf(sram).name, mmioOf(sram, 1).name]).toEqual(['early', 'late']);
    unrealize(sram);
    expectQomError(() => mapDevice(sram, 0, { index: 1 }), 'out-of-range', 'realize it first');
  });

  it('must exist, and are exposed once', () => {
    expectQomError(() => mmioOf(owner), 'out-of-range', '/objects/dev', 'exposeMmio');
    const sram = create(Sram);
    expectQomError(() => exposeMmio(sram, mmioOf(sram)), 'invalid-argument', 'already');
  });
});

describe('system memory', () => {
  it("has QEMU's path, may be used before the machine, and outlasts it", () => {
    const board = startMachine(Board, {}, { system });
    expect(addressSpaceOf(board)).toBe(bus);
    expect(pathOf(bus.root)).toBe('/machine/unattached/system[0]');
    unparent(board);
    expect(layoutOf(bus)).toEqual([]);
    startMachine(Board, {}, { system });
    expect([bus.map().length, pathOf(bus.root)]).toEqual([3, '/machine/unattached/system[0]']);
  });

  it('is separate in each system', () => {
    const [a, b] = [startMachine(Board), startMachine(Board)].map((each) => addressSpaceOf(each));
    a.write8(0, 1);
    expect([a.read8(0), b.read8(0)]).toEqual([1, 0]);
  });
});

describe('the enter rule', () => {
  @qomType('dma')
  class Dma extends SysBusDevice {
    steps = {};
    @resetPhase('enter') enter() {
      this.steps.enter?.();
    }
    @resetPhase('hold') hold() {
      this.steps.hold?.();
    }
  }

  it.each([
    () => bus.read32(0),
    () => bus.write8(0, 1),
    () => bus.read64(0),
    () => bus.write(0, Uint8Array.of(1)),
    () => bus.peek(0, 1),
    () => bus.load(0, Uint8Array.of(1)),
  ])('refuses %s in enter, but not in hold', (access) => {
    mapRegion(addRam(owner, 'ram', 8), 0, { into: bus });
    const dma = create(Dma);
    realize(dma);
    dma.steps = { enter: access };
    expectQomError(() => reset(dma), 'reset-in-progress', 'access an address space');
    expect(bus.read8(0)).toBe(0);
    dma.steps = { hold: access };
    expect(() => reset(dma)).not.toThrow();
  });
});
