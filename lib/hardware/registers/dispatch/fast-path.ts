import { lowBits } from '../bits/access-words';
import type { Rules } from '../bits/access-words';
import { WHOLE } from '../bits/bit-fields';
import { linkHooks } from './run-hooks';
import type { RunHooks, Target } from './run-hooks';
import { lowWord } from '../bits/numbers';
import { ownCopy, shared } from './own-code';
import type { Maker } from './own-code';
import type { Host } from '../layout/register-member';
import type { Slot } from '../layout/register';

type Holder = Record<symbol, number | undefined> | undefined;
type Side = 'reads' | 'writes';

/** A read ignores `value`, and a write returns 0. Values are signed, which needs no allocation. */
type Access = (target: Target, value: number) => number;

/** By this many uses, compiling code for a route alone has paid for itself. */
const HOT_USES = 10_000;

type Mask = 'all' | 'readable' | 'defined' | `${'cleared' | 'set' | 'toggled'}By${0 | 1}`;

/** What an access needs, with a register's `Rules` as small integers. */
interface Facts extends Readonly<Record<Mask, number>> {
  readonly slot: Slot;
  /** The position of its host. */
  readonly at: number;
  /** The member, if it stores just this register. */
  readonly member: string | undefined;
  readonly whole: symbol;
  readonly lowWord: typeof lowWord;
}

function factsOf(slot: Slot, rules: Rules): Facts {
  const int32 = (mask: bigint): number => Number(BigInt.asIntN(32, mask));
  return {
    slot,
    at: slot.place.host,
    member: slot.item < 0 && !slot.shape.isComputed ? slot.member : undefined,
    whole: WHOLE,
    lowWord,
    all: int32(lowBits(slot.shape.bits)),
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

/** For a `Maker`, so it uses only its arguments. */
function makeRead(facts: Facts, runHooks: RunHooks | undefined): Access {
  const { slot, at, member, whole, lowWord, all, readable } = facts;
  return (target) => {
    const host = target.hosts[at]!;
    const held = member === undefined ? undefined : host[member];
    const stored = typeof held === 'number' ? held : (held as Holder)?.[whole];
    const value = (stored ?? lowWord(slot.load(host))) & readable;
    return runHooks === undefined ? value : lowWord(runHooks(target, value >>> 0)) & all;
  };
}

/** For a `Maker`, so it uses only its arguments. */
function makeWrite(facts: Facts, runHooks: RunHooks | undefined): Access {
  const { slot, at, member, whole, lowWord, all, defined } = facts;
  const { clearedBy0, clearedBy1, setBy0, setBy1, toggledBy0, toggledBy1 } = facts;
  return (target, value) => {
    const host = target.hosts[at]!;
    const held = member === undefined ? undefined : host[member];
    const stored = typeof held === 'number' ? held : (held as Holder)?.[whole];
    const previous = (stored ?? lowWord(slot.load(host))) & all;
    const cleared = (value & clearedBy1) | (~value & clearedBy0);
    const set = (value & setBy1) | (~value & setBy0);
    const toggled = (value & toggledBy1) | (~value & toggledBy0);
    const next = (((previous & ~cleared) | set) ^ toggled) >>> 0;
    if (stored === undefined) slot.store(host, next);
    else if (typeof held === 'number') host[member!] = next;
    else (held as Holder)![whole] = next;
    if (runHooks !== undefined) runHooks(target, (value & defined) >>> 0, previous >>> 0);
    return 0;
  };
}

/** A remembered way from an offset to the whole of one register of up to 32 bits, and its hooks. */
class Route {
  readonly size: number;
  access: Access;

  constructor(size: number, make: (maker: Maker, hosts: readonly Host[]) => Access) {
    this.size = size;
    let uses = 0;
    let cold: Access | undefined;
    this.access = (target, value): number => {
      if (++uses === HOT_USES) this.access = make(ownCopy, target.hosts);
      return (cold ??= make(shared, target.hosts))(target, value);
    };
  }
}

/** Above this, a table by offset is left for the engine to keep sparse. */
const DENSE_BYTES = 0x4000;

/** The routes of one type, by offset. */
export class Routes {
  readonly reads: (Route | undefined)[] = [];
  readonly writes: (Route | undefined)[] = [];

  /** Keeps the route, if the access is aligned and to the whole of a narrow register. */
  remember(on: Side, offset: number, size: number, slot: Slot, rules: Rules): void {
    const { bytes, info } = slot.shape;
    if (slot.offset !== offset || bytes > size || size > 4 || info.unimplemented) return;
    if (offset % size !== 0) return;
    const table = this[on];
    while (table.length < offset && offset < DENSE_BYTES) table.push(undefined);
    const [make, followers] = on === 'reads' ? [makeRead, slot.onRead] : [makeWrite, slot.onWrite];
    table[offset] = new Route(size, (maker, hosts) =>
      maker(make, factsOf(slot, rules), linkHooks(followers, hosts, maker)),
    );
  }
}
