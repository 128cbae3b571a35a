// What each hardware event says in its line of a trace, after the time and the device.
import type { TraceEvents } from '../../object/system/trace';
import { hex } from '../common/integers';
import type { IoAccessEvent } from '../memory/region/io-events';
import { lowBits } from '../registers/bits/access-words';
import type { FieldAccess, RegisterAccessEvent } from '../registers/dispatch/register-events';

/** As in `write ctrl = 0x00000031 (enable: 0 -> 1, order: oldest -> newest)`. */
export function registerText(event: RegisterAccessEvent): string {
  const { access, register, offset, bits, value } = event;
  const text = `${access} ${register ?? `+${hex(offset)}`} = ${paddedHex(value, bits)}`;
  const notes = [...coverage(event), ...effects(event)];
  return notes.length === 0 ? text : `${text} (${notes.join(', ')})`;
}

/** Names the bits that an access covers, if those are not all. */
function coverage({ mask, bits }: RegisterAccessEvent): string[] {
  if (mask === lowBits(bits) || mask === 0n) return [];
  const digits = mask.toString(2);
  const highest = digits.length - 1;
  return [`bits ${highest}:${highest - digits.lastIndexOf('1')}`];
}

function effects(event: RegisterAccessEvent): string[] {
  const { access, register, bits, value, previous, next, fields } = event;
  if (event.ignored) return [register === undefined ? 'no register' : 'ignored'];
  if (fields.length > 0) return fields.flatMap((field) => fieldText(field, access));
  // Without fields, the result is worth telling only where the value does not imply it.
  const isImplied = next === (access === 'write' ? value : previous);
  return isImplied ? [] : [`holds ${paddedHex(next, bits)}`];
}

/** A field is named if it changes or, in a read, if it is not zero. */
function fieldText(field: FieldAccess, access: RegisterAccessEvent['access']): string[] {
  const { name, value, previous, next, values = {} } = field;
  const shown = (part: bigint): string =>
    Object.keys(values).find((key) => BigInt(values[key]!) === part) ??
    (part < 10n ? String(part) : hex(part));
  if (previous !== next) return [`${name}: ${shown(previous)} -> ${shown(next)}`];
  return access === 'read' && value !== 0n ? [`${name}: ${shown(value)}`] : [];
}

/** As in `read window+0x4 = 0x00ff`. */
export function ioText({ access, region, offset, size, value }: IoAccessEvent): string {
  const data = value === undefined ? `(${size} bytes)` : `= ${paddedHex(value, 8 * size)}`;
  return `${access} ${region}+${hex(offset)} ${data}`;
}

/** As in `output irq[0] = 1`. */
export function lineText({ direction, line, level }: TraceEvents['line-change']): string {
  return `${direction}put ${line} = ${Number(level)}`;
}

export function paddedHex(value: bigint, bits: number): string {
  return `0x${value.toString(16).padStart(Math.ceil(bits / 4), '0')}`;
}
