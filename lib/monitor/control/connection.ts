import type { Duplex } from 'node:stream';
import { warn } from '../../object/system/trace';
import { messageOf } from '../../base/error';
import type { Emulator } from './emulator';

/** Replies are written once they reach this length, so that back-pressure acts within a chunk. */
const BATCH_LENGTH = 64 * 1024;
/** A client that leaves this much of events unread is disconnected. */
export const MAX_UNREAD_EVENTS = 16 * 1024 * 1024;

/** One connection's side of a protocol. */
export interface Protocol<Request> {
  /** The requests that this chunk completes. It must not run them; it may be lazy. */
  split(chunk: Buffer): Iterable<Request>;
  /** Runs one request and returns its reply, with the line end. It reports failures in the reply. */
  answer(request: Request): string;
  /** Called once, when the connection is over. */
  close?(): void;
}

/** The way to a client for all but replies. What is sent during a request precedes its reply. */
export interface Channel {
  /** Sends a greeting, a prompt or an event. */
  send(text: string): void;
}

/**
 * Answers the requests on a stream in order, until it ends or the emulator quits. Replies are written
 * in batches, and no request is run while the client is behind in reading.
 */
export function serveRequests<Request>(
  emulator: Emulator,
  stream: Duplex,
  protocol: Protocol<Request>,
): Channel {
  return new Connection(emulator, stream, protocol);
}

class Connection<Request> implements Channel {
  private readonly chunks: Buffer[] = [];
  private requests: Iterator<Request> | undefined = undefined;
  private output = '';
  private unreadEvents = 0;
  private isWorking = false;
  private isHeldBack = false;
  private hasInputEnded = false;
  private isClosed = false;
  private readonly stopListening: () => void;

  constructor(
    private readonly emulator: Emulator,
    private readonly stream: Duplex,
    private readonly protocol: Protocol<Request>,
  ) {
    // Later, so that the event and the reply to `quit` go out first.
    const endSoon = (): void => queueMicrotask(() => this.end());
    this.stopListening = emulator.onEvent(() => emulator.status === 'shutdown' && endSoon());
    if (emulator.status === 'shutdown' || stream.destroyed) endSoon();
    // A client may send its requests, close its side, and then read.
    stream.allowHalfOpen = true;
    stream.on('data', (chunk: Buffer | string) => {
      if (this.isClosed) return;
      this.chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      this.work();
    });
    stream.on('end', () => {
      this.hasInputEnded = true;
      this.work();
    });
    stream.on('drain', () => {
      this.isHeldBack = false;
      this.unreadEvents = 0;
      // A client that reads as fast as we write would otherwise starve the others.
      setImmediate(() => this.work());
    });
    stream.on('error', () => this.close());
    stream.on('close', () => this.close());
    stream.resume();
  }

  send(text: string): void {
    if (this.isClosed) return;
    this.unreadEvents += text.length;
    if (this.unreadEvents > MAX_UNREAD_EVENTS) {
      return this.drop(`it left more than ${MAX_UNREAD_EVENTS} bytes of events unread.`);
    }
    this.output += text;
    if (!this.isWorking || this.output.length >= BATCH_LENGTH) this.flush();
  }

  private work(): void {
    if (this.isWorking || this.isClosed) return;
    this.isWorking = true;
    try {
      this.emulator.syncTime();
      // A stream within the process may bring the next request during the write.
      do {
        while (this.canAnswer() && this.answerNext());
        this.flush();
      } while (this.canAnswer() && this.chunks.length > 0);
    } catch (error) {
      this.drop(messageOf(error));
    } finally {
      this.isWorking = false;
    }
    if (this.isHeldBack) this.stream.pause();
    else if (this.hasInputEnded) this.end();
    else this.stream.resume();
  }

  private canAnswer(): boolean {
    return !this.isHeldBack && !this.isClosed && this.emulator.status !== 'shutdown';
  }

  /** False if there is no more input. */
  private answerNext(): boolean {
    const next = this.requests?.next();
    if (!next || next.done) {
      const chunk = this.chunks.shift();
      this.requests = chunk && this.protocol.split(chunk)[Symbol.iterator]();
      return chunk !== undefined;
    }
    // Not `+=` on the call: it may send events.
    const reply = this.protocol.answer(next.value);
    this.output += reply;
    if (this.output.length >= BATCH_LENGTH) this.flush();
    return true;
  }

  private flush(): void {
    const { output, stream } = this;
    this.output = '';
    if (output === '' || !stream.writable) return;
    if (stream.write(output)) this.unreadEvents = 0;
    else this.isHeldBack = true;
  }

  private end(): void {
    if (this.isClosed) return;
    this.flush();
    this.close();
    // Input that is left unread would keep a socket open.
    this.stream.end().resume();
  }

  private drop(reason: string): void {
    this.close();
    this.stream.destroy();
    warn(this.emulator.system, `Disconnected a client: ${reason}`);
  }

  private close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.chunks.length = 0;
    this.stopListening();
    this.protocol.close?.();
  }
}
