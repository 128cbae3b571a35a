// QMP's dialect of JSON, which `JSON.parse` cannot read: strings may have single quotes, 64-bit
// integers are exact, and messages follow each other with no separator. lexer.ts cuts bytes into
// tokens, scalars.ts decodes them, builder.ts nests them, and this file finds each message's end.

import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { JsonBuilder } from './builder';
import { JsonLexer, type Punctuation, type Scalar, type TokenSink } from './lexer';
import { scalarValue } from './scalars';
import { JsonFault, type Json } from './value';

export const MAX_JSON_DEPTH = 1024;
export const MAX_JSON_TOKENS = 2 ** 21;
export const MAX_JSON_BYTES = 16 * 2 ** 20;

/**
 * Finds messages in a stream of bytes, recovering as QEMU does: a message ends when its brackets
 * balance, whatever its grammar, and a stray byte drops it at once.
 */
export class JsonStream implements TokenSink {
  private readonly lexer = new JsonLexer(this);
  private readonly builder = new JsonBuilder();
  private braces = 0;
  private brackets = 0;
  private tokens = 0;
  private bytes = 0;
  /** Set once a message is reported as over a limit. It is skipped to its end, or its line's. */
  private isRefused = false;

  constructor(private readonly deliver: (message: Json | JsonFault) => void) {}

  get isInMessage(): boolean {
    return this.tokens > 0 || this.lexer.isInToken;
  }

  push(bytes: Buffer): void {
    this.lexer.push(bytes);
  }

  punctuation(mark: Punctuation): void {
    if (mark === '{') this.braces++;
    else if (mark === '}') this.braces--;
    else if (mark === '[') this.brackets++;
    else if (mark === ']') this.brackets--;
    if (this.countToken(1)) this.builder.punctuation(mark);
    this.endIfBalanced();
  }

  scalar(type: Scalar, text: string): void {
    if (this.countToken(text.length)) this.builder.scalar(scalarValue(type, text));
    this.endIfBalanced();
  }

  stray(byte: number): void {
    const isVisible = byte > 0x20 && byte < 0x7f;
    const hex = byte.toString(16).padStart(2, '0');
    const shown = isVisible ? `'${String.fromCharCode(byte)}'` : `byte 0x${hex}`;
    this.restart();
    this.deliver(new JsonFault(`stray ${shown}`));
  }

  lineBreak(): void {
    if (this.isRefused) this.restart();
  }

  unfinished(length: number): boolean {
    return this.isWithinLimits(this.bytes + length);
  }

  private countToken(length: number): boolean {
    this.tokens++;
    this.bytes += length;
    return this.isWithinLimits(this.bytes);
  }

  private isWithinLimits(bytes: number): boolean {
    if (this.isRefused) return false;
    let limit: string;
    if (bytes > MAX_JSON_BYTES) limit = `size limit of ${MAX_JSON_BYTES / 2 ** 20} MiB`;
    else if (this.tokens > MAX_JSON_TOKENS) limit = `limit of ${MAX_JSON_TOKENS} tokens`;
    else if (this.braces + this.brackets <= MAX_JSON_DEPTH) return true;
    else limit = `nesting limit of ${MAX_JSON_DEPTH} levels`;
    this.isRefused = true;
    this.builder.take();
    this.deliver(new JsonFault(`the message exceeds the ${limit}`));
    return false;
  }

  private endIfBalanced(): void {
    const { braces, brackets, isRefused } = this;
    if (braces >= 0 && brackets >= 0 && braces + brackets > 0) return;
    const message = this.restart();
    if (!isRefused) this.deliver(message);
  }

  private restart(): Json | JsonFault {
    this.braces = this.brackets = this.tokens = this.bytes = 0;
    this.isRefused = false;
    return this.builder.take();
  }
}

/** Parses text that holds exactly one value, or throws. QEMU: `qobject_from_json`. */
export function parseJson(text: string): Json {
  const messages: (Json | JsonFault)[] = [];
  const stream = new JsonStream((message) => messages.push(message));
  // The space ends a number or a word.
  stream.push(Buffer.from(`${text} `));
  const [first] = messages;
  let reason: string;
  if (first instanceof JsonFault) reason = first.reason;
  else if (first === undefined) reason = 'it ends too soon';
  else if (messages.length > 1 || stream.isInMessage) reason = 'more follows the first value';
  else return first;
  throw new QomError('invalid-json', `${show(text)} is not valid JSON: ${reason}.`);
}
