import { AddressSpace, BusMaster, Machine, MemoryDrive, RegisterGroup, type Drive } from 'typeqom';
import { SysBusDevice, System, addAliasRegion, addContainerRegion, addDrive } from 'typeqom';
import { addRam, addRom, addressSpaceOf, bitFields, child, claimDrive, onTrace } from 'typeqom';
import { loadSnapshot, mapDevice, mapRegion, onWrite, property, qomType } from 'typeqom';
import { register, registerGroup, saveSnapshot, startMachine } from 'typeqom';

const Ctrl = bitFields({ enable: 0, mode: [5, 4] });
const Wide = bitFields({ top: [63, 60] }, { bits: 64 });
export const Descriptor = bitFields({ last: 0, words: [7, 4] });
export const SLOW = new Ctrl(0x10);
const FAST = new Ctrl(0x30);
class Tagged extends bitFields({ ready: 1 }) {
  tag = '';
}
/** What the board has done in this test, and how the next one is to be built. */
export const rig = { calls: [], warnings: [], ramSize: 0 };

class Channel extends RegisterGroup {
  @register(0) ctrl = new Ctrl();
  @register(4, { access: 'write-once' }) key = 0;
  transfers = 0;

  @onWrite('ctrl') count() {
    this.transfers++;
    rig.calls.push('hook');
  }
}

@qomType('stored-chip')
export class Chip extends SysBusDevice {
  @register(0x00) ctrl = new Ctrl(1);
  @register(0x04, { access: 'write-once' }) key = 0;
  @register(0x08) wide = new Wide();
  @register(0x10) accessor hidden = 7;
  @register(0x14) accessor hiddenList = [new Ctrl(), new Ctrl()];
  @register(0x1c, { access: 'write-once', reset: false }) fuse = 0;
  @registerGroup(0x40, Channel, { count: 2, stride: 8 }) channels: Channel[];
  backing = 0;
  queue = [];
  command = new Ctrl();
  tagged = new Tagged();
  speed = SLOW;

  speedUp() {
    this.speed = FAST;
  }

  @register(0x20) get computed() {
    rig.calls.push('getter');
    return this.backing;
  }

  set computed(value) {
    rig.calls.push('setter');
    this.backing = value;
  }
}

@qomType('stored-board')
class Board extends Machine {
  @property('str') drive = '';
  @child(Chip) chip: Chip;
  ram = addRam(this, 'ram', rig.ramSize);
  small = addRam(this, 'small', 6);
  rom = addRom(this, 'rom', Uint8Array.of(1, 2, 3, 4));
  window = addAliasRegion(this, 'window', this.ram, 0, 4);
  bus = addContainerRegion(this, 'bus', 0x100);
  space = new AddressSpace(this.bus);
  dma = new BusMaster(this.space);
  own = new MemoryDrive(new Uint8Array(2));
  storage: Drive | undefined;

  protected override realize() {
    super.realize();
    mapDevice(this.chip, 0);
    mapRegion(this.rom, 0x1000);
    mapRegion(this.small, 0x2000);
    mapRegion(this.ram, RAM);
    this.storage = claimDrive(this, this.drive);
  }
}

export const RAM = 2 ** 40;
beforeEach(() => void Object.assign(rig, { calls: [], warnings: [], ramSize: 2 ** 36 }));

export function start(drive?: Drive) {
  const system = new System();
  onTrace(system, 'warning', ({ message }) => rig.warnings.push(message));
  if (drive) addDrive(system, 'disk', drive);
  const board = startMachine(Board, { drive: drive ? 'disk' : '' }, { system });
  return { board, memory: addressSpaceOf(board) };
}

/** Changes one machine, and gives a fresh one that has loaded its snapshot. */
export function restored(change: (started: ReturnType<typeof start>) => void) {
  const [from, to] = [start(), start()];
  change(from);
  rig.calls = [];
  const bytes = saveSnapshot(from.board);
  loadSnapshot(to.board, bytes);
  expect(saveSnapshot(to.board)).toEqual(bytes);
  return to;
}
