import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A backlog is stored, and handed on, in blocks of this many bytes. */
export const BLOCK_BYTES = 128 * 1024;
/** What a backlog may keep in memory. The rest goes to a file. */
export const MEMORY_BYTES = 16 * 1024 * 1024;

/** A queue of bytes that keeps its newest blocks in memory, and older ones in a temporary file. */
export class Backlog {
  length = 0;
  /** Every block is full but the last, which has `filled` bytes. */
  private readonly blocks: Buffer[] = [];
  private filled = BLOCK_BYTES;
  private file: { readonly descriptor: number; start: number; end: number } | undefined = undefined;

  /** Takes all of the bytes or, if the file cannot be written, throws and takes none. */
  push(bytes: Uint8Array): void {
    while (this.blocks.length * BLOCK_BYTES > MEMORY_BYTES) this.moveBlockToFile();
    for (let at = 0; at < bytes.length;) {
      if (this.filled === BLOCK_BYTES) {
        this.blocks.push(Buffer.allocUnsafe(BLOCK_BYTES));
        this.filled = 0;
      }
      const part = bytes.subarray(at, at + BLOCK_BYTES - this.filled);
      this.blocks.at(-1)!.set(part, this.filled);
      this.filled += part.length;
      at += part.length;
    }
    this.length += bytes.length;
  }

  /** Removes the oldest block. The backlog must not be empty. */
  shift(): Buffer {
    const block = this.takeBlockFromFile() ?? this.blocks.shift()!.subarray(0, this.length);
    this.length -= block.length;
    if (this.length === 0) this.clear();
    return block;
  }

  clear(): void {
    this.length = this.blocks.length = 0;
    this.filled = BLOCK_BYTES;
    this.closeFile();
  }

  private moveBlockToFile(): void {
    const file = (this.file ??= { descriptor: openNamelessFile(), start: 0, end: 0 });
    for (let at = 0; at < BLOCK_BYTES;) {
      at += writeSync(file.descriptor, this.blocks[0]!, at, BLOCK_BYTES - at, file.end + at);
    }
    file.end += BLOCK_BYTES;
    this.blocks.shift();
  }

  private takeBlockFromFile(): Buffer | undefined {
    if (this.file && this.file.start === this.file.end) this.closeFile();
    if (!this.file) return undefined;
    const block = Buffer.alloc(BLOCK_BYTES);
    readSync(this.file.descriptor, block, 0, BLOCK_BYTES, this.file.start);
    this.file.start += BLOCK_BYTES;
    return block;
  }

  private closeFile(): void {
    if (this.file) closeSync(this.file.descriptor);
    this.file = undefined;
  }
}

/** The file loses its name at once, so that not even a killed process leaves it behind. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `typeqom-${crypto.randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
