import { show } from '../../../base/arguments';
import type { Rules } from '../bits/access-words';
import { FieldHolder } from '../bits/bit-fields';
import type { Follower } from '../dispatch/run-hooks';
import { unsigned } from '../bits/numbers';
import { fieldSetOf } from './register-member';
import type { Host, Shape } from './register-member';

/** Where the registers of one host are. */
export interface Place {
  readonly host: number;
  readonly offset: number;
  /** What the names start with, such as `channels[1].`. */
  readonly prefix: string;
  /** Stands for the nearest group around it that may overlap other registers. */
  readonly sharedGroup: object | undefined;
}

const NOBODY: readonly Follower[] = [];

/** One register of a type: a member, or one item of it. It has no state of any one object. */
export class Slot {
  readonly shape: Shape;
  readonly place: Place;
  readonly member: string;
  /** Its index in the member's array, or -1. */
  readonly item: number;
  readonly offset: number;
  readonly end: number;
  /** Its position in declaration order. */
  readonly order: number;
  onRead: readonly Follower[] = NOBODY;
  onWrite: readonly Follower[] = NOBODY;
  private knownRules: Rules | undefined = undefined;

  constructor(shape: Shape, place: Place, item: number, order: number) {
    const { member, offset, stride = shape.bytes } = shape.info;
    this.shape = shape;
    this.place = place;
    this.member = member;
    this.item = item;
    this.offset = place.offset + offset + Math.max(item, 0) * stride;
    this.end = this.offset + shape.bytes;
    this.order = order;
  }

  get name(): string {
    const own = this.shape.info.name ?? this.member;
    return `${this.place.prefix}${own}${this.item < 0 ? '' : `[${this.item}]`}`;
  }

  /** Worked out at first need: most registers of a big chip are never touched. */
  rules(host: Host): Rules {
    if (this.knownRules) return this.knownRules;
    const { shape } = this;
    const rules = shape.rules(fieldSetOf(this.held(host)));
    if (!shape.hasGetter && this.onRead.length === 0) rules.readable = 0n;
    if (!shape.hasSetter && this.onWrite.length === 0) rules.writable = 0n;
    return (this.knownRules = rules);
  }

  /** A number, a bigint or bit fields, unless the device has gone wrong. */
  held(host: Host): unknown {
    const value = host[this.member];
    return this.item < 0 ? value : (value as unknown[] | undefined)?.[this.item];
  }

  /** The value as the device left it, so perhaps negative or too wide. */
  load(host: Host): number | bigint {
    const held = this.held(host);
    if (typeof held === 'number' || typeof held === 'bigint') return held;
    if (held instanceof FieldHolder) return held.value;
    if (!this.shape.hasGetter) return 0;
    const fix = Array.isArray(held) ? 'Give it a count.' : 'It must be a number or bit fields.';
    throw this.shape.invalid(`is now ${show(held)}. ${fix}`);
  }

  loadWide(host: Host): bigint {
    return unsigned(this.load(host), this.shape.bits);
  }

  store(host: Host, value: number | bigint): void {
    const { member, item, shape } = this;
    if (!shape.hasSetter) return;
    const whole = host[member];
    const held = item < 0 ? whole : (whole as unknown[])[item];
    if (typeof held === 'object') (held as FieldHolder).value = value;
    else if (item >= 0) (whole as unknown[])[item] = value;
    else return void (host[member] = value);
    if (shape.isComputed) host[member] = whole;
  }

  /** A value in the form that the device and its hooks use for this register. */
  native(value: bigint): number | bigint {
    return this.shape.bits > 32 ? value : Number(value);
  }
}
