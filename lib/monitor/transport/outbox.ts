// All output to a reader that may be slow goes through that reader's outbox: replies, events, serial
// bytes, traces and warnings. A write never blocks, so one reader cannot stall another. A source that
// can wait, such as a client's requests, does so while the outbox `isBehind`. One that cannot, such as
// the events of a long clock step, just writes, and what the reader has yet to take is kept for it.

import type { Writable } from 'node:stream';
import { messageOf } from '../../base/error';
import { Backlog, BLOCK_BYTES } from './backlog';

/** The stream itself is given no more while it holds this much. */
const STREAM_BYTES = 64 * 1024;
/** A reader is taken for deaf if it has this much to read, and reads nothing for `DEAF_MS`. */
const DEAF_BYTES = 2 ** 30;
const DEAF_MS = 10_000;
/** How long `linger` waits for a reader that takes nothing, unless `patienceMs` is changed. */
export const PATIENCE_MS = 3000;
/** Even a reader that has long been silent gets this last chance from `linger`. */
const LAST_CHANCE_MS = 1000;
const TICK_MS = 100;
const GATHERED_BYTES = 4096;

const outboxes = new WeakMap<Writable, Outbox>();
/** What `writeSoon` holds back. It is for one outbox at a time, since two may share a terminal. */
let gathered: { readonly outbox: Outbox; readonly bytes: number[] } | undefined;

function writeGathered(): void {
  if (!gathered) return;
  const { outbox, bytes } = gathered;
  gathered = undefined;
  outbox.write(Buffer.from(bytes));
}

/** The outbox of a stream. All who write to the stream share it, so their output stays in order. */
export function outboxOf(stream: Writable): Outbox {
  let outbox = outboxes.get(stream);
  if (!outbox) outboxes.set(stream, (outbox = new Outbox(stream)));
  return outbox;
}

/** Gives `wrapper`, which only passes its output on to `stream`, the outbox of that stream. */
export function shareOutbox(wrapper: Writable, stream: Writable): void {
  outboxes.set(wrapper, outboxOf(stream));
}

/** What has been written for one reader, and has yet to reach it. */
export class Outbox {
  patienceMs = PATIENCE_MS;
  /** Why the last refused `write` was refused, as a clause about the reader. */
  refusal = '';
  /** Changes all that is written, whoever writes it. The multiplexer adds timestamps with it. */
  edit: ((data: Buffer) => Buffer) | undefined = undefined;
  private readonly backlog = new Backlog();
  private readonly waiters = new Map<() => void, () => boolean>();
  /**
   * Time is counted in ticks of the event loop. A long step is thus a single tick, and is not held
   * against a reader that could be sent nothing during it.
   */
  private ticker: NodeJS.Timeout | undefined = undefined;
  private nowMs = 0;
  private lastReadMs = 0;

  constructor(private readonly stream: Writable) {
    const discard = (): void => {
      this.backlog.clear();
      this.advance();
    };
    stream.on('drain', this.onRead).on('close', discard);
  }

  /** How many bytes have yet to be sent. */
  get length(): number {
    return this.stream.destroyed ? 0 : this.backlog.length + this.stream.writableLength;
  }

  get isBehind(): boolean {
    return this.backlog.length > 0 || this.length >= STREAM_BYTES;
  }

  /** Sends or keeps all of `data`. Returns false, and takes none, if the reader must be given up. */
  write(data: string | Uint8Array): boolean {
    writeGathered();
    if (!this.stream.writable) return true;
    if (this.edit) data = this.edit(Buffer.from(data));
    if (!this.isBehind && data.length <= BLOCK_BYTES) this.stream.write(data, this.onRead);
    else if (this.keep(data)) this.send();
    else return false;
    if (this.length > 0) this.startTicking();
    return true;
  }

  /**
   * For a source that waits while the outbox is full, and writes a byte at a time. It joins small
   * writes until the present task ends, or until anything else is written to any outbox.
   */
  writeSoon(data: Uint8Array): void {
    if (data.length > GATHERED_BYTES) return void this.write(data);
    if (gathered?.outbox !== this || gathered.bytes.length > GATHERED_BYTES) {
      writeGathered();
      gathered = { outbox: this, bytes: [] };
      queueMicrotask(writeGathered);
    }
    gathered.bytes.push(...data);
  }

  /** Calls `action` once the outbox is not behind, which may be at once. */
  whenReady(action: () => void): void {
    this.when(() => !this.isBehind, action);
  }

  /** Calls `action` once the stream has been given everything, so that it may be ended. */
  whenHandedOver(action: () => void): void {
    this.when(() => this.backlog.length === 0, action);
  }

  /** Resolves once all is sent, or the reader has taken nothing for `patienceMs`. */
  linger(): Promise<void> {
    const earliest = this.nowMs + LAST_CHANCE_MS;
    const isHopeless = (): boolean => this.nowMs >= earliest && this.isSilentFor(this.patienceMs);
    return new Promise((resolve) => this.when(() => this.length === 0 || isHopeless(), resolve));
  }

  private keep(data: string | Uint8Array): boolean {
    if (this.backlog.length > DEAF_BYTES && this.isSilentFor(DEAF_MS)) {
      this.refusal = `it left 1 GiB unread, and read nothing for ${DEAF_MS / 1000} seconds`;
      return false;
    }
    try {
      this.backlog.push(typeof data === 'string' ? Buffer.from(data) : data);
      return true;
    } catch (error) {
      this.refusal = `what it left unread does not fit in a temporary file (${messageOf(error)})`;
      return false;
    }
  }

  private send(): void {
    const { backlog, stream } = this;
    if (!stream.writable) backlog.clear();
    while (backlog.length > 0 && stream.writable && stream.writableLength < STREAM_BYTES) {
      stream.write(backlog.shift(), this.onRead);
    }
  }

  // Every write has this same callback, which Node then need not queue once for each.
  private readonly onRead = (error?: Error | null): void => {
    if (error) this.backlog.clear();
    this.lastReadMs = this.nowMs;
    this.advance();
  };

  private advance(): void {
    this.send();
    for (const [action, isDue] of this.waiters) {
      if (!isDue()) continue;
      this.waiters.delete(action);
      action();
    }
  }

  private when(isDue: () => boolean, action: () => void): void {
    if (isDue()) return action();
    this.waiters.set(action, isDue);
    this.startTicking();
  }

  private isSilentFor(ms: number): boolean {
    return this.nowMs - this.lastReadMs >= ms;
  }

  private startTicking(): void {
    if (this.ticker) return;
    this.lastReadMs = this.nowMs;
    this.ticker = setInterval(() => {
      this.nowMs += TICK_MS;
      this.advance();
      if (this.length > 0) return;
      clearInterval(this.ticker);
      this.ticker = undefined;
    }, TICK_MS).unref();
  }
}
