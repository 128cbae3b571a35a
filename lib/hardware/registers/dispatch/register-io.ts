import { addNode } from '../../memory/region/add-region';
import { Io } from '../../memory/region/io';
import { checkedRules } from '../../memory/region/io-handlers';
import type { IoHandlers } from '../../memory/region/io-handlers';
import type { RegionNode } from '../../memory/region/region-state';
import { regionOf } from '../../memory/region/memory-region';
import type { MemoryRegion } from '../../memory/region/memory-region';
import type { SysBusDevice } from '../../common/sys-bus-device';
import type { RegisterFile } from './register-file';
import type { Routes } from './fast-path';

type Statics = Partial<typeof SysBusDevice>;

/** Takes an access straight to its route if it has one, and to the handlers if not. */
class RegisterIo extends Io {
  readonly hasRegisters = true;
  private readonly file: RegisterFile;
  private readonly reads: Routes['reads'];
  private readonly writes: Routes['writes'];

  constructor(node: RegionNode, file: RegisterFile, handlers: IoHandlers) {
    super(node, handlers, checkedRules(handlers, 'The region of registers'));
    this.file = file;
    this.reads = file.plan.routes.reads;
    this.writes = file.plan.routes.writes;
  }

  override read(offset: number, size: number, little: boolean): number {
    const route = this.reads[offset];
    if (route === undefined || route.size !== size || !this.isOpen(little)) {
      return super.read(offset, size, little);
    }
    let value: number;
    this.enter();
    try {
      value = route.access(this.file, 0);
    } catch (error) {
      throw this.fail(error);
    }
    this.leave();
    return value;
  }

  override write(offset: number, value: number, size: number, little: boolean): void {
    const route = this.writes[offset];
    if (route === undefined || route.size !== size || !this.isOpen(little)) {
      return super.write(offset, value, size, little);
    }
    this.enter();
    try {
      route.access(this.file, value);
    } catch (error) {
      throw this.fail(error);
    }
    this.leave();
  }
}

function handlersOf(file: RegisterFile, { byteOrder, reentrant }: Statics): IoHandlers {
  const narrow: IoHandlers = {
    read: (offset, size) => file.read(offset, size),
    write: (offset, value, size) => file.write(offset, value, size),
    peek: (offset, size) => Number(file.readWide(offset, size, true)),
    // By lanes, one access must run a register's hooks once, however it is aligned. Otherwise it is
    // cut into aligned ones, as in QEMU, and only one of those starts at the register.
    accessSizes: { unaligned: file.plan.partialAccess === 'whole' ? 'split' : 'pass' },
    byteOrder,
    reentrant,
  };
  if (!file.plan.layout.hasWide) return narrow;
  return {
    ...narrow,
    read64: (offset) => file.readWide(offset, 8),
    write64: (offset, value) => file.writeWide(offset, value, 8),
  };
}

/** Gives a device the I/O region of its registers. */
export function addRegisterRegion(
  file: RegisterFile,
  name: string,
  statics: Statics,
): MemoryRegion {
  const node = addNode(file.device, name, 'io', file.plan.size);
  node.backing = new RegisterIo(node, file, handlersOf(file, statics));
  return regionOf(node);
}
