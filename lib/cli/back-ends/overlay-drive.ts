import { Drive } from '../../hardware/block/drive';

const PAGE_SIZE = 4096;

/** For `snapshot=on`: reads from another drive, but keeps each page that is written in memory. */
export class OverlayDrive extends Drive {
  /** The written pages, by their offsets. */
  private readonly pages = new Map<number, Uint8Array>();

  constructor(private readonly base: Drive) {
    super(base.size);
  }

  protected readBytes(offset: number, bytes: Uint8Array): void {
    for (const { start, within, part } of splitByPage(offset, bytes)) {
      part.set(this.pageAt(start).subarray(within, within + part.length));
    }
  }

  protected writeBytes(offset: number, bytes: Uint8Array): boolean {
    for (const { start, within, part } of splitByPage(offset, bytes)) {
      const page = this.pageAt(start);
      page.set(part, within);
      this.pages.set(start, page);
    }
    return true;
  }

  private pageAt(start: number): Uint8Array {
    return this.pages.get(start) ?? this.base.read(start, Math.min(PAGE_SIZE, this.size - start));
  }
}

/** Each part of `bytes` that lies in one page, with the page's start and the part's offset in it. */
function* splitByPage(
  offset: number,
  bytes: Uint8Array,
): Generator<{ start: number; within: number; part: Uint8Array }> {
  for (let done = 0; done < bytes.length;) {
    const within = (offset + done) % PAGE_SIZE;
    const part = bytes.subarray(done, done + PAGE_SIZE - within);
    yield { start: offset + done - within, within, part };
    done += part.length;
  }
}
