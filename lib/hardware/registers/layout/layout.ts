import type { QomObject } from '../../../object/core/qom-object';
import { QomError } from '../../../base/error';
import { hex } from '../../common/integers';
import { groupBlock } from './declarations';
import type { Block } from './declarations';
import type { Follower } from '../dispatch/run-hooks';
import { makeGroup } from './register-group';
import { MAX_OFFSET, MAX_REGISTERS } from './register-info';
import type { GroupInfo, PlainRegisterInfo } from './register-info';
import { Shape, fieldSetOf } from './register-member';
import type { Host } from './register-member';
import { Slot } from './register';
import type { Place } from './register';

/** A host whose hooks can follow the registers being laid out: their own, or one around it. */
interface Scope {
  readonly block: Block;
  readonly host: number;
  /** From that host to these registers, such as `channels.`. */
  readonly path: string;
  /** Counts through the arrays on that path. */
  readonly index: number;
}

/** Makes a device's groups. Returns the device and then them, in the order that a layout counts. */
export function makeHosts(block: Block, owner: QomObject): Host[] {
  const hosts: Host[] = [];
  const fill = (host: Host, { members }: Block): Host => {
    hosts.push(host);
    for (const info of members.values()) {
      if (!('group' in info)) continue;
      const make = (_: unknown, index: number): Host =>
        fill(makeGroup(info.group, owner, index) as Host, groupBlock(info.group));
      host[info.member] = info.count ? Array.from({ length: info.count }, make) : make(info, 0);
    }
    return host;
  };
  fill(owner as object as Host, block);
  return hosts;
}

/** Where each register of a type is. Without hosts, it goes by the declarations alone. */
export class Layout {
  /** By offset, then in declaration order. */
  readonly slots: Slot[] = [];
  /** Just past the last register. */
  readonly end: number = 0;
  /** Whether any register has over 32 bits. */
  readonly hasWide: boolean;
  private readonly className: string;
  private hostCount = 0;

  constructor(block: Block, hosts?: readonly Host[]) {
    this.className = block.className;
    this.addBlock(block, { offset: 0, prefix: '', sharedGroup: undefined }, [], hosts);
    this.slots.sort((a, b) => a.offset - b.offset);
    for (const { end } of this.slots) this.end = Math.max(this.end, end);
    if (this.end > MAX_OFFSET + 1) throw this.slots.at(-1)!.shape.invalid('ends beyond 4 GiB.');
    this.hasWide = this.slots.some(({ shape }) => shape.bits > 32);
    this.refuseOverlap(hosts === undefined);
  }

  /** The registers that have a byte in the `size` bytes at `offset`. */
  slotsIn(offset: number, size: number): Slot[] {
    const { slots } = this;
    let [low, high] = [0, slots.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (slots[middle]!.offset + 8 <= offset) low = middle + 1;
      else high = middle;
    }
    const found: Slot[] = [];
    for (let slot = slots[low]; slot && slot.offset < offset + size; slot = slots[++low]) {
      if (slot.end > offset) found.push(slot);
    }
    return found;
  }

  private addBlock(
    block: Block,
    where: Omit<Place, 'host'>,
    outer: readonly Scope[],
    hosts: readonly Host[] | undefined,
  ): void {
    const place = { ...where, host: this.hostCount++ };
    this.checkCount(this.hostCount);
    const own = { block, host: place.host, path: '', index: 0 };
    const scopes = hosts && block.followers.size > 0 ? [own, ...outer] : outer;
    for (const info of block.members.values()) {
      if ('group' in info) this.addGroup(info, place, scopes, hosts);
      else this.addRegister(info, block, place, scopes, hosts?.[place.host]);
    }
  }

  private addGroup(
    info: GroupInfo,
    place: Place,
    scopes: readonly Scope[],
    hosts: readonly Host[] | undefined,
  ): void {
    const { member, name = member, count = 1, stride = 0 } = info;
    for (let item = 0; item < count; item++) {
      const where = {
        offset: place.offset + info.offset + item * stride,
        prefix: `${place.prefix}${name}${info.count ? `[${item}]` : ''}.`,
        sharedGroup: info.shared ? {} : place.sharedGroup,
      };
      const inner = scopes.map((scope) => ({
        ...scope,
        path: `${scope.path}${member}.`,
        index: scope.index * count + item,
      }));
      this.addBlock(groupBlock(info.group), where, inner, hosts);
    }
  }

  private addRegister(
    info: PlainRegisterInfo,
    block: Block,
    place: Place,
    scopes: readonly Scope[],
    host: Host | undefined,
  ): void {
    const shape = new Shape(info, block.className, host);
    const { count = 1 } = shape;
    this.checkCount(this.slots.length + count);
    const hooks = scopes.map(({ block, path }) => block.followers.get(path + info.member));
    const followers = (on: 'read' | 'write', item: number): Follower[] => {
      const found: Follower[] = [];
      for (let at = 0; at < scopes.length; at++) {
        const { host, index } = scopes[at]!;
        hooks[at]?.[on].forEach((method) =>
          found.push({ host, method, index: index * count + item }),
        );
      }
      return found;
    };
    for (let item = 0; item < count; item++) {
      const slot = new Slot(shape, place, shape.count ? item : -1, this.slots.length);
      this.slots.push(slot);
      if (!host || scopes.length === 0) continue;
      slot.onRead = followers('read', item);
      slot.onWrite = followers('write', item);
      refuseIdleHooks(slot, host);
    }
  }

  private checkCount(count: number): void {
    if (count <= MAX_REGISTERS) return;
    throw new QomError(
      'invalid-register',
      `${this.className} has over ${MAX_REGISTERS} registers or groups. Model so many as RAM.`,
    );
  }

  private refuseOverlap(isAssumed: boolean): void {
    const reaches = new Map<object | undefined, Slot>();
    for (const slot of this.slots) {
      if (slot.shape.info.shared) continue;
      // A shared group may overlap others, but its own registers must still keep apart.
      const among = slot.place.sharedGroup;
      const last = reaches.get(among);
      if (last && slot.offset < last.end) throw this.overlap(last, slot, isAssumed);
      reaches.set(among, slot);
    }
  }

  private overlap(first: Slot, second: Slot, isAssumed: boolean): QomError {
    const mayBeNarrow = isAssumed && !first.shape.info.bits && first.offset < second.offset;
    return new QomError(
      'register-overlap',
      `The registers ${first.name} (${first.shape.bits} bits at ${hex(first.offset)}) and ` +
        `${second.name} (at ${hex(second.offset)}) of ${this.className} overlap. Correct an ` +
        `offset, ${mayBeNarrow ? `state the { bits } of ${first.name}, ` : ''}or give one ` +
        '{ shared: true }.',
    );
  }
}

/** Whether the access words alone show it, which spares a big chip working out all its rules. */
function hasPartNot(word: 'read-only' | 'write-only', slot: Slot, host: Host): boolean {
  const { isComputed, info } = slot.shape;
  if (isComputed || info.mask !== undefined) return false;
  const fields = fieldSetOf(slot.held(host))?.fields;
  if (!fields?.length) return !info.access?.includes(word);
  return fields.some(({ options }) => !(options.access ?? info.access)?.includes(word));
}

function refuseIdleHooks(slot: Slot, host: Host): void {
  const [reader, writer] = [slot.onRead[0], slot.onWrite[0]];
  const { shape } = slot;
  if (
    (!reader || hasPartNot('write-only', slot, host)) &&
    (!writer || hasPartNot('read-only', slot, host))
  )
    return;
  // A getter may need what the device has only once it is realized.
  const { readable, writable } = shape.isComputed ? shape.rules(undefined) : slot.rules(host);
  const idle = (readable === 0n && reader) || (writable === 0n && writer);
  if (!idle) return;
  throw shape.invalid(
    `is ${idle === reader ? 'write' : 'read'}-only, so ${idle.method}() would never run for it. ` +
      'Change its access, or take it off the hook.',
  );
}
