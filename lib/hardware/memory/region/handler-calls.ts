import { show } from '../../../base/arguments';
import { beginDeviceWork, endDeviceWork, failDeviceWork } from '../../../base/device-work';
import { QomError } from '../../../base/error';
import {
  asCallback,
  beginCallback,
  endCallback,
  watchResult,
} from '../../../object/core/callbacks';
import { ObjectSlot } from '../../../object/core/slots';
import type { ObjectState } from '../../../object/core/state';
import { logGuestError } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { AccessRefusal, noteFailure, unlessRefused, type Initiator } from './access-result';
import { describeAccess } from './address';
import { isBytes, putValue, viewOf } from './backing';
import { PEEK_64, type IoBlockHandlers, type WideHandlers } from './io-handlers';
import type { RegionState } from './region-state';

export type Verb = 'Read' | 'Write';

/** The re-entrancy guard: while a handler runs, all the regions of its device refuse accesses. */
interface Guard {
  busy: boolean;
}

const guards = new ObjectSlot<Guard>();

/** Calls an I/O region's handlers on behalf of its owner, and checks what they return or throw. */
export abstract class HandlerCalls {
  private readonly owner: ObjectState;
  protected readonly guard: Guard;
  /** False for reentrant handlers, which never mark the guard as busy. */
  private readonly guarded: boolean;

  constructor(
    protected readonly region: RegionState,
    protected readonly handlers: WideHandlers,
    protected readonly blocks: IoBlockHandlers | undefined,
  ) {
    this.owner = region.owner ?? region.state;
    this.guarded = !handlers.reentrant;
    this.guard = (this.guarded && guards.get(region.deviceOrSelf)) || { busy: false };
    if (this.guarded) guards.set(region.deviceOrSelf, this.guard);
  }

  /** `call` written out, so that the common accesses make no closure. So is `callWrite`. */
  protected callRead(offset: number, size: number, from: Initiator): number {
    let value: number;
    const outer = this.enter();
    try {
      value = this.handlers.read(offset, size);
    } catch (error) {
      this.settle(error, outer, 'Read', offset, size, from);
      return 0;
    }
    this.leave(outer);
    if (typeof value !== 'number') throw this.badResult('read', offset, value, 'number');
    return size === 4 ? value >>> 0 : value & ((1 << (8 * size)) - 1);
  }

  protected callWrite(offset: number, value: number | bigint, size: number, from: Initiator): void {
    const outer = this.enter();
    try {
      if (typeof value === 'number')
        watchResult(this.owner, this.handlers.write(offset, value, size));
      else watchResult(this.owner, this.handlers.write64!(offset, value));
    } catch (error) {
      return this.settle(error, outer, 'Write', offset, size, from);
    }
    this.leave(outer);
  }

  protected callRead64(offset: number, from: Initiator): bigint {
    let value = 0n;
    this.call('Read', offset, 8, from, () => void (value = this.handlers.read64!(offset)));
    if (typeof value !== 'bigint') throw this.badResult('read64', offset, value, 'bigint');
    return value;
  }

  protected callReadBlock(offset: number, bytes: Uint8Array, from: Initiator): void {
    const { length } = bytes;
    this.call('Read', offset, length, from, () => {
      const block = this.blocks!.read!(offset, length);
      if (isBytes(block) && block.length === length) return bytes.set(block);
      throw this.badResult(
        'block read',
        offset,
        block,
        `Uint8Array of the given length (${length})`,
      );
    });
  }

  /** Runs a handler under the re-entrancy guard. */
  protected call(verb: Verb, offset: number, size: number, from: Initiator, run: () => void): void {
    const outer = this.enter();
    try {
      watchResult(this.owner, run());
    } catch (error) {
      return this.settle(error, outer, verb, offset, size, from);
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

  /** Ends a handler that threw. A `refuseAccess` fails the access, and other errors are rethrown. */
  protected settle(
    error: unknown,
    outer: object | undefined,
    verb: Verb,
    offset: number,
    size: number,
    from: Initiator,
  ): void {
    if (!(error instanceof AccessRefusal)) {
      endCallback(outer);
      this.guard.busy = false;
      throw failDeviceWork(error);
    }
    this.leave(outer);
    if (error.reason === undefined) return noteFailure(from, 'refused');
    this.refuse(verb, offset, size, from, `refused it: ${error.reason.replace(/\.$/, '')}`);
  }

  protected callPeek(offset: number, word: Uint8Array, little: boolean): void {
    asCallback(this.owner, () => unlessRefused(() => this.peek(offset, word, little)));
  }

  /** Fills `word` from the `peek` handler, which takes at most 4 bytes at once. */
  private peek(offset: number, word: Uint8Array, little: boolean): void {
    const { handlers } = this;
    if (word.length === 8 && handlers[PEEK_64]) {
      return viewOf(word).setBigUint64(0, handlers[PEEK_64](offset), little);
    }
    const size = Math.min(word.length, 4);
    for (let lane = 0; lane < word.length; lane += size) {
      const value = handlers.peek!(offset + lane, size);
      if (typeof value !== 'number') throw this.badResult('peek', offset + lane, value, 'number');
      putValue(word, lane, value, size, little);
    }
  }

  protected refuse(
    verb: Verb,
    offset: number,
    size: number,
    from: Initiator,
    reason: string,
  ): void {
    const { name, deviceOrSelf } = this.region;
    noteFailure(from, 'refused');
    if (deviceOrSelf.finalized) return;
    const access = `${describeAccess(verb, size)} at ${hex(offset)}`;
    logGuestError(deviceOrSelf.object, `${access} in '${name}', which ${reason}.`);
  }

  private badResult(handler: string, offset: number, value: unknown, wanted: string): QomError {
    watchResult(this.owner, value);
    return new QomError(
      'invalid-value',
      `The ${handler} handler of ${this.region.label()} returned ${show(value)} for offset ` +
        `${hex(offset)}. Return a ${wanted} for every offset.`,
    );
  }
}
