import { registerBuiltIn } from '../../type/registry/register';
import { ByteQueue } from './byte-queue';
import { Chardev } from './chardev';

/** The type `chardev-memory`: a back end that keeps a device's output until it is read. */
export class MemoryChardev extends Chardev {
  /** How many unread bytes it holds before it makes the device wait. */
  capacity: number = Number.MAX_SAFE_INTEGER;
  private readonly output = new ByteQueue();
  private readonly decoder = new TextDecoder();

  /** The unread output as UTF-8, which stays unread. */
  get text(): string {
    return new TextDecoder().decode(this.output.view());
  }

  /** Takes the unread output, which lets a waiting device go on. */
  read(): Uint8Array {
    const bytes = this.output.takeAll();
    this.resumeOutput();
    return bytes;
  }

  /** The same as UTF-8. The start of an unfinished character is kept for the next call. */
  readText(): string {
    return this.decoder.decode(this.read(), { stream: true });
  }

  protected write(byte: number): boolean {
    if (this.output.length >= this.capacity) return false;
    this.output.push(byte);
    return true;
  }
}

registerBuiltIn({
  name: 'chardev-memory',
  class: MemoryChardev,
  properties: [{ name: 'capacity', kind: 'size', min: 1 }],
});
