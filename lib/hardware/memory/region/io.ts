import { show } from '../../../base/arguments';
import {
  asDeviceWork,
  beginDeviceWork,
  endDeviceWork,
  failDeviceWork,
} from '../../../base/device-work';
import { QomError } from '../../../base/error';
import { asCallback, beginCallback, endCallback } from '../../../object/core/callbacks';
import { ObjectSlot } from '../../../object/core/slots';
import type { ObjectState } from '../../../object/core/state';
import { logGuestError } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { describeAccess } from './address';
import { bytesOf, getValue, putValue, viewOf, type Backing, type Transfer } from './backing';
import type { AccessSizes, IoHandlers } from './io-handlers';
import type { RegionState } from './region-state';

type Verb = 'Read' | 'Write';

/** The re-entrancy guard: while a handler runs, all the regions of its device refuse accesses. */
interface Guard {
  busy: boolean;
}

const guards = new ObjectSlot<Guard>();

/** The backing of an I/O region. It splits, widens or refuses accesses to suit the handlers. */
export class Io implements Backing {
  private readonly owner: ObjectState;
  private readonly guard: Guard;
  /** False for reentrant handlers, which never mark the guard as busy. */
  private readonly guarded: boolean;
  /** A bit mask of the sizes that the handlers take: 1 | 2 | 4 means all three. */
  private readonly sizes: number;
  private readonly little: boolean | undefined;

  constructor(
    private readonly region: RegionState,
    private readonly handlers: IoHandlers,
    private readonly rules: Required<AccessSizes>,
  ) {
    this.owner = region.owner ?? region.state;
    this.guarded = !handlers.reentrant;
    this.guard = (this.guarded && guards.get(region.deviceOrSelf)) || { busy: false };
    if (this.guarded) guards.set(region.deviceOrSelf, this.guard);
    this.sizes = 2 * rules.max - rules.min;
    this.little = handlers.byteOrder && handlers.byteOrder === 'little';
  }

  read(offset: number, size: number, little: boolean): number {
    if (this.isDirect(offset, size, little)) return this.callRead(offset, size);
    const bytes = new Uint8Array(size);
    this.readBytes(offset, bytes, little, 'value');
    return getValue(bytes, 0, size, little);
  }

  write(offset: number, value: number, size: number, little: boolean): void {
    if (this.isDirect(offset, size, little)) this.callWrite(offset, value >>> 0, size);
    else this.writeBytes(offset, bytesOf(value, size, little), little, 'value');
  }

  readBytes(offset: number, bytes: Uint8Array, spaceLittle: boolean, transfer: Transfer): void {
    const little = this.little ?? spaceLittle;
    if (transfer === 'host') return this.peek(offset, bytes, little);
    this.forEachAccess('Read', offset, bytes, transfer, (at, size, lane, chunk) => {
      const word = new Uint8Array(size);
      if (size === 8) viewOf(word).setBigUint64(0, this.callRead64(at), little);
      else putValue(word, 0, this.callRead(at, size), size, little);
      chunk.set(word.subarray(lane, lane + chunk.length));
    });
  }

  writeBytes(offset: number, bytes: Uint8Array, spaceLittle: boolean, transfer: Transfer): void {
    const little = this.little ?? spaceLittle;
    this.forEachAccess('Write', offset, bytes, transfer, (at, size, lane, chunk) => {
      const word = new Uint8Array(size);
      word.set(chunk, lane);
      if (size === 8) this.callWrite(at, viewOf(word).getBigUint64(0, little), size);
      else this.callWrite(at, getValue(word, 0, size, little), size);
    });
  }

  /** Whether an access is aligned and of a size that the handlers take, so that one call serves. */
  private isDirect(offset: number, size: number, little: boolean): boolean {
    const fits = (this.sizes & size) !== 0 && (offset & (size - 1)) === 0;
    return fits && this.canPassThrough(little);
  }

  /** Whether the byte orders agree and the re-entrancy guard is free. */
  protected canPassThrough(little: boolean): boolean {
    return this.little !== !little && this.guard.busy === false;
  }

  private callRead(offset: number, size: number): number {
    let value: number;
    const outer = this.enter();
    try {
      value = this.handlers.read(offset, size);
    } catch (error) {
      throw this.fail(error, outer);
    }
    this.leave(outer);
    if (typeof value !== 'number') throw this.badResult('read', offset, value, 'number');
    return size === 4 ? value >>> 0 : value & ((1 << (8 * size)) - 1);
  }

  private callRead64(offset: number): bigint {
    let value: bigint;
    const outer = this.enter();
    try {
      value = this.handlers.read64!(offset);
    } catch (error) {
      throw this.fail(error, outer);
    }
    this.leave(outer);
    if (typeof value !== 'bigint') throw this.badResult('read64', offset, value, 'bigint');
    return value;
  }

  private callWrite(offset: number, value: number | bigint, size: number): void {
    const outer = this.enter();
    try {
      if (typeof value === 'number') this.handlers.write(offset, value, size);
      else this.handlers.write64!(offset, value);
    } catch (error) {
      throw this.fail(error, outer);
    }
    this.leave(outer);
  }

  protected enter(): object | undefined {
    beginDeviceWork();
    this.guard.busy = this.guarded;
    return beginCallback(this.owner);
  }

  protected leave(outer: object | undefined): void {
    endCallback(outer);
    this.guard.busy = false;
    endDeviceWork();
  }

  protected fail(error: unknown, outer: object | undefined): unknown {
    endCallback(outer);
    this.guard.busy = false;
    return failDeviceWork(error);
  }

  /** Reads for a debugger. To be safe from the size rules, it peeks at whole, aligned words. */
  private peek(offset: number, bytes: Uint8Array, little: boolean): void {
    const { handlers, rules, region } = this;
    if (!handlers.peek) return;
    const word = new Uint8Array(4);
    for (let done = 0; done < bytes.length;) {
      let size = Math.min(rules.max, 4);
      const startFor = (): number => offset + done - ((offset + done) % size);
      while (size > rules.min && startFor() + size > region.size) size /= 2;
      const at = startFor();
      const value = asCallback(this.owner, () => handlers.peek!(at, size));
      if (typeof value !== 'number') throw this.badResult('peek', at, value, 'number');
      putValue(word, 0, value, size, little);
      const chunk = word.subarray(offset + done - at, Math.min(size, offset + bytes.length - at));
      bytes.set(chunk, done);
      done += chunk.length;
    }
  }

  /** Calls `visit` for each handler call that is needed. `chunk` starts at byte `lane` of it. */
  private forEachAccess(
    verb: Verb,
    offset: number,
    bytes: Uint8Array,
    transfer: Transfer,
    visit: (at: number, size: number, lane: number, chunk: Uint8Array) => void,
  ): void {
    const reason = this.reasonToRefuse(offset, bytes.length, transfer);
    if (reason) return this.refuse(verb, offset, bytes.length, reason);
    const { min, narrow } = this.rules;
    asDeviceWork(() => {
      // A handler may remove its own region, which ends the transfer.
      for (let done = 0; done < bytes.length && this.region.backing === this;) {
        const at = offset + done;
        const size = this.largestAccess(at, bytes.length - done, transfer);
        const lane = size < min ? at % min : 0;
        const chunk = bytes.subarray(done, done + (size < min ? min - lane : size));
        if (size >= min || narrow === 'widen') visit(at - lane, Math.max(size, min), lane, chunk);
        else this.refuse(verb, at, chunk.length, `takes only whole words of ${min} bytes`);
        done += chunk.length;
      }
    });
  }

  private largestAccess(offset: number, length: number, transfer: Transfer): number {
    const { max, unaligned } = this.rules;
    const anywhere = unaligned === 'pass' && transfer === 'value';
    let size: number = max;
    while (size > length || (!anywhere && offset % size !== 0)) size /= 2;
    return size;
  }

  private reasonToRefuse(offset: number, size: number, transfer: Transfer): string | undefined {
    const { max, wide, unaligned } = this.rules;
    if (this.guard.busy) return 'is in the middle of another access and is not reentrant';
    /** The size and alignment rules are for single loads and stores, not for bulk copies. */
    if (transfer === 'block') return undefined;
    if (wide === 'refuse' && size > max) return `takes at most ${max} at once`;
    if (unaligned === 'refuse' && offset % size !== 0) return 'takes only aligned accesses';
    return undefined;
  }

  private refuse(verb: Verb, offset: number, size: number, reason: string): void {
    const { name, deviceOrSelf } = this.region;
    const access = `${describeAccess(verb, size)} at ${hex(offset)}`;
    logGuestError(deviceOrSelf.object, `${access} in '${name}', which ${reason}.`);
  }

  private badResult(handler: string, offset: number, value: unknown, wanted: string): QomError {
    return new QomError(
      'invalid-value',
      `The ${handler} handler of ${this.region.label()} returned ${show(value)} for offset ` +
        `${hex(offset)}. Return a ${wanted} for every offset.`,
    );
  }
}
