const SIZE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz', 'THz'];

/** Escapes the characters that would be invisible, or would reorder the text around them. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Puts a description on one line, since its line breaks are only those of the source code. */
export function prose(text = ''): string {
  return text.replace(/\s+/g, ' ');
}

export function fromHex(digits: string): bigint {
  return BigInt(`0x${digits}`);
}

/** Writes a number as in `0x4000_0000`, padded with zeros to a width of `bits`. */
export function hex(value: bigint | number, bits = 0): string {
  const digits = value.toString(16).padStart(Math.ceil(bits / 4), '0');
  return `0x${digits.replace(/\B(?=(.{4})+$)/g, '_')}`;
}

export function size(bytes: bigint): string {
  return scaled(Number(bytes), 1024, SIZE_UNITS, 4);
}

export function frequency(hz: number): string {
  return hz === 0 ? 'stopped' : scaled(hz, 1000, FREQUENCY_UNITS, 6);
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? noun : plural}`;
}

/** Cuts a text to `length` characters. It keeps the end, because that is where paths differ. */
export function shorten(text: string, length: number): string {
  const characters = [...visible(text)];
  return characters.length > length ? `…${characters.slice(1 - length).join('')}` : visible(text);
}

/** Writes a value in the largest unit that it reaches. Each unit is `step` times the one before. */
function scaled(value: number, step: number, units: readonly string[], digits: number): string {
  let unit = 0;
  for (; value >= step && unit < units.length - 1; unit++) value /= step;
  return `${Number(value.toPrecision(digits))} ${units[unit]}`;
}
