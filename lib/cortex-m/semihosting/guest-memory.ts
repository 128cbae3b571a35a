import type { AddressSpace, DirectMemory, RamWindow } from '../../../index';
import { ADDRESS_LIMIT, type Span } from '../images/image';
import { fail } from './errno';

/** A program's RAM and ROM. A pointer to anything else fails the call with `EFAULT`. */
export class GuestMemory {
  constructor(
    private readonly space: AddressSpace,
    private readonly direct: DirectMemory,
  ) {}

  read(address: number, size: number): Uint8Array {
    const bytes = new Uint8Array(size);
    for (let done = 0; done < size;) {
      const piece = this.pieceAt(address + done).subarray(0, size - done);
      bytes.set(piece, done);
      done += piece.length;
    }
    return bytes;
  }

  /** The word of this index in a call's block of arguments. */
  word(block: number, index: number): number {
    return this.read(block + 4 * index, 4).reduceRight((word, byte) => word * 0x100 + byte);
  }

  /** The bytes up to a zero, or up to the limit. */
  readText(address: number, limit: number): Uint8Array {
    let size = 0;
    while (size < limit) {
      const piece = this.pieceAt(address + size);
      const zero = piece.indexOf(0);
      size += zero < 0 ? piece.length : zero;
      if (zero >= 0) break;
    }
    return this.read(address, Math.min(size, limit));
  }

  checkWritable(address: number, size: number): void {
    for (let at = address; at < address + size;) {
      const { page, end } = this.windowAt(at);
      at = page.isRom ? fail('EFAULT') : end;
    }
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
    const [ram] = this.space
      .map()
      .filter(
        ({ address, size, region }) => region.kind === 'ram' && address + size < ADDRESS_LIMIT,
      )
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

  private windowAt(address: number): RamWindow {
    return (address < ADDRESS_LIMIT ? this.direct.windowAt(address) : undefined) ?? fail('EFAULT');
  }

  /** The live bytes from an address to the end of its page. */
  private pieceAt(address: number): Uint8Array {
    const { start, end, page, offset } = this.windowAt(address);
    return page.bytes.subarray(offset + address - start, offset + end - start);
  }
}
