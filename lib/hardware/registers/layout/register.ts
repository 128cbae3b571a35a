import { show } from '../../../base/arguments';
import type { AccessRules } from '../bits/access-words';
import { BitFieldsBase } from '../bits/bit-fields';
import type { RegisterHook } from '../dispatch/run-hooks';
import { unsigned } from '../bits/numbers';
import { fieldSetOf, type Bank, type RegisterMember } from './register-member';

/** Where the registers of one host are. */
export interface BankLocation {
  readonly bank: number;
  readonly offset: number;
  /** What the names start with, such as `channels[1].`. */
  readonly prefix: string;
  /** Stands for the nearest group around it that may overlap other registers. */
  readonly sharedGroup: object | undefined;
}

const NO_HOOKS: readonly RegisterHook[] = [];

/** One register of a type: a member, or one item of it. It has no state of any one object. */
export class Register {
  readonly key: string;
  readonly offset: number;
  readonly end: number;
  onRead: readonly RegisterHook[] = NO_HOOKS;
  onWrite: readonly RegisterHook[] = NO_HOOKS;
  private knownRules: AccessRules | undefined = undefined;

  constructor(
    readonly member: RegisterMember,
    readonly location: BankLocation,
    /** Its index in the member's array, or -1 if the member is no array. */
    readonly item: number,
    /** How many of the type's registers were declared before it. */
    readonly position: number,
  ) {
    const { offset, stride = member.bytes } = member.info;
    this.key = member.info.member;
    this.offset = location.offset + offset + Math.max(item, 0) * stride;
    this.end = this.offset + member.bytes;
  }

  get name(): string {
    const own = this.member.info.name ?? this.key;
    return `${this.location.prefix}${own}${this.item < 0 ? '' : `[${this.item}]`}`;
  }

  /** Worked out at first need: most registers of a big chip are never touched. */
  rules(bank: Bank): AccessRules {
    if (this.knownRules) return this.knownRules;
    const { member } = this;
    const rules = member.rules(fieldSetOf(this.held(bank)));
    if (!member.hasGetter && this.onRead.length === 0) rules.readable = 0n;
    if (!member.hasSetter && this.onWrite.length === 0) rules.writable = 0n;
    return (this.knownRules = rules);
  }

  /** A number, a bigint or bit fields, unless the device has gone wrong. */
  held(bank: Bank): unknown {
    const value = bank[this.key];
    return this.item < 0 ? value : (value as unknown[] | undefined)?.[this.item];
  }

  /** The value as the device left it, so perhaps negative or too wide. */
  load(bank: Bank): number | bigint {
    const held = this.held(bank);
    if (typeof held === 'number' || typeof held === 'bigint') return held;
    if (held instanceof BitFieldsBase) return held.value;
    if (!this.member.hasGetter) return 0;
    const fix = Array.isArray(held) ? 'Give it a count.' : 'It must be a number or bit fields.';
    throw this.member.invalid(`is now ${show(held)}. ${fix}`);
  }

  loadWide(bank: Bank): bigint {
    return unsigned(this.load(bank), this.member.bits);
  }

  store(bank: Bank, value: number | bigint): void {
    const { key, item, member } = this;
    if (!member.hasSetter) return;
    const whole = bank[key];
    const held = item < 0 ? whole : (whole as unknown[])[item];
    if (typeof held === 'object') (held as BitFieldsBase).value = value;
    else if (item >= 0) (whole as unknown[])[item] = value;
    else return void (bank[key] = value);
    if (member.isComputed) bank[key] = whole;
  }

  /** A value in the form that the device and its hooks use for this register. */
  native(value: bigint): number | bigint {
    return this.member.bits > 32 ? value : Number(value);
  }
}
