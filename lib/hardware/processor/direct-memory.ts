import { checkCallback, checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { hex } from '../common/integers';
import { isBytes } from '../memory/region/backing';
import { PAGE_SIZE, Ram } from '../memory/region/ram';
import type { RegionState } from '../memory/region/region-state';
import { AddressSpace, rootOf } from '../memory/space/address-space';
import { flatViewOf } from '../memory/space/flat-view';
import { whenOwnerStops } from '../time/timer';

/** `DirectMemory.pageSize` bytes of one RAM or ROM. Each alias of them gives the same object. */
export interface RamPage {
  /** Whether the guest's writes must go through the address space, which refuses them. */
  readonly isRom: boolean;
  /** The page's live contents. A direct write to them tells no watcher. */
  readonly bytes: Uint8Array;
  /**
   * Moves the contents into `storage`, where the address space, DMA and snapshots then find them.
   * After a WebAssembly memory has grown, call it again with a new view of the same place. It
   * returns false, and does nothing, if the page is in another processor's storage.
   */
  moveTo(storage: Uint8Array): boolean;
  /** Moves the contents out of the lent storage, which is then free for another page. */
  moveOut(): void;
  /** While this is true, `onWrite` hears of each write to the page that is not a direct one. */
  isWatched: boolean;
}

/** The addresses from `start` up to `end` show `page`, beginning with its byte at `offset`. */
export interface RamWindow {
  readonly start: number;
  readonly end: number;
  readonly page: RamPage;
  readonly offset: number;
}

/** What a `DirectMemory` tells its processor. */
export interface DirectMemoryHandlers {
  /** The map is changing, so no window may be used again. Ask for new ones later, not from here. */
  onMapChange(): void;
  /** The bytes of a watched page from `start` up to `end` have been written. */
  onWrite?(page: RamPage, start: number, end: number): void;
}

class Page implements RamPage {
  private readonly watcher: (start: number, end: number) => void;

  constructor(
    private readonly ram: Ram,
    private readonly index: number,
    readonly isRom: boolean,
    handlers: DirectMemoryHandlers,
  ) {
    this.watcher = (start, end): void => handlers.onWrite?.(this, start, end);
  }

  get bytes(): Uint8Array {
    return this.ram.pageToWrite(this.index);
  }

  get isWatched(): boolean {
    return this.ram.watchers?.get(this.index)?.has(this.watcher) ?? false;
  }

  set isWatched(isWatched: boolean) {
    const watchers = (this.ram.watchers ??= new Map());
    if (!watchers.has(this.index)) watchers.set(this.index, new Set());
    watchers.get(this.index)![isWatched ? 'add' : 'delete'](this.watcher);
  }

  moveTo(storage: Uint8Array): boolean {
    if (!isBytes(storage) || storage.length !== PAGE_SIZE || storage.byteOffset % 4 !== 0) {
      throw new QomError(
        'invalid-argument',
        `A page needs a Uint8Array of ${hex(PAGE_SIZE)} bytes that starts at a multiple of 4.`,
      );
    }
    const { ram, index } = this;
    const lenders = (ram.lenders ??= new Map());
    if ((lenders.get(index) ?? this) !== this) return false;
    const old = ram.pages.get(index);
    // A view of a WebAssembly memory that has grown is empty, and its bytes are in place already.
    if (!old) storage.fill(0);
    else if (old.length > 0) storage.set(old);
    ram.pages.set(index, storage);
    lenders.set(index, this);
    return true;
  }

  moveOut(): void {
    const { ram, index } = this;
    if (ram.lenders?.get(index) !== this) return;
    ram.pages.set(index, Uint8Array.from(this.bytes));
    ram.lenders.delete(index);
  }
}

/**
 * Lets a processor reach RAM and ROM without going through the address space. Make it in `realize`.
 * It gives all storage back when `owner` is unrealized. QEMU: `memory_region_get_ram_ptr`.
 */
export class DirectMemory {
  /** The bytes in a page. Pages are counted from the start of their region. */
  static readonly pageSize: number = PAGE_SIZE;

  readonly #root: RegionState;
  readonly #handlers: DirectMemoryHandlers;
  readonly #pages = new Map<Ram, Map<number, Page>>();

  constructor(owner: QomObject, space: AddressSpace, handlers: DirectMemoryHandlers) {
    const state = stateOf(owner);
    if (!(space instanceof AddressSpace)) {
      throw new QomError(
        'invalid-argument',
        `DirectMemory takes an address space, such as addressSpaceOf(this), not ${show(space)}.`,
      );
    }
    checkOptions(handlers, ['onMapChange', 'onWrite'], 'DirectMemory');
    checkCallback(handlers.onMapChange, "DirectMemory's onMapChange");
    this.#root = rootOf(space);
    this.#handlers = handlers;
    const onMapChange = (): void => handlers.onMapChange();
    const watchers = (this.#root.mapWatchers ??= new Set()).add(onMapChange);
    whenOwnerStops(state, () => {
      watchers.delete(onMapChange);
      for (const page of [...this.#pages.values()].flatMap((pages) => [...pages.values()])) {
        page.isWatched = false;
        page.moveOut();
      }
    });
  }

  /** The widest window on one page that holds an address, if RAM or ROM is there. */
  windowAt(address: number): RamWindow | undefined {
    const range = flatViewOf(this.#root).rangeFor(address, 1);
    if (!(range?.backing instanceof Ram)) return undefined;
    const index = Math.floor((address - range.base) / PAGE_SIZE);
    const pageStart = range.base + index * PAGE_SIZE;
    const start = Math.max(pageStart, range.start);
    const end = Math.min(pageStart + PAGE_SIZE, range.end);
    return { start, end, page: this.#pageOf(range.backing, index), offset: start - pageStart };
  }

  #pageOf(ram: Ram, index: number): Page {
    const pages = this.#pages.get(ram) ?? new Map<number, Page>();
    this.#pages.set(ram, pages);
    if (!pages.has(index)) pages.set(index, new Page(ram, index, ram.isRom, this.#handlers));
    return pages.get(index)!;
  }
}
