import type { SysBusDevice } from '../../common/sys-bus-device';
import type { Initiator } from '../../memory/region/access-result';
import { addRegion } from '../../memory/region/add-region';
import { Io } from '../../memory/region/io';
import { checkedRules, PEEK_64, type WideHandlers } from '../../memory/region/io-handlers';
import { regionOf, type MemoryRegion } from '../../memory/region/memory-region';
import type { RegionState } from '../../memory/region/region-state';
import type { FastPaths } from './fast-path';
import { registerAudience } from './register-events';
import type { RegisterFile } from './register-file';

export type Statics = Partial<typeof SysBusDevice>;

/** The backing of a device's registers. An access that has a fast path skips the checks of `Io`. */
class RegisterIo extends Io {
  readonly hasRegisters = true;
  private readonly file: RegisterFile;
  private readonly hasByteOrder: boolean;
  private reads: FastPaths['reads'];
  private writes: FastPaths['writes'];

  constructor(region: RegionState, file: RegisterFile, handlers: WideHandlers) {
    super(region, handlers, checkedRules(handlers, 'The region of registers'));
    this.file = file;
    this.hasByteOrder = handlers.byteOrder !== undefined;
    this.reads = file.map.fastPaths.reads;
    this.writes = file.map.fastPaths.writes;
  }

  followRemap(): void {
    ({ reads: this.reads, writes: this.writes } = this.file.map.fastPaths);
  }

  override read(offset: number, size: number, from: Initiator): number {
    const fast = this.reads[offset];
    if (
      fast === undefined ||
      fast.size !== size ||
      registerAudience.size !== 0 ||
      !this.canPassThrough(from)
    ) {
      return super.read(offset, size, from);
    }
    if (fast.isPlain) return fast.access(this.file, 0);
    let value: number;
    const outer = this.enter();
    try {
      value = fast.access(this.file, 0);
    } catch (error) {
      this.settle(error, outer, 'Read', offset, size, from);
      return 0;
    }
    this.leave(outer);
    return value;
  }

  override write(offset: number, value: number, size: number, from: Initiator): void {
    const fast = this.writes[offset];
    if (
      fast === undefined ||
      fast.size !== size ||
      registerAudience.size !== 0 ||
      !this.canPassThrough(from)
    ) {
      return super.write(offset, value, size, from);
    }
    const outer = this.enter();
    try {
      fast.access(this.file, value);
    } catch (error) {
      return this.settle(error, outer, 'Write', offset, size, from);
    }
    this.leave(outer);
  }

  /**
   * Registers with no byte order of their own are laid out as little-endian. A big-endian space
   * wants the first of two words in the high half, so it gets 8 bytes at once only from one register.
   */
  protected override widestAt(offset: number, from: Initiator): number {
    const isAgreed = from.little || this.hasByteOrder;
    return isAgreed || this.file.hasWideAt(offset) ? super.widestAt(offset, from) : 4;
  }
}

function handlersOf(file: RegisterFile, { byteOrder, reentrant }: Statics): WideHandlers {
  const { partialAccess, layout } = file.map;
  return {
    read: (offset, size) => file.read(offset, size),
    write: (offset, value, size) => file.write(offset, value, size),
    peek: (offset, size) => Number(file.readWide(offset, size, true)),
    [PEEK_64]: (offset) => file.readWide(offset, 8, true),
    // With 'lanes', an unaligned access stays whole, so that it runs a register's hooks only once.
    // With 'whole', it is split as in QEMU, and only one of the pieces starts at the register.
    accessSizes: { unaligned: partialAccess === 'whole' ? 'split' : 'pass' },
    byteOrder,
    reentrant,
    read64: layout.hasWide ? (offset) => file.readWide(offset, 8) : undefined,
    write64: layout.hasWide ? (offset, value) => file.writeWide(offset, value, 8) : undefined,
  };
}

/** Gives a device the I/O region of its registers. */
export function addRegisterRegion(file: RegisterFile, statics: Statics): MemoryRegion {
  const region = addRegion(
    file.device,
    statics.mmioName ?? file.state.type.name,
    'io',
    file.map.size,
  );
  region.backing = new RegisterIo(region, file, handlersOf(file, statics));
  return regionOf(region);
}

/** Makes a region of registers use the fast paths of the layout that its file has now. */
export function followRemap(region: RegionState): void {
  if (region.backing instanceof RegisterIo) region.backing.followRemap();
}
