const INITIAL_SIZE = 64;

/** Bytes, first in and first out, at a constant cost for each. */
export class ByteQueue {
  private buffer = new Uint8Array(INITIAL_SIZE);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** The queued bytes, valid until the next change. */
  view(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  push(byte: number): void {
    this.makeRoom(1);
    this.buffer[this.end++] = byte;
  }

  pushAll(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    this.buffer.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** The queue must not be empty. */
  shift(): number {
    return this.buffer[this.start++]!;
  }

  /** Takes up to `count` bytes. */
  take(count: number): Uint8Array {
    const bytes = this.view().slice(0, count);
    this.start += bytes.length;
    return bytes;
  }

  takeAll(): Uint8Array {
    const bytes = this.view().slice();
    this.start = this.end = 0;
    return bytes;
  }

  private makeRoom(count: number): void {
    if (this.end + count <= this.buffer.length) return;
    const queued = this.view();
    this.buffer = new Uint8Array(Math.max(INITIAL_SIZE, 2 * queued.length + count));
    this.buffer.set(queued);
    this.start = 0;
    this.end = queued.length;
  }
}
