import type { Duplex } from 'node:stream';
import { messageOf } from '../../base/error';
import { warn } from '../../object/system/trace';
import { outboxOf, type Outbox } from '../transport/outbox';
import { hasQuit, type Emulator } from './emulator';

/** Replies are written once they reach this length, so a slow client cannot pile them up. */
const BATCH_LENGTH = 64 * 1024;

/** What a `Connection` needs from QMP, HMP or qtest. Each connection has its own. */
export interface Protocol<Request> {
  /** Returns the requests that this chunk completes, without running them. It may be lazy. */
  split(chunk: Buffer): Iterable<Request>;
  /** Runs one request and returns its reply, with the line end. A failure is a reply too. */
  answer(request: Request): string;
  /** Called once, when the connection is over. */
  close?(): void;
}

/**
 * Answers one client's requests in order, until its stream ends or the emulator quits. Replies are
 * written in batches, and no request is run while the client is behind in reading.
 */
export class Connection<Request> {
  private readonly chunks: Buffer[] = [];
  private requests: Iterator<Request> | undefined = undefined;
  private output = '';
  private isAnswering = false;
  private isAwaitingReader = false;
  private hasInputEnded = false;
  private isClosed = false;
  private readonly outbox: Outbox;
  private readonly stopListening: () => void;

  constructor(
    private readonly emulator: Emulator,
    private readonly stream: Duplex,
    private readonly protocol: Protocol<Request>,
  ) {
    this.outbox = outboxOf(stream);
    // End in a microtask, so that the SHUTDOWN event and the reply to `quit` go out first.
    const endSoon = (): void => queueMicrotask(() => this.end());
    this.stopListening = emulator.onEvent(() => hasQuit(emulator) && endSoon());
    if (hasQuit(emulator) || stream.destroyed) endSoon();
    // A client may send its requests, close its side, and then read.
    stream.allowHalfOpen = true;
    stream.on('data', (chunk: Buffer | string) => {
      if (this.isClosed) return;
      this.chunks.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      this.answerPending();
    });
    stream.on('end', () => {
      this.hasInputEnded = true;
      this.answerPending();
    });
    stream.on('error', () => this.close());
    stream.on('close', () => this.close());
    stream.resume();
  }

  /** Sends a greeting, a prompt or an event. If a request is running, this precedes its reply. */
  send(text: string): void {
    if (this.isClosed) return;
    this.output += text;
    if (!this.isAnswering || this.output.length >= BATCH_LENGTH) this.flush();
  }

  private answerPending(): void {
    if (this.isAnswering || this.isClosed) return;
    this.isAnswering = true;
    try {
      this.emulator.syncTime();
      // An in-process stream may deliver the next request during `flush`, so look again after it.
      do {
        while (this.canAnswer() && this.answerNext());
        this.flush();
      } while (this.canAnswer() && this.chunks.length > 0);
    } catch (error) {
      this.drop(messageOf(error));
    } finally {
      this.isAnswering = false;
    }
    if (this.isAwaitingReader) this.stream.pause();
    else if (this.hasInputEnded) this.end();
    else this.stream.resume();
  }

  private canAnswer(): boolean {
    return !this.isAwaitingReader && !this.isClosed && !hasQuit(this.emulator);
  }

  /** Answers one request, or starts on the next chunk. Returns false if there is no more input. */
  private answerNext(): boolean {
    const next = this.requests?.next();
    if (!next || next.done) {
      const chunk = this.chunks.shift();
      this.requests = chunk && this.protocol.split(chunk)[Symbol.iterator]();
      return chunk !== undefined;
    }
    // `answer` may add events to `output`, which `output += answer()` would overwrite.
    const reply = this.protocol.answer(next.value);
    this.output += reply;
    if (this.output.length >= BATCH_LENGTH) this.flush();
    return true;
  }

  private flush(): void {
    const { output, stream } = this;
    this.output = '';
    if (output === '' || !stream.writable) return;
    if (!this.outbox.write(output)) this.drop(`${this.outbox.refusal}.`);
    else if (this.outbox.isBehind || output.length >= BATCH_LENGTH) this.awaitReader();
  }

  private awaitReader(): void {
    if (this.isAwaitingReader) return;
    this.isAwaitingReader = true;
    const resume = (): void => {
      this.isAwaitingReader = false;
      this.answerPending();
    };
    // Yield to the event loop first, or one fast client would starve the others.
    this.outbox.whenReady(() => setImmediate(resume));
  }

  private end(): void {
    if (this.isClosed) return;
    this.flush();
    this.close();
    // Input that is left unread would keep a socket open.
    this.stream.resume();
    this.outbox.whenHandedOver(() => this.stream.end());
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
