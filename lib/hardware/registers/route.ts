import { lowBits } from './access';
import type { Rules } from './access';
import { WHOLE } from './bit-fields';
import { lowWord } from './numbers';
import type { Host } from './shape';
import type { Slot } from './slot';

type Holder = { [WHOLE]?: number } | undefined;

const int32 = (mask: bigint): number => Number(BigInt.asIntN(32, mask));

/**
 * A remembered way from an offset to the whole of one register of up to 32 bits. It has that
 * register's `Rules` as small integers, so that the common access allocates nothing.
 */
export class Route {
  readonly slot: Slot;
  readonly size: number;
  readonly host: number;
  readonly all: number;
  readonly defined: number;
  /** The member, if it stores just this register. Look-ups by name are most of an access's cost. */
  private readonly member: string | undefined;
  private readonly readable: number;
  private readonly clearedBy0: number;
  private readonly clearedBy1: number;
  private readonly setBy0: number;
  private readonly setBy1: number;
  private readonly toggledBy0: number;
  private readonly toggledBy1: number;

  constructor(slot: Slot, size: number, rules: Rules) {
    this.slot = slot;
    this.size = size;
    this.host = slot.place.host;
    this.member = slot.item < 0 && !slot.shape.isComputed ? slot.member : undefined;
    this.all = int32(lowBits(slot.shape.bits));
    this.readable = int32(rules.readable);
    this.defined = int32(rules.defined);
    this.clearedBy0 = int32(rules.clearedBy0);
    this.clearedBy1 = int32(rules.clearedBy1);
    this.setBy0 = int32(rules.setBy0);
    this.setBy1 = int32(rules.setBy1);
    this.toggledBy0 = int32(rules.toggledBy0);
    this.toggledBy1 = int32(rules.toggledBy1);
  }

  read(host: Host): number {
    const held = this.member === undefined ? undefined : host[this.member];
    const value = typeof held === 'number' ? held : (held as Holder)?.[WHOLE];
    return ((value ?? lowWord(this.slot.load(host))) & this.readable) >>> 0;
  }

  /** Returns what the register held before. */
  write(host: Host, value: number): number {
    const held = this.member === undefined ? undefined : host[this.member];
    let previous = typeof held === 'number' ? held : (held as Holder)?.[WHOLE];
    if (previous === undefined) {
      previous = lowWord(this.slot.load(host));
      this.slot.store(host, this.afterWrite(previous, value));
    } else if (typeof held === 'number') host[this.member!] = this.afterWrite(previous, value);
    else (held as Holder)![WHOLE] = this.afterWrite(previous, value);
    return (previous & this.all) >>> 0;
  }

  private afterWrite(previous: number, value: number): number {
    const cleared = (value & this.clearedBy1) | (~value & this.clearedBy0);
    const set = (value & this.setBy1) | (~value & this.setBy0);
    const toggled = (value & this.toggledBy1) | (~value & this.toggledBy0);
    return (((previous & this.all & ~cleared) | set) ^ toggled) >>> 0;
  }
}

/** Above this, a table by offset is left for the engine to keep sparse. */
const DENSE_BYTES = 0x4000;

/** The routes of one type, by offset. */
export class Routes {
  readonly reads: (Route | undefined)[] = [];
  readonly writes: (Route | undefined)[] = [];

  /** Keeps the route, if the access is to the whole of a narrow register. */
  remember(on: 'reads' | 'writes', offset: number, size: number, slot: Slot, rules: Rules): void {
    const { bytes, info } = slot.shape;
    if (slot.offset !== offset || bytes > size || size > 4 || info.unimplemented) return;
    const table = this[on];
    while (table.length < offset && offset < DENSE_BYTES) table.push(undefined);
    table[offset] = new Route(slot, size, rules);
  }
}
