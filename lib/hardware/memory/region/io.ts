import { asDeviceWork } from '../../../base/device-work';
import type { Initiator } from './access-result';
import { bytesOf, getValue, putValue, viewOf, type Backing, type Transfer } from './backing';
import { HandlerCalls, type Verb } from './handler-calls';
import { ioAudience, traceIo } from './io-events';
import { PEEK_64, type AccessSizes, type IoBlockHandlers, type WideHandlers } from './io-handlers';
import type { RegionState } from './region-state';

/** The backing of an I/O region. It splits, widens or refuses accesses to suit the handlers. */
export class Io extends HandlerCalls implements Backing {
  /** A bit mask of the sizes that the handlers take: 1 | 2 | 4 means all three. */
  private readonly sizes: number;
  private readonly little: boolean | undefined;

  constructor(
    region: RegionState,
    handlers: WideHandlers,
    private readonly rules: Required<AccessSizes>,
    blocks?: IoBlockHandlers,
  ) {
    super(region, handlers, blocks);
    this.sizes = 2 * rules.max - rules.min;
    this.little = handlers.byteOrder && handlers.byteOrder === 'little';
  }

  read(offset: number, size: number, from: Initiator): number {
    if (this.isDirect(offset, size, from)) return this.callRead(offset, size, from);
    const bytes = new Uint8Array(size);
    this.readBytes(offset, bytes, from, 'value');
    return getValue(bytes, 0, size, from.little);
  }

  write(offset: number, value: number, size: number, from: Initiator): void {
    if (this.isDirect(offset, size, from)) this.callWrite(offset, value >>> 0, size, from);
    else this.writeBytes(offset, bytesOf(value, size, from.little), from, 'value');
  }

  readBytes(offset: number, bytes: Uint8Array, from: Initiator, transfer: Transfer): void {
    this.fill(offset, bytes, from, transfer);
    if (transfer !== 'host' && this.isTraced())
      traceIo(this.region, 'read', offset, bytes, from.little);
  }

  /** A peek is cut up just as a block is, so that it shows the bytes that reading would give. */
  private fill(offset: number, bytes: Uint8Array, from: Initiator, transfer: Transfer): void {
    if (transfer === 'host' && !this.handlers.peek) return;
    if (!this.admits('Read', offset, bytes.length, from, transfer)) return;
    if (transfer === 'block' && this.blocks?.read) return this.callReadBlock(offset, bytes, from);
    const little = this.little ?? from.little;
    this.forEachAccess('Read', offset, bytes, from, transfer, (at, size, lane, chunk) => {
      const word = new Uint8Array(size);
      if (transfer === 'host') this.callPeek(at, word, little);
      else if (size === 8) viewOf(word).setBigUint64(0, this.callRead64(at, from), little);
      else putValue(word, 0, this.callRead(at, size, from), size, little);
      chunk.set(word.subarray(lane, lane + chunk.length));
    });
  }

  writeBytes(offset: number, bytes: Uint8Array, from: Initiator, transfer: Transfer): void {
    if (this.isTraced()) traceIo(this.region, 'write', offset, bytes, from.little);
    if (!this.admits('Write', offset, bytes.length, from, transfer)) return;
    if (transfer === 'block' && this.blocks?.write) {
      return this.call('Write', offset, bytes.length, from, () =>
        this.blocks!.write!(offset, bytes),
      );
    }
    const little = this.little ?? from.little;
    this.forEachAccess('Write', offset, bytes, from, transfer, (at, size, lane, chunk) => {
      const word = new Uint8Array(size);
      word.set(chunk, lane);
      if (size === 8) this.callWrite(at, viewOf(word).getBigUint64(0, little), size, from);
      else this.callWrite(at, getValue(word, 0, size, little), size, from);
    });
  }

  /** Whether one handler call serves: the access is aligned, of a fitting size, and not traced. */
  private isDirect(offset: number, size: number, from: Initiator): boolean {
    const fits = (this.sizes & size) !== 0 && (offset & (size - 1)) === 0;
    return fits && this.canPassThrough(from) && (ioAudience.size === 0 || !this.isTraced());
  }

  /** The library's own handlers, which alone have `PEEK_64`, lead to registers. Those trace themselves. */
  private isTraced(): boolean {
    return ioAudience.isIn(this.region.state.system) && !this.handlers[PEEK_64];
  }

  /** Whether the byte orders agree and the re-entrancy guard is free. */
  protected canPassThrough(from: Initiator): boolean {
    return this.little !== !from.little && this.guard.busy === false;
  }

  /** Calls `visit` for each handler call that is needed. `chunk` starts at byte `lane` of it. */
  private forEachAccess(
    verb: Verb,
    offset: number,
    bytes: Uint8Array,
    from: Initiator,
    transfer: Transfer,
    visit: (at: number, size: number, lane: number, chunk: Uint8Array) => void,
  ): void {
    const { min, narrow, unaligned } = this.rules;
    const isPeek = transfer === 'host';
    // A block handler reads any bytes, so a peek at its region must show any too.
    const widens = narrow === 'widen' || (isPeek && this.blocks?.read !== undefined);
    const anywhere = unaligned === 'pass' && transfer === 'value';
    asDeviceWork(() => {
      // A handler may remove its own region, which ends the transfer.
      for (let done = 0; done < bytes.length && this.region.backing === this;) {
        const at = offset + done;
        let size = this.widestAt(at, from);
        while (size > bytes.length - done || (!anywhere && at % size !== 0)) size /= 2;
        const lane = size < min ? at % min : 0;
        const chunk = bytes.subarray(done, done + (size < min ? min - lane : size));
        if (size >= min || widens) visit(at - lane, Math.max(size, min), lane, chunk);
        else if (!isPeek) {
          this.refuse(verb, at, chunk.length, from, `takes only whole words of ${min} bytes`);
        }
        done += chunk.length;
      }
    });
  }

  /** The most bytes that one handler call may take at an offset. */
  protected widestAt(_offset: number, _from: Initiator): number {
    return this.rules.max;
  }

  /** Whether an access may start. If not, it has been refused. */
  private admits(
    verb: Verb,
    at: number,
    size: number,
    from: Initiator,
    transfer: Transfer,
  ): boolean {
    const reason = transfer === 'host' ? undefined : this.reasonToRefuse(at, size, transfer);
    if (reason) this.refuse(verb, at, size, from, reason);
    return !reason;
  }

  private reasonToRefuse(offset: number, size: number, transfer: Transfer): string | undefined {
    const { max, wide, unaligned } = this.rules;
    if (this.guard.busy) return 'is in the middle of another access and is not reentrant';
    // The size and alignment rules are for single loads and stores, not for bulk copies.
    if (transfer === 'block') return undefined;
    if (wide === 'refuse' && size > max) return `takes at most ${max} at once`;
    if (unaligned === 'refuse' && offset % size !== 0) return 'takes only aligned accesses';
    return undefined;
  }
}
