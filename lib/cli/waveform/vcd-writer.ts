// Writes a Value Change Dump (VCD), the waveform format of IEEE 1364. A header declares every signal
// and gives it a short code. The rest is a list of times, each with the values that changed then.

/** A level, a number, or `undefined` for a value that is unknown. */
export type Value = boolean | number | bigint | undefined;

/** One row of a waveform. */
export interface Signal {
  readonly name: string;
  readonly kind: 'wire' | 'reg' | 'real';
  readonly bits: number;
  read(): Value;
}

export interface Scope {
  readonly name: string;
  readonly signals: readonly Signal[];
  readonly scopes: readonly Scope[];
}

/** Text is held back until there is this much, since a write for each change would be slow. */
const CHUNK_LENGTH = 64 * 1024;
const MAX_NAME_LENGTH = 200;

export class VcdWriter {
  private readonly rows = new Map<Signal, { readonly code: string; value: Value }>();
  private text = '';

  /** Writes the header, and every signal's value at the starting `time`. */
  constructor(
    private readonly output: (text: string) => void,
    scopes: readonly Scope[],
    private time: bigint,
  ) {
    this.add('$version TypeQOM $end\n$timescale 1ns $end');
    this.declare({ name: '', signals: [], scopes });
    this.add(`$enddefinitions $end\n#${time}\n$dumpvars`);
    for (const [signal, { code, value }] of this.rows) this.add(formatValue(signal, value) + code);
    this.add('$end');
  }

  /** Reads a signal, and writes its value if that has changed. */
  update(signal: Signal, time: bigint): void {
    const row = this.rows.get(signal)!;
    const value = signal.read();
    if (value === row.value) return;
    row.value = value;
    this.moveTo(time);
    this.add(formatValue(signal, value) + row.code);
  }

  moveTo(time: bigint): void {
    if (time === this.time) return;
    this.time = time;
    this.add(`#${time}`);
  }

  comment(text: string): void {
    this.add(`$comment ${text} $end`);
  }

  flush(): void {
    if (this.text !== '') this.output(this.text);
    this.text = '';
  }

  private declare({ signals, scopes }: Scope): void {
    const names = identifiersFor([...signals, ...scopes].map(({ name }) => name));
    for (const [index, signal] of signals.entries()) {
      const { kind, bits } = signal;
      const code = codeOf(this.rows.size);
      const range = kind === 'reg' && bits > 1 ? ` [${bits - 1}:0]` : '';
      this.rows.set(signal, { code, value: signal.read() });
      this.add(`$var ${kind} ${bits} ${code} ${names[index]}${range} $end`);
    }
    for (const [index, scope] of scopes.entries()) {
      this.add(`$scope module ${names[signals.length + index]} $end`);
      this.declare(scope);
      this.add('$upscope $end');
    }
  }

  private add(line: string): void {
    this.text += `${line}\n`;
    if (this.text.length >= CHUNK_LENGTH) this.flush();
  }
}

function formatValue({ kind, bits }: Signal, value: Value): string {
  if (kind === 'real') return `r${value ?? 'nan'} `;
  if (bits === 1) return value === undefined ? 'x' : String(Number(value));
  return `b${value === undefined ? 'x' : value.toString(2)} `;
}

/** Counts in the characters from `%` to `~`, which leaves out the `$` of keywords and `#` of times. */
function codeOf(index: number): string {
  const rest = index < 90 ? '' : codeOf(Math.floor(index / 90) - 1);
  return String.fromCharCode(37 + (index % 90)) + rest;
}

/** Makes the names of one scope into distinct identifiers. One that is valid already is kept. */
function identifiersFor(names: readonly string[]): string[] {
  const valid = new Set(names.filter((name) => name === identifierOf(name)));
  const taken = new Set(valid);
  const counts = new Map<string, number>();
  return names.map((name) => {
    if (valid.delete(name)) return name;
    const stem = identifierOf(name);
    let [unique, count] = [stem, counts.get(stem) ?? 1];
    while (taken.has(unique)) unique = `${stem}_${++count}`;
    counts.set(stem, count);
    taken.add(unique);
    return unique;
  });
}

/** Viewers take spaces, dots, brackets and `$` as syntax, so only letters, digits and `_` remain. */
function identifierOf(name: string): string {
  return name
    .replace(/[^\p{ASCII}]/gu, (letter) => `u${letter.codePointAt(0)!.toString(16)}`)
    .replace(/\]$/, '')
    .replace(/\W+/g, '_')
    .replace(/^(?=\d|$)/, '_')
    .slice(0, MAX_NAME_LENGTH);
}
