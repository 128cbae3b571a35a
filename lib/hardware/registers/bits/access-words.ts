// An access word, such as 'write-1-to-clear', says what the guest's reads and writes do to a bit.
// To add one, add a row to `WRITE_EFFECTS` or `READ_EFFECTS`, and to the table in the manual's page
// on registers. A new effect needs a mask in `AccessRules` and in `../dispatch/fast-path.ts` too.
// `lib/svd/read/access.ts` maps SVD's words to these.

import { checkChoice } from '../../../base/arguments';
import { QomError } from '../../../base/error';

/** The masks of `AccessRules` that each word sets. `setBy1` means that writing a 1 sets the bit. */
const WRITE_EFFECTS = {
  'read-write': ['clearedBy0', 'setBy1'],
  'read-only': [],
  'write-1-to-clear': ['clearedBy1'],
  'write-1-to-set': ['setBy1'],
  'write-1-to-toggle': ['toggledBy1'],
  'write-0-to-clear': ['clearedBy0'],
  'write-0-to-set': ['setBy0'],
  'write-0-to-toggle': ['toggledBy0'],
  'write-to-clear': ['clearedBy0', 'clearedBy1'],
  'write-to-set': ['setBy0', 'setBy1'],
} as const;

const READ_EFFECTS = {
  'write-only': [],
  'clear-on-read': ['readable', 'clearedByRead'],
  'set-on-read': ['readable', 'setByRead'],
} as const;

type WriteWord = keyof typeof WRITE_EFFECTS;
type ReadWord = keyof typeof READ_EFFECTS;
type AccessWord = WriteWord | ReadWord | 'write-once';

/** What the guest may do to a register or a field: one word, or several that agree. */
export type RegisterAccess = AccessWord | readonly AccessWord[];

const WORDS = [...Object.keys(WRITE_EFFECTS), ...Object.keys(READ_EFFECTS), 'write-once'];
const isWriteWord = (word: string): word is WriteWord => word in WRITE_EFFECTS;
const isReadWord = (word: string): word is ReadWord => word in READ_EFFECTS;

export function wordsOf(access: RegisterAccess = 'read-write'): readonly AccessWord[] {
  return Array.isArray(access) ? access : [access as AccessWord];
}

/** Refuses an unknown word, and words that contradict each other. */
export function checkAccess(access: RegisterAccess | undefined, owner: string): void {
  if (access === undefined) return;
  const words = wordsOf(access);
  for (const word of words) checkChoice(word, WORDS, `an access for ${owner}`);
  if (words.length < 2) return;
  const rivals = [
    words.filter(isWriteWord),
    words.filter(isReadWord),
    words.filter((word) => word === 'read-only' || word === 'write-once'),
    words.filter((word) => word === 'read-only' || word === 'write-only'),
    words.filter((word) => word === 'read-write' || word === 'write-only'),
  ].find(({ length }) => length > 1);
  if (!rivals) return;
  throw new QomError(
    'invalid-argument',
    `${owner} cannot be both '${rivals[0]}' and '${rivals[1]}'. Keep one.`,
  );
}

/** A mask of the lowest `bits` bits. */
export function lowBits(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

/** One register's access words as bit masks, one for each effect. QEMU: `RegisterAccessInfo`. */
export class AccessRules {
  /** The bits that are not reserved: those in a field, if it has fields, and in its `mask`. */
  defined = 0n;
  readable = 0n;
  writable = 0n;
  once = 0n;
  unimplemented = 0n;
  clearedBy0 = 0n;
  clearedBy1 = 0n;
  setBy0 = 0n;
  setBy1 = 0n;
  toggledBy0 = 0n;
  toggledBy1 = 0n;
  clearedByRead = 0n;
  setByRead = 0n;

  allowReads(mask: bigint, access: RegisterAccess | undefined): void {
    const word = wordsOf(access).find(isReadWord);
    for (const effect of word ? READ_EFFECTS[word] : (['readable'] as const)) this[effect] |= mask;
  }

  allowWrites(mask: bigint, access: RegisterAccess | undefined): void {
    const words = wordsOf(access);
    const word = words.find(isWriteWord) ?? 'read-write';
    for (const effect of WRITE_EFFECTS[word]) this[effect] |= mask;
    this.defined |= mask;
    if (word !== 'read-only') this.writable |= mask;
    if (words.includes('write-once')) this.once |= mask;
  }

  /** The register's value after a write. `lanes` masks the bits that the access covers. */
  afterWrite(previous: bigint, value: bigint, lanes: bigint): bigint {
    const [ones, zeros] = [value & lanes, ~value & lanes];
    const cleared = (ones & this.clearedBy1) | (zeros & this.clearedBy0);
    const set = (ones & this.setBy1) | (zeros & this.setBy0);
    const toggled = (ones & this.toggledBy1) | (zeros & this.toggledBy0);
    return ((previous & ~cleared) | set) ^ toggled;
  }

  afterRead(value: bigint, lanes: bigint): bigint {
    return (value & ~(this.clearedByRead & lanes)) | (this.setByRead & lanes);
  }

  /** A value whose write changes nothing. Hooks see it in the bytes that a narrow write omits. */
  neutral(previous: bigint): bigint {
    const actsOn0 = this.clearedBy0 | this.setBy0 | this.toggledBy0;
    const actsOn1 = this.clearedBy1 | this.setBy1 | this.toggledBy1;
    return (previous & this.clearedBy0 & this.setBy1 & this.readable) | (actsOn0 & ~actsOn1);
  }
}
