import { show } from '../../base/arguments';
import { parseInteger, parseSize } from '../../base/number-syntax';
import { printWarning } from '../output/report';
import { readMerged, usageError } from './values';

/** The amount of RAM that `-m` asks for, in bytes, and the option to name if it cannot be had. */
export interface RamRequest {
  readonly size: bigint;
  readonly option: string;
}

/** QEMU rounds the size of RAM up to a multiple of this. */
const RAM_UNIT = 8192n;
const TOPOLOGY = [
  'maxcpus',
  'drawers',
  'books',
  'sockets',
  'dies',
  'clusters',
  'modules',
  'cores',
  'threads',
];

/** Reads `-m`. As in QEMU, a size of 0 leaves the choice to the machine. */
export function readRamRequest(texts: readonly string[] | undefined): RamRequest | undefined {
  const keys = { implied: 'size', others: ['slots', 'maxmem'] };
  return readMerged('-m', texts, keys, ({ size: text = '0', slots = '0', maxmem }, option) => {
    const bytes = sizeOf(text) << (/\d$/.test(text) ? 20n : 0n);
    const size = ((bytes + RAM_UNIT - 1n) / RAM_UNIT) * RAM_UNIT;
    if (size >= 2n ** 64n) throw usageError('The size must be below 2^64 bytes.');
    const room = maxmem === undefined ? 0n : sizeOf(maxmem) - size;
    if (room < 0n) throw usageError('maxmem must be at least the size.');
    if (countOf(slots) > 0n && room === 0n) throw usageError('Slots need a maxmem above the size.');
    if (room > 0n) printWarning(`${option}: slots and maxmem do nothing, as there are no DIMMs.`);
    return size > 0n ? { size, option } : undefined;
  });
}

/** Refuses an `-smp` that describes more than one CPU. */
export function checkCpuCount(texts: readonly string[] | undefined): void {
  readMerged('-smp', texts, { implied: 'cpus', others: TOPOLOGY }, (values) => {
    // QEMU 7.2 takes 0 to mean the default.
    if (Object.values(values).every((text) => countOf(text) <= 1n)) return;
    throw usageError('A machine supports at most 1 CPU. Write -smp 1.');
  });
}

function sizeOf(text: string): bigint {
  try {
    return parseSize(text);
  } catch {
    throw usageError(`Expected a size such as 64K, 128M or 1.5G, not ${show(text)}.`);
  }
}

function countOf(text: string): bigint {
  if (/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(text)) return parseInteger(text);
  throw usageError(`Expected a count, not ${show(text)}.`);
}
