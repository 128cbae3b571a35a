import { setImmediate as turn } from 'node:timers/promises';
import { serveGdb, type Emulator } from 'typeqom/monitor';
import { Wire } from '../wire';

export const hex = (text: string) => Buffer.from(text).toString('hex');

export function packet(text: string) {
  const sum = Buffer.from(text, 'latin1').reduce((total, byte) => total + byte, 0) & 0xff;
  return `$${text}#${sum.toString(16).padStart(2, '0')}`;
}

/** GDB's end of a connection. */
export class GdbClient {
  readonly wire = new Wire();

  constructor(emulator: Emulator) {
    serveGdb(emulator, this.wire);
  }

  /** Sends each chunk, and returns all that has come since the last call. */
  async raw(...chunks: string[]) {
    for (const chunk of chunks) this.wire.push(Buffer.from(chunk, 'latin1'));
    for (let turns = 0; turns < 4; turns++) await turn();
    return this.wire.writes.splice(0).join('');
  }

  /** Sends a packet, and waits for the reply. Console output comes first in the result, as text. */
  async ask(text: string) {
    return this.reply(await this.raw(packet(text)));
  }

  async reply(received = '') {
    while (!/\$(?!O[\da-f])[^#]*#..$/.test(received)) received += await this.raw();
    const texts = [...received.matchAll(/\$([^#]*)#../g)].map(([whole, text]) => {
      expect(whole).toBe(packet(text));
      return /^O[\da-f]/.test(text) ? Buffer.from(text.slice(1), 'hex').toString() : text;
    });
    return texts.join('');
  }
}
