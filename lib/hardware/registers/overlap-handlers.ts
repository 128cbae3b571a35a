import { AccessRefusal, newInitiator } from '../memory/region/access-result';
import { bytesOf, bytesOf64, getValue, viewOf, type Transfer } from '../memory/region/backing';
import { PEEK_64, type WideHandlers } from '../memory/region/io-handlers';
import type { RegionState } from '../memory/region/region-state';
import type { AddressSpace } from '../memory/space/address-space';
import type { RegisterFile } from './dispatch/register-file';

/** One device under a shared range, which starts at the offset `shift` in that device. */
interface Sharer {
  readonly file: RegisterFile;
  readonly region: RegionState;
  readonly shift: number;
}

/**
 * The handlers of the region that `mapOverlapping` lays over several devices. They forward accesses
 * as bytes, so that each device keeps its byte order and re-entrancy guard. Earlier sharers answer
 * first.
 */
export function sharedHandlers(sharers: readonly Sharer[], memory: AddressSpace): WideHandlers {
  /** Returns false if the device refuses the access. */
  const pass = (
    { file, region, shift }: Sharer,
    verb: 'readBytes' | 'writeBytes',
    offset: number,
    bytes: Uint8Array,
    transfer: Transfer,
  ): boolean => {
    const start = offset + shift;
    const chunk = bytes.subarray(Math.max(-start, 0), file.map.size - start);
    const from = newInitiator(memory.byteOrder === 'little');
    region.backing?.[verb](Math.max(start, 0), chunk, from, transfer);
    return from.result === 'ok';
  };
  const reachedBy = (offset: number, size: number): Sharer[] =>
    sharers.filter(({ file, shift }) => -size < offset + shift && offset + shift < file.map.size);

  const read = (offset: number, size: number, transfer: Transfer): Uint8Array => {
    const result = new Uint8Array(size);
    let answered = 0;
    const reached = reachedBy(offset, size);
    for (const sharer of reached) {
      const lanes = lanesOf(sharer, offset, size, 'readable') & ~answered;
      if (lanes === 0) continue;
      answered |= lanes;
      const bytes = new Uint8Array(size);
      if (!pass(sharer, 'readBytes', offset, bytes, transfer)) throw new AccessRefusal();
      for (let at = 0; at < size; at++) if ((lanes >> at) & 1) result[at] = bytes[at]!;
    }
    if (answered !== 0) return result;
    if (pass(deviceToLog(reached, offset, size), 'readBytes', offset, result, transfer))
      return result;
    throw new AccessRefusal();
  };
  const write = (offset: number, bytes: Uint8Array): void => {
    const size = bytes.length;
    const reached = reachedBy(offset, size);
    const takers = reached.filter((sharer) => lanesOf(sharer, offset, size, 'writable') !== 0);
    if (takers.length === 0) takers.push(deviceToLog(reached, offset, size));
    const taken = takers.map((sharer) => pass(sharer, 'writeBytes', offset, bytes, 'value'));
    if (taken.includes(false)) throw new AccessRefusal();
  };

  return {
    read: (offset, size) => getValue(read(offset, size, 'value'), 0, size, true),
    write: (offset, value, size) => write(offset, bytesOf(value, size, true)),
    read64: (offset) => viewOf(read(offset, 8, 'value')).getBigUint64(0, true),
    write64: (offset, value) => write(offset, bytesOf64(value, true)),
    peek: (offset, size) => getValue(read(offset, size, 'host'), 0, size, true),
    [PEEK_64]: (offset) => viewOf(read(offset, 8, 'host')).getBigUint64(0, true),
    accessSizes: { unaligned: 'pass' },
    byteOrder: 'little',
    reentrant: true,
  };
}

/** A mask with a bit for each byte of an access that reaches a readable, or writable, register. */
function lanesOf(
  { file, shift }: Sharer,
  offset: number,
  size: number,
  rule: 'readable' | 'writable',
): number {
  const start = offset + shift;
  let lanes = 0;
  for (const reg of file.map.layout.registersIn(start, size)) {
    if (reg.rules(file.bankOf(reg))[rule] === 0n) continue;
    lanes |= (1 << Math.min(reg.end - start, size)) - (1 << Math.max(reg.offset - start, 0));
  }
  return lanes;
}

/** Picks the device to log an access that none takes, preferring one with a register there. */
function deviceToLog(reached: readonly Sharer[], offset: number, size: number): Sharer {
  const hasRegister = ({ file, shift }: Sharer): boolean =>
    file.map.layout.registersIn(offset + shift, size).length > 0;
  return reached.find(hasRegister) ?? reached[0]!;
}
