import { lowBits, type AccessRules } from '../bits/access-words';
import { WHOLE } from '../bits/bit-fields';
import { lowWord } from '../bits/numbers';
import type { Register } from '../layout/register';
import type { Bank } from '../layout/register-member';
import { ownCode, sharedCode, type Maker } from './own-code';
import { resolveRegisterHooks, type RunHooks, type Target } from './run-hooks';

type Holder = Record<symbol, number | undefined> | undefined;
type Side = 'reads' | 'writes';

/** Reads (ignoring `value`) or writes (returning 0). Values are signed, so V8 allocates none. */
type Access = (target: Target, value: number) => number;

/** After this many uses, a fast path is worth compiling on its own: see `own-code.ts`. */
const HOT_USES = 10_000;

type Mask = 'all' | 'readable' | 'defined' | `${'cleared' | 'set' | 'toggled'}By${0 | 1}`;

/** All that `makeRead` and `makeWrite` use, with the register's access masks as 32-bit integers. */
interface Constants extends Readonly<Record<Mask, number>> {
  readonly reg: Register;
  /** The index of the register's bank. */
  readonly at: number;
  /** The member's name, if it can be used directly: it is no array, getter or setter. */
  readonly key: string | undefined;
  readonly whole: symbol;
  readonly lowWord: typeof lowWord;
}

function constantsOf(reg: Register, rules: AccessRules): Constants {
  const int32 = (mask: bigint): number => Number(BigInt.asIntN(32, mask));
  return {
    reg,
    at: reg.location.bank,
    key: reg.item < 0 && !reg.member.isComputed ? reg.key : undefined,
    whole: WHOLE,
    lowWord,
    all: int32(lowBits(reg.member.bits)),
    readable: int32(rules.readable),
    defined: int32(rules.defined),
    clearedBy0: int32(rules.clearedBy0),
    clearedBy1: int32(rules.clearedBy1),
    setBy0: int32(rules.setBy0),
    setBy1: int32(rules.setBy1),
    toggledBy0: int32(rules.toggledBy0),
    toggledBy1: int32(rules.toggledBy1),
  };
}

/** Makes the function that reads a register. `ownCode` copies it, so it uses only its arguments. */
function makeRead(constants: Constants, runHooks: RunHooks | undefined): Access {
  const { reg, at, key, whole, lowWord, all, readable } = constants;
  return (target) => {
    const bank = target.banks[at]!;
    const held = key === undefined ? undefined : bank[key];
    const stored = typeof held === 'number' ? held : (held as Holder)?.[whole];
    const value = (stored ?? lowWord(reg.load(bank))) & readable;
    return runHooks === undefined ? value : lowWord(runHooks(target, value >>> 0)!) & all;
  };
}

/** Makes the function that writes a register. It too may use only its arguments. */
function makeWrite(constants: Constants, runHooks: RunHooks | undefined): Access {
  const { reg, at, key, whole, lowWord, all, defined } = constants;
  const { clearedBy0, clearedBy1, setBy0, setBy1, toggledBy0, toggledBy1 } = constants;
  return (target, value) => {
    const bank = target.banks[at]!;
    const held = key === undefined ? undefined : bank[key];
    const stored = typeof held === 'number' ? held : (held as Holder)?.[whole];
    const previous = (stored ?? lowWord(reg.load(bank))) & all;
    const cleared = (value & clearedBy1) | (~value & clearedBy0);
    const set = (value & setBy1) | (~value & setBy0);
    const toggled = (value & toggledBy1) | (~value & toggledBy0);
    const next = (((previous & ~cleared) | set) ^ toggled) >>> 0;
    if (stored === undefined) reg.store(bank, next);
    else if (typeof held === 'number') bank[key!] = next;
    else (held as Holder)![whole] = next;
    if (runHooks !== undefined) runHooks(target, (value & defined) >>> 0, previous >>> 0);
    return 0;
  };
}

/** Puts a register's `@beforeWrite` hooks in front of `write`. It too uses only its arguments. */
function makeVettedWrite(constants: Constants, vet: RunHooks, write: Access): Access {
  const { reg, at, lowWord, all } = constants;
  return (target, value) => {
    const previous = lowWord(reg.load(target.banks[at]!)) & all;
    const allowed = vet(target, (value & all) >>> 0, previous >>> 0);
    return allowed === undefined ? 0 : write(target, lowWord(allowed) | 0);
  };
}

/** Reads or writes one whole register of up to 32 bits, and runs its hooks, without bigints. */
class FastPath {
  access: Access;

  constructor(
    readonly size: number,
    /** Whether the access only reads a field, and so runs none of the device's code. */
    readonly isPlain: boolean,
    make: (maker: Maker, banks: readonly Bank[]) => Access,
  ) {
    let uses = 0;
    let cold: Access | undefined;
    this.access = (target, value): number => {
      if (++uses === HOT_USES) this.access = make(ownCode, target.banks);
      return (cold ??= make(sharedCode, target.banks))(target, value);
    };
  }
}

/** Tables are padded up to this offset, so that V8 keeps them as arrays and not as hash tables. */
const DENSE_BYTES = 0x4000;

/** The fast paths of one type, by offset. */
export class FastPaths {
  readonly reads: (FastPath | undefined)[] = [];
  readonly writes: (FastPath | undefined)[] = [];

  /** Adds a fast path, if the access is aligned and covers a whole register of up to 32 bits. */
  remember(on: Side, offset: number, size: number, reg: Register, rules: AccessRules): void {
    const { bytes, info } = reg.member;
    if (reg.offset !== offset || bytes > size || size > 4 || info.unimplemented) return;
    if (offset % size !== 0) return;
    const table = this[on];
    while (table.length < offset && offset < DENSE_BYTES) table.push(undefined);
    const [make, hooks] = on === 'reads' ? [makeRead, reg.onRead] : [makeWrite, reg.onWrite];
    const isPlain = on === 'reads' && hooks.length === 0 && !reg.member.isComputed;
    table[offset] = new FastPath(size, isPlain, (maker, banks) => {
      const constants = constantsOf(reg, rules);
      const access = maker(make, constants, resolveRegisterHooks(hooks, banks, maker));
      const vet = on === 'writes' && resolveRegisterHooks(reg.beforeWrite, banks, maker);
      return vet ? maker(makeVettedWrite, constants, vet, access) : access;
    });
  }
}
