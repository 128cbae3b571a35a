// An access looks its address up in the flat view (`flat-view.ts`), which is computed from the tree
// of regions (`flatten.ts`). A value that lies in one region goes straight to that region's
// backing; any other access is cut up by `transfer.ts`.

import { checkChoice, checkOptions, checkOptionTypes, show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { stateOf } from '../../../object/core/state';
import { refuseDuringEnter } from '../../../reset/walk';
import { checkedBigInt } from '../../common/integers';
import { newInitiator, type Initiator } from '../region/access-result';
import { BYTE_ORDERS, checkedAddress, checkedValue, checkedWideValue } from '../region/address';
import type { Address, ByteOrder } from '../region/address';
import { bytesOf, bytesOf64, getValue, isBytes, viewOf, type Transfer } from '../region/backing';
import { regionStateOf, regionOf, type MemoryRegion } from '../region/memory-region';
import type { RegionState } from '../region/region-state';
import { flatViewOf, type NumberRange } from './flat-view';
import { checkLoadable, transferBytes } from './transfer';

/** The options of `new AddressSpace`. */
export interface AddressSpaceOptions {
  /** A space with a name is listed in the memory map. */
  readonly name?: string;
  /** The default is `'little'`. */
  readonly byteOrder?: ByteOrder;
}

/** A range of addresses at which one RAM, ROM or I/O region answers. QEMU: `FlatRange`. */
export interface MappedRange {
  readonly address: bigint;
  readonly size: bigint;
  readonly region: MemoryRegion;
  /** Where `address` falls in the region. */
  readonly offset: bigint;
}

const MAX_LENGTH = 2n ** 31n - 1n;
const ACTION = (): string => 'access an address space';

/** Lets `BusMaster` see how accesses went, without a public member on `AddressSpace`. */
export let initiatorOf: (space: AddressSpace) => Initiator;
/** The root's hidden state, even once that region is finalized. */
export let rootOf: (space: AddressSpace) => RegionState;

/**
 * Memory as a processor or a DMA engine sees it: a region and all that is mapped in it. An access
 * that nothing answers is logged, reads as zero and never throws. QEMU: `address_space_init`.
 *
 * ```ts
 * addressSpaceOf(system).write32(0x4000_4000, 0x41);
 * ```
 */
export class AddressSpace {
  readonly #root: RegionState;
  readonly #from = newInitiator(true);

  static {
    initiatorOf = (space): Initiator => space.#from;
    rootOf = (space): RegionState => space.#root;
  }

  constructor(root: MemoryRegion, options: AddressSpaceOptions = {}) {
    checkOptions(options, ['name', 'byteOrder'], 'AddressSpace');
    checkOptionTypes(options, 'string', ['name'], 'AddressSpace');
    this.#root = regionStateOf(root);
    this.byteOrder = options.byteOrder ?? 'little';
    if (options.name !== undefined) (this.#root.spaceNames ??= new Set()).add(options.name);
  }

  /** The region at address 0. */
  get root(): MemoryRegion {
    return regionOf(this.#root);
  }

  /** How values lie in memory. A big-endian board sets this in its `realize`. */
  get byteOrder(): ByteOrder {
    return this.#from.little ? 'little' : 'big';
  }

  set byteOrder(order: ByteOrder) {
    checkChoice(order, BYTE_ORDERS, 'a byte order');
    this.#from.little = order === 'little';
  }

  /** QEMU: `address_space_ldub`. */
  read8(address: Address): number {
    return this.#readValue(address, 1);
  }

  /** QEMU: `address_space_lduw`. */
  read16(address: Address): number {
    return this.#readValue(address, 2);
  }

  /** QEMU: `address_space_ldl`. */
  read32(address: Address): number {
    return this.#readValue(address, 4) >>> 0;
  }

  /** QEMU: `address_space_ldq`. */
  read64(address: Address): bigint {
    return viewOf(this.#readBytes(address, 8, 'value')).getBigUint64(0, this.#from.little);
  }

  /** Like the wider writes, it keeps the low bits of any integer. QEMU: `address_space_stb`. */
  write8(address: Address, value: number): void {
    this.#writeValue(address, checkedValue(value) & 0xff, 1);
  }

  /** QEMU: `address_space_stw`. */
  write16(address: Address, value: number): void {
    this.#writeValue(address, checkedValue(value) & 0xffff, 2);
  }

  /** QEMU: `address_space_stl`. */
  write32(address: Address, value: number): void {
    this.#writeValue(address, checkedValue(value) | 0, 4);
  }

  /** QEMU: `address_space_stq`. */
  write64(address: Address, value: bigint | number): void {
    this.#transfer(
      'Write',
      address,
      bytesOf64(checkedWideValue(value), this.#from.little),
      'value',
    );
  }

  /** Reads as DMA does, in the widest aligned accesses allowed. QEMU: `address_space_rw`. */
  read(address: Address, length: number): Uint8Array {
    return this.#readBytes(address, length, 'block');
  }

  /** QEMU: `address_space_write`. */
  write(address: Address, bytes: Uint8Array): void {
    this.#transfer('Write', address, checkedBytes(bytes), 'block');
  }

  /** Reads with no side effect and no log, as a debugger would. QEMU: `cpu_memory_rw_debug`. */
  peek(address: Address, length: number): Uint8Array {
    return this.#readBytes(address, length, 'host');
  }

  /**
   * Puts an image in RAM or ROM. If part of it would fall elsewhere, it throws and writes nothing.
   * QEMU: `address_space_write_rom`.
   */
  load(address: Address, bytes: Uint8Array): void {
    checkLoadable(this.#liveRoot(), checkedAddress(address, 'An address'), checkedBytes(bytes));
    this.#transfer('Write', address, bytes, 'host');
  }

  /** What answers where, by address, with containers, aliases and priorities worked out. */
  map(): MappedRange[] {
    return flatViewOf(this.#liveRoot()).ranges.map(({ region, base, start, end }) => ({
      address: start,
      size: end - start,
      region: regionOf(region),
      offset: start - base,
    }));
  }

  #readValue(address: Address, size: number): number {
    const at = typeof address === 'bigint' ? Number(address) : address;
    const range = this.#rangeFor(at, size);
    if (range === undefined) {
      return getValue(this.#readBytes(address, size, 'value'), 0, size, this.#from.little);
    }
    const { registers, base } = range;
    if (registers !== undefined) return registers.read(at - base, size, this.#from);
    return range.backing.read(at - base, size, this.#from);
  }

  #writeValue(address: Address, value: number, size: number): void {
    const at = typeof address === 'bigint' ? Number(address) : address;
    const range = this.#rangeFor(at, size);
    if (range === undefined) {
      return this.#transfer('Write', address, bytesOf(value, size, this.#from.little), 'value');
    }
    const { registers, base } = range;
    if (registers !== undefined) registers.write(at - base, value, size, this.#from);
    else range.backing.write(at - base, value, size, this.#from);
  }

  /** Finds no range for a gap, a straddling access or a bad address: `#transfer` handles those. */
  #rangeFor(address: number, size: number): NumberRange | undefined {
    refuseDuringEnter(this.#root.state.system, ACTION);
    return Number.isInteger(address) ? flatViewOf(this.#root).rangeFor(address, size) : undefined;
  }

  #readBytes(address: Address, length: number, transfer: Transfer): Uint8Array {
    const bytes = new Uint8Array(Number(checkedBigInt(length, 'A length', 0, MAX_LENGTH)));
    this.#transfer('Read', address, bytes, transfer);
    return bytes;
  }

  #transfer(verb: 'Read' | 'Write', address: Address, bytes: Uint8Array, transfer: Transfer): void {
    const root = this.#liveRoot();
    refuseDuringEnter(root.state.system, ACTION);
    transferBytes(root, verb, checkedAddress(address, 'An address'), bytes, this.#from, transfer);
  }

  #liveRoot(): RegionState {
    stateOf(this.root); // This throws if the region has been finalized.
    return this.#root;
  }
}

function checkedBytes(bytes: Uint8Array): Uint8Array {
  if (isBytes(bytes)) return bytes;
  throw new QomError(
    'invalid-argument',
    `Cannot write ${show(bytes)} to memory. Give a Uint8Array, such as Uint8Array.of(1, 2).`,
  );
}
