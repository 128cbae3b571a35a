import { SysBusDevice, addIo, addressSpaceOf, exposeMmio, property, qomType } from 'typeqom';

@qomType('ARM-bitband-memory', { description: 'Shows each bit of 1 MiB as a word of its own' })
export class BitBand extends SysBusDevice {
  @property('uint32', { description: 'The address of the first bit' }) base = 0;

  constructor() {
    super();
    const region = addIo(this, 'bitband', 0x200_0000, {
      read: (offset, size) => {
        const { bytes, index, mask } = this.fetch(offset, size);
        return Number(((bytes[index] ?? 0) & mask) !== 0);
      },
      write: (offset, value, size) => {
        const { address, bytes, index, mask } = this.fetch(offset, size);
        bytes[index] = ((bytes[index] ?? 0) & ~mask) | (value & 1 ? mask : 0);
        addressSpaceOf(this).write(address, bytes);
      },
    });
    exposeMmio(this, region);
  }

  /** Reads around the bit, with an access as wide as the one to the alias. */
  private fetch(offset: number, size: number): Surroundings {
    const byte = offset >> 5;
    const index = byte % size;
    const address = this.base + byte - index;
    const mask = 1 << ((offset >> 2) % 8);
    return { address, bytes: addressSpaceOf(this).read(address, size), index, mask };
  }
}

interface Surroundings {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** Which of the bytes holds the bit. */
  readonly index: number;
  readonly mask: number;
}
