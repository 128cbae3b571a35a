import { QomObject, UserCreatable, addRam, enumOf, listOf, nameOf, property } from 'typeqom';
import { getProperty, link, qomType, renameKind, type MemoryRegion } from 'typeqom';

const Policy = enumOf('HostMemPolicy', ['default', 'preferred', 'bind', 'interleave']);

@qomType('thread-context', { abstract: true })
export abstract class ThreadContext extends QomObject {}

/** RAM that a user makes, for a board or a device to map. */
@qomType('memory-backend', { abstract: true, interfaces: [UserCreatable] })
export abstract class MemoryBackend extends QomObject {
  private byteCount = 0;
  private allocated?: MemoryRegion;

  @property(renameKind('size', 'int'), { description: 'In bytes, or with a unit, as in 500M' })
  get size(): number {
    return this.byteCount;
  }
  set size(byteCount: number) {
    if (this.allocated) throw new Error('A memory back end keeps its size. Add another.');
    this.byteCount = byteCount;
  }

  // QEMU's advice to the host's kernel. It is kept for clients to read, and changes nothing.
  @property('bool') share = false;
  @property('bool') dump = true;
  @property('bool') merge = true;
  @property('bool') reserve = true;
  @property('bool') prealloc = false;
  @property('int', { min: 1, max: 0xffff_ffff }) preallocThreads = 1;
  @link(ThreadContext) preallocContext?: ThreadContext;
  @property(Policy) policy = 'default';
  @property(renameKind(listOf('uint16'), 'int')) hostNodes: number[] = [];
  @property('bool') xUseCanonicalPathForRamblockId = false;

  get region(): MemoryRegion {
    if (!this.allocated) throw new Error('The memory back end is not complete yet.');
    return this.allocated;
  }

  protected abstract allocate(name: string): MemoryRegion;

  complete(): void {
    if (this.size === 0) throw new Error('A memory back end needs a size above 0.');
    if (this.prealloc && !this.reserve) throw new Error('prealloc=on needs reserve=on.');
    this.allocated = this.allocate(nameOf(this) ?? 'ram');
  }

  canBeDeleted(): boolean {
    return getProperty(this.region, 'container') === undefined;
  }
}

@qomType('memory-backend-ram', { description: 'RAM that starts as zeros' })
export class MemoryBackendRam extends MemoryBackend {
  protected allocate(name: string): MemoryRegion {
    return addRam(this, name, this.size);
  }
}
