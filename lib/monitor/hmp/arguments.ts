/** A line that does not fit its command's parameters. */
export class HmpSyntaxError extends Error {}

/** A malformed format or expression. QEMU reports these without the command's name. */
export class HmpValueError extends HmpSyntaxError {}

const QUOTED = /^"((?:[^"\\]|\\.)*)"/s;
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  '\\': '\\',
  '"': '"',
  "'": "'",
};

/** Reads a command line from left to right. Each method consumes one argument. */
export class HmpArguments {
  private text: string;

  constructor(text: string) {
    this.text = text.trim();
  }

  get isEmpty(): boolean {
    return this.text === '';
  }

  /** Consumes this flag if it is next, and says whether it was. Any other flag is an error. */
  flag(name: string): boolean {
    if (!this.text.startsWith('-')) return false;
    const given = this.bareWord();
    if (given !== name) throw new HmpSyntaxError(`unsupported option ${given}`);
    return true;
  }

  /** The text up to the next space. Quotes have no special meaning in it. */
  bareWord(): string {
    const end = this.text.search(/\s|$/);
    return this.take(end);
  }

  /** Consumes what `pattern` matches, if anything. The pattern starts with `^`. */
  match(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.text);
    return found ? this.take(found[0].length) : undefined;
  }

  /** Consumes as much as `read` does, and returns its value. */
  parse<T>(read: (text: string) => { value: T; rest: string }): T {
    const { value, rest } = read(this.text);
    this.take(this.text.length - rest.length);
    return value;
  }

  /** A bare word, or a string in double quotes. */
  word(): string {
    if (this.isEmpty) throw new HmpSyntaxError('string expected');
    if (!this.text.startsWith('"')) return this.bareWord();
    const quoted = QUOTED.exec(this.text);
    if (!quoted) throw new HmpSyntaxError('unterminated string');
    this.take(quoted[0].length);
    return quoted[1]!.replace(/\\(.)/gs, (escape, letter: string) => {
      const meant = ESCAPES[letter];
      if (meant === undefined) throw new HmpSyntaxError(`unsupported escape code ${escape}`);
      return meant;
    });
  }

  optionalWord(): string | undefined {
    return this.isEmpty ? undefined : this.word();
  }

  /** The rest of the line, with any quotes left in. */
  rest(): string {
    if (this.isEmpty) throw new HmpSyntaxError('string expected');
    return this.take(this.text.length);
  }

  end(): void {
    if (!this.isEmpty) throw new HmpSyntaxError('extraneous characters at the end of line');
  }

  private take(length: number): string {
    const taken = this.text.slice(0, length);
    this.text = this.text.slice(length).trimStart();
    return taken;
  }
}
