import { StringDecoder } from 'node:string_decoder';

export const TOO_LONG = Symbol('too long');

/** Cuts a stream into lines, without their LF. One over `maxLength` becomes `TOO_LONG`. */
export class LineSplitter {
  private readonly decoder = new StringDecoder();
  /** The line so far, or undefined while skipping the rest of one that was too long. */
  private partial: string | undefined = '';

  constructor(private readonly maxLength: number) {}

  /** A long line is reported as soon as it passes the limit, since its end may never come. */
  split(chunk: Buffer): (string | typeof TOO_LONG)[] {
    const lines: (string | typeof TOO_LONG)[] = [];
    const pieces = this.decoder.write(chunk).split('\n');
    for (let index = 0; index < pieces.length; index++) {
      if (index > 0) {
        if (this.partial !== undefined) lines.push(this.partial);
        this.partial = '';
      }
      if (this.partial === undefined) continue;
      this.partial += pieces[index]!;
      if (this.partial.length <= this.maxLength) continue;
      lines.push(TOO_LONG);
      this.partial = undefined;
    }
    return lines;
  }
}
