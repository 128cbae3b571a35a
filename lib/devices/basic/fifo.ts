import { QomError, snapshotClass } from '../../../index';

/**
 * A queue of fixed depth, such as a UART's buffer. A guest can overfill or drain it at will, so
 * `push` and `pop` report that and never throw. Its owner calls `clear` at reset.
 *
 *     private readonly received = new Fifo(16);
 *
 * QEMU: `Fifo8`.
 */
@snapshotClass({ name: 'Fifo' })
export class Fifo<T = number> {
  /** A ring, in which the oldest item is at `head`. */
  private items: (T | undefined)[] = [];
  private head = 0;
  private count = 0;

  constructor(readonly capacity: number) {
    if (Number.isInteger(capacity) && capacity >= 1) return;
    const message = `A FIFO's capacity must be a whole number above 0, not ${String(capacity)}.`;
    throw new QomError('invalid-argument', message);
  }

  /** How many items it holds. QEMU: `fifo8_num_used`. */
  get length(): number {
    return this.count;
  }

  /** How many more items it can take. QEMU: `fifo8_num_free`. */
  get free(): number {
    return this.capacity - this.count;
  }

  /** Whether `pop` has nothing to give. QEMU: `fifo8_is_empty`. */
  get isEmpty(): boolean {
    return this.count === 0;
  }

  /** Whether `push` would refuse. QEMU: `fifo8_is_full`. */
  get isFull(): boolean {
    return this.count === this.capacity;
  }

  /** Adds an item, or returns `false` and changes nothing if it is full. QEMU: `fifo8_push`. */
  push(item: T): boolean {
    if (this.isFull) return false;
    this.items[(this.head + this.count++) % this.capacity] = item;
    return true;
  }

  /** The oldest item, which stays in the queue, or `undefined` if it is empty. */
  peek(): T | undefined {
    return this.items[this.head];
  }

  /** Takes the oldest item out, or gives `undefined` if it is empty. QEMU: `fifo8_pop`. */
  pop(): T | undefined {
    if (this.isEmpty) return undefined;
    const item = this.peek();
    this.items[this.head] = undefined;
    this.head = (this.head + 1) % this.capacity;
    this.count--;
    return item;
  }

  /** Drops every item. QEMU: `fifo8_reset`. */
  clear(): void {
    this.items = [];
    this.head = this.count = 0;
  }
}
