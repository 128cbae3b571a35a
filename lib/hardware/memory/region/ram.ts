import { logGuestError } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { describeAccess } from './address';
import { bytesOf, getValue, putValue } from './backing';
import type { Backing, Transfer } from './backing';
import type { RegionNode } from './region-state';

const PAGE_SIZE = 0x4000;

/** The contents of RAM or ROM. A page exists only once it has been written. */
export class Ram implements Backing {
  private readonly pages = new Map<number, Uint8Array>();

  constructor(private readonly node: RegionNode) {}

  read(offset: number, size: number, little: boolean): number {
    const at = offset & (PAGE_SIZE - 1);
    if (at + size <= PAGE_SIZE) {
      const page = this.pages.get((offset - at) / PAGE_SIZE);
      return page ? getValue(page, at, size, little) : 0;
    }
    const bytes = new Uint8Array(size);
    this.readBytes(offset, bytes);
    return getValue(bytes, 0, size, little);
  }

  write(offset: number, value: number, size: number, little: boolean): void {
    const at = offset & (PAGE_SIZE - 1);
    if (at + size > PAGE_SIZE || this.node.kind === 'rom') {
      this.writeBytes(offset, bytesOf(value, size, little), little, 'value');
    } else putValue(this.pageToWrite((offset - at) / PAGE_SIZE), at, value, size, little);
  }

  readBytes(offset: number, bytes: Uint8Array): void {
    forEachPage(offset, bytes, (index, at, part) => {
      const page = this.pages.get(index);
      if (page) part.set(page.subarray(at, at + part.length));
    });
  }

  writeBytes(offset: number, bytes: Uint8Array, _little: boolean, transfer: Transfer): void {
    const { kind, name, subject } = this.node;
    if (kind === 'rom' && transfer !== 'host') {
      const access = `${describeAccess('Write', bytes.length)} at ${hex(offset)}`;
      return logGuestError(subject.object, `${access} in '${name}', which is ROM.`);
    }
    forEachPage(offset, bytes, (index, at, part) => this.pageToWrite(index).set(part, at));
  }

  private pageToWrite(index: number): Uint8Array {
    let page = this.pages.get(index);
    if (!page) this.pages.set(index, (page = new Uint8Array(PAGE_SIZE)));
    return page;
  }
}

function forEachPage(
  offset: number,
  bytes: Uint8Array,
  visit: (index: number, at: number, part: Uint8Array) => void,
): void {
  for (let done = 0; done < bytes.length;) {
    const at = (offset + done) % PAGE_SIZE;
    const part = bytes.subarray(done, done + PAGE_SIZE - at);
    visit((offset + done - at) / PAGE_SIZE, at, part);
    done += part.length;
  }
}
