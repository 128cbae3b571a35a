// The commands `x` and `xp`. Each takes `/COUNT`, a letter for the format and one for the size of
// an item, and then an address. A letter that is left out stays as it was in the last dump.

import { QomError } from '../../base/error';
import type { MappedRange } from '../../hardware/memory/space/address-space';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import type { Emulator } from '../control/emulator';
import { HmpValueError, type HmpArguments } from './arguments';
import { registerValue } from './cpu-registers';
import { readExpression } from './expression';

/** Prints one item, padded to the column that QEMU gives to items of that many bits. */
type Format = (value: bigint, bits: number) => string;

const SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4, g: 8, L: 8 };
const FORMATS: Readonly<Record<string, Format>> = {
  x: (value, bits) => `0x${value.toString(16).padStart(bits / 4, '0')}`,
  o: (value, bits) => (value ? `0${value.toString(8)}` : '0').padStart(Math.ceil(bits / 3)),
  u: formatDecimal,
  // QEMU extends no sign, so only a 64-bit item can be negative.
  d: (value, bits) => formatDecimal(BigInt.asIntN(64, value), bits),
  c: (value) => `'${formatCharacter(Number(value))}'`,
};
const ESCAPES: Readonly<Record<string, string>> = {
  "'": "\\'",
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
};
const MAX_COUNT = 65_536;

interface Style {
  readonly format: string;
  readonly size: number;
}

const lastStyles = new WeakMap<Emulator, Style>();

/** Reads the arguments of `x` or `xp`, and returns the action that dumps. */
export function readDump(
  line: HmpArguments,
  emulator: Emulator,
  addressDigits: number,
): () => string[] {
  const { count, ...given } = readFormat(line.match(/^\/\S*/)?.slice(1) ?? '');
  const start = line.parse((text) =>
    readExpression(text, (name) => registerValue(emulator.system, name)),
  );
  return () => {
    const style = { format: 'x', size: 4, ...lastStyles.get(emulator), ...given };
    lastStyles.set(emulator, style);
    const space = addressSpaceOf(emulator.system);
    const ranges = space.map();
    const total = count * style.size;
    const bytesPerLine = style.size === 1 ? 8 : 16;
    const lines: string[] = [];
    for (let done = 0; done < total; done += bytesPerLine) {
      const address = BigInt.asUintN(64, start + BigInt(done));
      const length = Math.min(bytesPerLine, total - done);
      const label = `${address.toString(16).padStart(addressDigits, '0')}:`;
      if (!isMapped(ranges, address, length)) return [...lines, `${label} Cannot access memory`];
      const items = formatItems(space.peek(address, length), style, space.byteOrder === 'little');
      lines.push([label, ...items].join(' '));
    }
    return lines;
  };
}

function readFormat(text: string): Partial<Style> & { count: number } {
  const digits = /^\d*/.exec(text)![0];
  const count = digits === '' ? 1 : Number(digits);
  const style: { format?: string; size?: number } = {};
  for (const letter of text.slice(digits.length)) {
    if (letter in SIZES) style.size = SIZES[letter];
    else if (letter in FORMATS) style.format = letter;
    else if (letter === 'i') throw new HmpValueError('there is no disassembler; use /x');
    else throw new HmpValueError(`invalid char in format: '${letter}'`);
  }
  if (count <= MAX_COUNT) return { count, ...style };
  throw new QomError(
    'out-of-range',
    `A dump has at most ${MAX_COUNT} items. Ask for fewer at once.`,
  );
}

/** Whether `ranges`, which are in order, leave no gap in these bytes. */
function isMapped(ranges: readonly MappedRange[], start: bigint, length: number): boolean {
  let next = start;
  for (const { address, size } of ranges) {
    if (address > next) break;
    if (address + size > next) next = address + size;
  }
  return next >= start + BigInt(length);
}

function formatItems(bytes: Uint8Array, { format, size }: Style, isLittle: boolean): string[] {
  // Characters are single bytes, though the size still decides how much is dumped.
  const step = format === 'c' ? 1 : size;
  return Array.from({ length: bytes.length / step }, (_, index) => {
    const item = [...bytes.subarray(index * step, (index + 1) * step)];
    if (isLittle) item.reverse();
    const value = item.reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
    return FORMATS[format]!(value, step * 8);
  });
}

function formatDecimal(value: bigint, bits: number): string {
  return String(value).padStart(String(2n ** BigInt(bits)).length);
}

function formatCharacter(code: number): string {
  const character = String.fromCharCode(code);
  const isPrintable = code >= 0x20 && code < 0x7f;
  return (
    ESCAPES[character] ?? (isPrintable ? character : `\\x${code.toString(16).padStart(2, '0')}`)
  );
}
