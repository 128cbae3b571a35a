import { AddressSpace, BusMaster, MemoryRegion, SysBusDevice, addIo } from '../../../index';
import { addressSpaceOf, exposeMmio, link, property, qomType } from '../../../index';
import { refuseAccess, transient } from '../../../index';

/** Each byte has 32 bytes of the alias: a word for each bit. */
const ALIAS_SIZE = 32 * 0x10_0000;

/** Shows each bit of 1 MiB as a word of its own, so that one store sets or clears it. */
@qomType('ARM-bitband-memory', { description: 'Shows each bit of 1 MiB as a word of its own' })
export class BitBand extends SysBusDevice {
  @property('uint32', { description: 'The address of the first bit' }) base = 0;
  @link(MemoryRegion, { description: 'Where the bits are. The default is system memory' })
  sourceMemory?: MemoryRegion;

  @transient() private space!: AddressSpace;
  @transient() private bus!: BusMaster;

  protected override postInit(): void {
    const region = addIo(this, 'bitband', ALIAS_SIZE, {
      read: (offset, size) => (this.readAround(offset, size) >>> bitOf(offset, size)) & 1,
      write: (offset, value, size) => {
        const bit = bitOf(offset, size);
        const word = (this.readAround(offset, size) & ~(1 << bit)) | ((value & 1) << bit);
        const write = size === 1 ? 'write8' : size === 2 ? 'write16' : 'write32';
        this.bus[write](this.addressOf(offset, size), word);
        this.passOnFailure();
      },
      peek: (offset) =>
        (this.space.peek(this.addressOf(offset, 1), 1)[0]! >>> bitOf(offset, 1)) & 1,
    });
    exposeMmio(this, region);
  }

  protected override realize(): void {
    this.space = this.sourceMemory ? new AddressSpace(this.sourceMemory) : addressSpaceOf(this);
    this.bus = new BusMaster(this.space);
  }

  /** The aligned value that holds the bit. It is as wide as the access to the alias. */
  private addressOf(offset: number, size: number): number {
    return this.base + ((offset >>> 5) & -size);
  }

  private readAround(offset: number, size: number): number {
    const read = size === 1 ? 'read8' : size === 2 ? 'read16' : 'read32';
    const value = this.bus[read](this.addressOf(offset, size));
    this.passOnFailure();
    return value;
  }

  private passOnFailure(): void {
    if (this.bus.result !== 'ok') refuseAccess(`the bit's own address is ${this.bus.result}`);
  }
}

/** Which bit of the value at `addressOf` an offset in the alias stands for. */
function bitOf(offset: number, size: number): number {
  return (offset >>> 2) & (8 * size - 1);
}
