import { Duplex } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';

/** The server's end of a connection, with the client's controls. */
export class Wire extends Duplex {
  writes: string[] = [];
  private isReading = true;
  private unblock?: () => void;

  override _read() {}

  override _write(chunk, _encoding, done) {
    this.writes.push(String(chunk));
    if (this.isReading) done();
    else this.unblock = done;
  }

  stopReading() {
    this.isReading = false;
  }

  startReading() {
    this.isReading = true;
    this.unblock?.();
  }

  /** Sends each chunk, and returns the lines that have come since the last call. */
  async ask(...chunks: (string | Uint8Array)[]) {
    for (const chunk of chunks) this.push(chunk);
    for (let seen = -1; seen !== this.writes.length; await turn().then(() => turn())) {
      seen = this.writes.length;
    }
    return this.writes.splice(0).join('').split('\n').slice(0, -1);
  }
}
