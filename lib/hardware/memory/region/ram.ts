import { logGuestError } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { noteFailure, type Initiator } from './access-result';
import { describeAccess } from './address';
import { bytesOf, getValue, putValue, type Backing, type Transfer } from './backing';
import type { RegionState } from './region-state';

/** Snapshots store pages of this size, so changing it takes a new version of their format. */
export const PAGE_SIZE = 0x4000;

/** The contents of RAM or ROM, in pages. A page is allocated when it is first written. */
export class Ram implements Backing {
  readonly pages = new Map<number, Uint8Array>();
  /** By page, the processors' functions that are told which of its bytes have been written. */
  watchers: Map<number, Set<(start: number, end: number) => void>> | undefined = undefined;
  /** By page, who has lent the storage that it is in. */
  lenders: Map<number, object> | undefined = undefined;

  constructor(private readonly region: RegionState) {}

  get isRom(): boolean {
    return this.region.kind === 'rom';
  }

  read(offset: number, size: number, { little }: Initiator): number {
    const at = offset & (PAGE_SIZE - 1);
    if (at + size <= PAGE_SIZE) {
      const page = this.pages.get((offset - at) / PAGE_SIZE);
      return page ? getValue(page, at, size, little) : 0;
    }
    const bytes = new Uint8Array(size);
    this.readBytes(offset, bytes);
    return getValue(bytes, 0, size, little);
  }

  write(offset: number, value: number, size: number, from: Initiator): void {
    const at = offset & (PAGE_SIZE - 1);
    if (at + size > PAGE_SIZE || this.region.kind === 'rom') {
      return this.writeBytes(offset, bytesOf(value, size, from.little), from, 'value');
    }
    const index = (offset - at) / PAGE_SIZE;
    putValue(this.pageToWrite(index), at, value, size, from.little);
    if (this.watchers !== undefined) this.tellWatchers(index, at, at + size);
  }

  readBytes(offset: number, bytes: Uint8Array): void {
    forEachPage(offset, bytes, (index, at, chunk) => {
      const page = this.pages.get(index);
      if (page) chunk.set(page.subarray(at, at + chunk.length));
    });
  }

  writeBytes(offset: number, bytes: Uint8Array, from: Initiator, transfer: Transfer): void {
    const { kind, name, deviceOrSelf } = this.region;
    if (kind === 'rom' && transfer !== 'host') {
      const access = `${describeAccess('Write', bytes.length)} at ${hex(offset)}`;
      noteFailure(from, 'refused');
      return logGuestError(deviceOrSelf.object, `${access} in '${name}', which is ROM.`);
    }
    forEachPage(offset, bytes, (index, at, chunk) => {
      this.pageToWrite(index).set(chunk, at);
      this.tellWatchers(index, at, at + chunk.length);
    });
  }

  tellWatchers(index: number, start: number, end: number): void {
    for (const watcher of this.watchers?.get(index) ?? []) watcher(start, end);
  }

  pageToWrite(index: number): Uint8Array {
    let page = this.pages.get(index);
    if (!page) this.pages.set(index, (page = new Uint8Array(PAGE_SIZE)));
    return page;
  }
}

/** Cuts `bytes` at page boundaries. `visit` gets each page's index and the offset in that page. */
function forEachPage(
  offset: number,
  bytes: Uint8Array,
  visit: (index: number, at: number, chunk: Uint8Array) => void,
): void {
  for (let done = 0; done < bytes.length;) {
    const at = (offset + done) % PAGE_SIZE;
    const chunk = bytes.subarray(done, done + PAGE_SIZE - at);
    visit((offset + done - at) / PAGE_SIZE, at, chunk);
    done += chunk.length;
  }
}
