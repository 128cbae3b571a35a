import type { AddressSpace, MappedRange } from '../../../index';
import type { Span } from '../images/image';
import { firstOutside } from '../images/loaded-images';
import { fail } from './errno';

const TEXT_BLOCK_BYTES = 64;

/** A program's RAM and ROM, for one call. A pointer to anything else fails the call with `EFAULT`. */
export class GuestMemory {
  private readonly ram: MappedRange[] = [];
  private readonly readable: MappedRange[] = [];

  constructor(private readonly space: AddressSpace) {
    for (const range of space.map()) {
      const { kind } = range.region;
      if (kind === 'ram') this.ram.push(range);
      if (kind === 'ram' || kind === 'rom') this.readable.push(range);
    }
  }

  read(address: number, size: number): Uint8Array {
    if (firstOutside(this.readable, { address, size }) !== undefined) fail('EFAULT');
    return this.space.peek(address, size);
  }

  /** The word of this index in a call's block of arguments. */
  word(block: number, index: number): number {
    return new DataView(this.read(block + 4 * index, 4).buffer).getUint32(0, true);
  }

  /** The bytes up to a zero, or up to the limit. */
  readText(address: number, limit: number): Uint8Array {
    const end = firstOutside(this.readable, { address, size: limit }) ?? address + limit;
    for (let size = TEXT_BLOCK_BYTES; ; size *= 4) {
      const bytes = this.space.peek(address, Math.min(size, end - address));
      const zero = bytes.indexOf(0);
      if (zero >= 0) return bytes.subarray(0, zero);
      if (bytes.length < size) return bytes.length === limit ? bytes : fail('EFAULT');
    }
  }

  checkWritable(address: number, size: number): void {
    if (firstOutside(this.ram, { address, size }) !== undefined) fail('EFAULT');
  }

  write(address: number, bytes: Uint8Array): void {
    this.checkWritable(address, bytes.length);
    this.space.load(address, bytes);
  }

  writeWords(address: number, ...words: number[]): void {
    const view = new DataView(new ArrayBuffer(4 * words.length));
    words.forEach((word, index) => view.setUint32(4 * index, word, true));
    this.write(address, new Uint8Array(view.buffer));
  }

  /** The largest run of unused bytes in the largest RAM, where QEMU too puts the heap and the stack. */
  largestGap(used: readonly Span[]): Span {
    let best: Span = { address: 0, size: 0 };
    const [ram] = this.ram
      .filter(({ address, size }) => address + size < 2 ** 32)
      .sort((a, b) => Number(b.size - a.size));
    if (!ram) return best;
    const end = Number(ram.address + ram.size);
    let address = Number(ram.address);
    for (const span of [...used, { address: end, size: 0 }].sort((a, b) => a.address - b.address)) {
      const size = Math.floor(Math.min(span.address, end) / 8) * 8 - address;
      if (size > best.size) best = { address, size };
      address = Math.max(address, Math.ceil((span.address + span.size) / 8) * 8);
    }
    return best;
  }
}
