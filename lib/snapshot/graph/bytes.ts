// Typed arrays, DataViews and their buffers. A view saves only the bytes that it covers, with the
// number of its buffer, so that views which overlap do so again after a load.
import { shapeOf } from './contents';

type ViewClass = (new (buffer: ArrayBuffer, offset: number, length: number) => ArrayBufferView) & {
  readonly BYTES_PER_ELEMENT?: number;
};

const VIEW_CLASSES = new Map(
  [
    ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
    ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView],
  ].map((each) => [each.name, each as ViewClass]),
);

export const isView = (shape: string): boolean => VIEW_CLASSES.has(shape);
export const isBuffer = (shape: string): boolean => /^(Shared)?ArrayBuffer$/.test(shape);

export function bytesOf(value: object): Uint8Array {
  if (!ArrayBuffer.isView(value)) return new Uint8Array(value as ArrayBuffer);
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

/** Whether a view's buffer may hold strangers' data, as Node's pool of small `Buffer`s does. */
export function isPooled(view: ArrayBufferView): boolean {
  const { poolSize } = view.constructor as { poolSize?: number };
  return (
    poolSize !== undefined && view.buffer.byteLength === poolSize && view.byteLength < poolSize / 2
  );
}

/** Makes a view, and throws a `RangeError` if it does not fit its buffer. */
export function makeView(shape: string, buffer: object, at: number, size: number): ArrayBufferView {
  const View = VIEW_CLASSES.get(shape)!;
  return new View(buffer as ArrayBuffer, at, size / (View.BYTES_PER_ELEMENT ?? 1));
}

/** Decides which live buffer stands for each saved one. No live buffer stands for two. */
export class BufferPairs {
  private readonly pairs = new Map<object, ArrayBufferLike>();
  private readonly taken = new Set<object>();

  /** Whether `live` can take the saved view's or buffer's bytes in place. If so, it is settled. */
  claim(saved: object, live: object): boolean {
    const [from, to] = [bytesOf(saved), bytesOf(live)];
    if (from.length !== to.length) return false;
    const pair = this.pairs.get(from.buffer);
    if (pair) return pair === to.buffer && from.byteOffset === to.byteOffset;
    if (ArrayBuffer.isView(live) && isPooled(live)) return from.length === from.buffer.byteLength;
    const isSameLayout =
      from.byteOffset === to.byteOffset && from.buffer.byteLength === to.buffer.byteLength;
    if (!isSameLayout || this.taken.has(to.buffer)) return false;
    this.pairs.set(from.buffer, to.buffer);
    this.taken.add(to.buffer);
    return true;
  }

  /** The view or buffer for one that had no live counterpart. Call it after every `claim`. */
  make(saved: object): object {
    const { buffer, byteOffset, length } = bytesOf(saved);
    const home = this.pairs.get(buffer) ?? buffer;
    return ArrayBuffer.isView(saved) ? makeView(shapeOf(saved), home, byteOffset, length) : home;
  }
}
