export type Punctuation = '{' | '}' | '[' | ']' | ':' | ',';
/** A string is `encoded` if it has escapes or bytes beyond ASCII. */
export type Scalar = 'string' | 'encoded' | 'integer' | 'float' | 'word';

/** Receives the lexer's tokens. Their text is raw: one character per byte, without quotes. */
export interface TokenSink {
  punctuation(mark: Punctuation): void;
  scalar(type: Scalar, text: string): void;
  /** Called for a byte that can neither continue the current token nor start one. */
  stray(byte: number): void;
  lineBreak(): void;
  /** Called when a chunk ends inside a token. Returns false to discard the token's text. */
  unfinished(length: number): boolean;
}

type NumberState = 'sign' | 'zero' | 'digits' | 'point' | 'fraction' | 'e' | 'e-sign' | 'exponent';
type State = 'between' | 'recovering' | 'string' | 'escape' | 'word' | NumberState;

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const BACKSLASH = 0x5c;

const PUNCTUATION = Array.from({ length: 256 }, (_, byte) =>
  (['{', '}', '[', ']', ':', ','] as const).find((mark) => mark.charCodeAt(0) === byte),
);

/** The states in which a token may end, and what it then is. */
const COMPLETE: Partial<Record<State, Scalar>> = {
  zero: 'integer',
  digits: 'integer',
  fraction: 'float',
  exponent: 'float',
  word: 'word',
};

const isDigit = (char: string): boolean => char >= '0' && char <= '9';
const isLetter = (char: string): boolean => char >= 'a' && char <= 'z';
/** No JSON string holds these bytes, so clients send one on purpose to reset the parser. */
const isForbidden = (byte: number): boolean => byte < SPACE || byte >= 0xfe;

/** The state that a number or word moves to on `char`, or undefined if `char` is not part of it. */
function extend(state: State, char: string): State | undefined {
  if (state === 'between' && char === '-') return 'sign';
  if (isLetter(char) && (state === 'between' || state === 'word')) return 'word';
  if (char === '.') return state === 'zero' || state === 'digits' ? 'point' : undefined;
  if (char === '+' || char === '-') return state === 'e' ? 'e-sign' : undefined;
  if (char === 'e' || char === 'E') {
    return state === 'digits' || state === 'fraction' ? 'e' : undefined;
  }
  if (!isDigit(char) || state === 'word' || state === 'zero') return undefined;
  if (state === 'between' || state === 'sign') return char === '0' ? 'zero' : 'digits';
  if (state === 'point') return 'fraction';
  return state === 'e' || state === 'e-sign' ? 'exponent' : state;
}

/**
 * Splits bytes into tokens. A token may span several chunks. Each `read` method consumes what it
 * can of a chunk, and returns the position at which to go on.
 */
export class JsonLexer {
  private state: State = 'between';
  /** The start of the current token, from earlier chunks. */
  private carried = '';
  private quote = QUOTE;
  private isEncoded = false;

  constructor(private readonly sink: TokenSink) {}

  get isInToken(): boolean {
    return this.state !== 'between' && this.state !== 'recovering';
  }

  push(bytes: Buffer): void {
    const text = bytes.toString('latin1');
    for (let at = 0; at < bytes.length;) {
      const { state } = this;
      if (state === 'between') at = this.readNext(bytes, text, at);
      else if (state === 'string' || state === 'escape') at = this.readString(bytes, text, at);
      else if (state === 'recovering') at = this.recover(bytes, at);
      else at = this.readNumberOrWord(text, at);
    }
  }

  private readNext(bytes: Buffer, text: string, at: number): number {
    const byte = bytes[at]!;
    const mark = PUNCTUATION[byte];
    if (mark !== undefined) this.sink.punctuation(mark);
    else if (byte === QUOTE || byte === APOSTROPHE) {
      this.state = 'string';
      this.quote = byte;
      this.isEncoded = false;
      return this.readString(bytes, text, at + 1);
    } else if (byte === LINE_FEED) this.sink.lineBreak();
    else if (byte !== SPACE && byte !== TAB && byte !== RETURN)
      return this.readNumberOrWord(text, at);
    return at + 1;
  }

  private readString(bytes: Buffer, text: string, start: number): number {
    const { quote } = this;
    let isEscaped = this.state === 'escape';
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (isForbidden(byte)) return this.refuse(byte, at);
      if (isEscaped) isEscaped = false;
      else if (byte === quote) {
        this.finish(this.isEncoded ? 'encoded' : 'string', text.slice(start, at));
        return at + 1;
      } else if (byte === BACKSLASH) isEscaped = this.isEncoded = true;
      else if (byte >= 0x80) this.isEncoded = true;
    }
    this.state = isEscaped ? 'escape' : 'string';
    return this.carry(text, start);
  }

  private readNumberOrWord(text: string, start: number): number {
    for (let at = start; at < text.length; at++) {
      const char = text[at]!;
      const next = extend(this.state, char);
      if (next !== undefined) {
        this.state = next;
        continue;
      }
      const type = this.state === 'zero' && isDigit(char) ? undefined : COMPLETE[this.state];
      if (type === undefined) return this.refuse(text.charCodeAt(at), at);
      this.finish(type, text.slice(start, at));
      return at;
    }
    return this.carry(text, start);
  }

  /** Skips to where a token is likely to start, so that a run of rubbish is one error. */
  private recover(bytes: Buffer, start: number): number {
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (PUNCTUATION[byte] === undefined && (byte === TAB || !isForbidden(byte))) continue;
      this.state = 'between';
      return at;
    }
    return bytes.length;
  }

  private finish(type: Scalar, end: string): void {
    const text = this.carried + end;
    this.carried = '';
    this.state = 'between';
    this.sink.scalar(type, text);
  }

  private carry(text: string, start: number): number {
    const isWanted = this.sink.unfinished(this.carried.length + text.length - start);
    this.carried = isWanted ? this.carried + text.slice(start) : '';
    return text.length;
  }

  private refuse(byte: number, at: number): number {
    this.carried = '';
    this.state = 'recovering';
    this.sink.stray(byte);
    return at + 1;
  }
}
