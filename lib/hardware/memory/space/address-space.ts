import { stateOf } from '../../../object/core/state';
import { refuseDuringEnter } from '../../../reset/walk';
import { checkChoice, checkOptions, checkOptionTypes, show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { checkedBigInt } from '../../common/integers';
import { BYTE_ORDERS, checkedAddress, checkedValue, checkedWideValue } from '../region/address';
import type { Address, ByteOrder } from '../region/address';
import { bytesOf, bytesOf64, getValue, isBytes, viewOf, type Transfer } from '../region/backing';
import { flatViewOf, type NumberRange } from './flat-view';
import type { RegionState } from '../region/region-state';
import { regionStateOf, regionOf, type MemoryRegion } from '../region/memory-region';
import { checkLoadable, transferBytes } from './transfer';

/** The options of `new AddressSpace`. */
export interface AddressSpaceOptions {
  /** A space with a name is listed in the memory map. */
  readonly name?: string;
  /** The default is `'little'`. */
  readonly byteOrder?: ByteOrder;
}

/** One stretch of a flattened map, in which one RAM, ROM or I/O region answers. */
export interface MappedRange {
  readonly address: bigint;
  readonly size: bigint;
  readonly region: MemoryRegion;
  /** Where `address` falls in the region. */
  readonly offset: bigint;
}

const MAX_LENGTH = 2n ** 31n - 1n;
const ACTION = (): string => 'access an address space';

/**
 * Memory as a processor or a DMA engine sees it: a region and all that is mapped in it. An access
 * that nothing answers is logged, reads as zero and never throws.
 *
 * ```ts
 * addressSpaceOf(system).write32(0x4000_4000, 0x41);
 * ```
 */
export class AddressSpace {
  readonly #root: RegionState;
  #little = true;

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
    return this.#little ? 'little' : 'big';
  }

  set byteOrder(options: ByteOrder) {
    checkChoice(options, BYTE_ORDERS, 'a byte order');
    this.#little = options === 'little';
  }

  read8(address: Address): number {
    return this.#readValue(address, 1);
  }

  read16(address: Address): number {
    return this.#readValue(address, 2);
  }

  read32(address: Address): number {
    return this.#readValue(address, 4) >>> 0;
  }

  read64(address: Address): bigint {
    return viewOf(this.#readBytes(address, 8, 'value')).getBigUint64(0, this.#little);
  }

  /** Like the wider writes, it keeps the low bits of any integer. */
  write8(address: Address, value: number): void {
    this.#writeValue(address, checkedValue(value) & 0xff, 1);
  }

  write16(address: Address, value: number): void {
    this.#writeValue(address, checkedValue(value) & 0xffff, 2);
  }

  write32(address: Address, value: number): void {
    this.#writeValue(address, checkedValue(value) | 0, 4);
  }

  write64(address: Address, value: bigint | number): void {
    this.#transfer('Write', address, bytesOf64(checkedWideValue(value), this.#little), 'value');
  }

  /** Reads a block as the guest would. An I/O region sees the widest aligned accesses that it takes. */
  read(address: Address, length: number): Uint8Array {
    return this.#readBytes(address, length, 'block');
  }

  write(address: Address, bytes: Uint8Array): void {
    this.#transfer('Write', address, checkedBytes(bytes), 'block');
  }

  /** Reads a block with no side effect and no log, as a debugger would. */
  peek(address: Address, length: number): Uint8Array {
    return this.#readBytes(address, length, 'host');
  }

  /** Puts an image in RAM or ROM. If part of it would fall elsewhere, it throws and writes nothing. */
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
      return getValue(this.#readBytes(address, size, 'value'), 0, size, this.#little);
    }
    const { registers, base } = range;
    if (registers !== undefined) return registers.read(at - base, size, this.#little);
    return range.backing.read(at - base, size, this.#little);
  }

  #writeValue(address: Address, value: number, size: number): void {
    const at = typeof address === 'bigint' ? Number(address) : address;
    const range = this.#rangeFor(at, size);
    if (range === undefined) {
      return this.#transfer('Write', address, bytesOf(value, size, this.#little), 'value');
    }
    const { registers, base } = range;
    if (registers !== undefined) registers.write(at - base, value, size, this.#little);
    else range.backing.write(at - base, value, size, this.#little);
  }

  /** All that is unusual finds no window, and takes the slow way, which also reports bad addresses. */
  #rangeFor(address: number, size: number): NumberRange | undefined {
    const root = this.#root;
    refuseDuringEnter(root.state.system, ACTION);
    return Number.isInteger(address) ? flatViewOf(root).rangeFor(address, size) : undefined;
  }

  #readBytes(address: Address, length: number, transfer: Transfer): Uint8Array {
    const bytes = new Uint8Array(Number(checkedBigInt(length, 'A length', 0, MAX_LENGTH)));
    this.#transfer('Read', address, bytes, transfer);
    return bytes;
  }

  #transfer(verb: 'Read' | 'Write', address: Address, bytes: Uint8Array, transfer: Transfer): void {
    const root = this.#liveRoot();
    refuseDuringEnter(root.state.system, ACTION);
    transferBytes(root, verb, checkedAddress(address, 'An address'), bytes, this.#little, transfer);
  }

  #liveRoot(): RegionState {
    stateOf(this.root);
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
