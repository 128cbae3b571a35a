import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import type { AccessResult, Initiator } from '../region/access-result';
import type { Address } from '../region/address';
import { AddressSpace, initiatorOf } from './address-space';

/** These let a snapshot reach a master's state, without public members on `BusMaster`. */
export let spaceOf: (master: BusMaster) => AddressSpace;
export let setLastResult: (master: BusMaster, result: AccessResult) => void;

/**
 * Reads and writes an address space, and learns whether each access failed, as a DMA engine or a
 * processor must. A write returns its result; after a read, look at `result`.
 * QEMU: `address_space_rw`.
 *
 * ```ts
 * const dma = new BusMaster(addressSpaceOf(this));
 * const word = dma.read32(this.source);
 * if (dma.result !== 'ok') this.status.busError = true;
 * ```
 */
export class BusMaster {
  /** A view of its own, so that the failures of accesses that a handler makes are not its own. */
  readonly #space: AddressSpace;
  readonly #own: Initiator;
  /** That of the given space, whose byte order a board may set later. */
  readonly #given: Initiator;
  readonly #givenSpace: AddressSpace;
  #result: AccessResult = 'ok';

  static {
    spaceOf = (master): AddressSpace => master.#givenSpace;
    setLastResult = (master, result): void => void (master.#result = result);
  }

  constructor(space: AddressSpace) {
    if (!(space instanceof AddressSpace)) {
      throw new QomError(
        'invalid-argument',
        `BusMaster takes an address space, such as addressSpaceOf(this), not ${show(space)}.`,
      );
    }
    this.#space = new AddressSpace(space.root);
    this.#own = initiatorOf(this.#space);
    this.#given = initiatorOf(space);
    this.#givenSpace = space;
  }

  /** How its last access went. If several parts of that failed, this is the first failure. */
  get result(): AccessResult {
    return this.#result;
  }

  read8(address: Address): number {
    const outer = this.#begin();
    const value = this.#space.read8(address);
    this.#end(outer);
    return value;
  }

  read16(address: Address): number {
    const outer = this.#begin();
    const value = this.#space.read16(address);
    this.#end(outer);
    return value;
  }

  read32(address: Address): number {
    const outer = this.#begin();
    const value = this.#space.read32(address);
    this.#end(outer);
    return value;
  }

  read64(address: Address): bigint {
    const outer = this.#begin();
    const value = this.#space.read64(address);
    this.#end(outer);
    return value;
  }

  read(address: Address, length: number): Uint8Array {
    const outer = this.#begin();
    const bytes = this.#space.read(address, length);
    this.#end(outer);
    return bytes;
  }

  write8(address: Address, value: number): AccessResult {
    const outer = this.#begin();
    this.#space.write8(address, value);
    return this.#end(outer);
  }

  write16(address: Address, value: number): AccessResult {
    const outer = this.#begin();
    this.#space.write16(address, value);
    return this.#end(outer);
  }

  write32(address: Address, value: number): AccessResult {
    const outer = this.#begin();
    this.#space.write32(address, value);
    return this.#end(outer);
  }

  write64(address: Address, value: bigint | number): AccessResult {
    const outer = this.#begin();
    this.#space.write64(address, value);
    return this.#end(outer);
  }

  write(address: Address, bytes: Uint8Array): AccessResult {
    const outer = this.#begin();
    this.#space.write(address, bytes);
    return this.#end(outer);
  }

  /** Returns the result so far of any access that this one interrupts, for `#end` to put back. */
  #begin(): AccessResult {
    const own = this.#own;
    const outer = own.result;
    own.result = 'ok';
    own.little = this.#given.little;
    return outer;
  }

  #end(outer: AccessResult): AccessResult {
    this.#result = this.#own.result;
    this.#own.result = outer;
    return this.#result;
  }
}
