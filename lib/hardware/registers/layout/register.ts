import { show } from '../../../base/arguments';
import type { AccessRules } from '../bits/access-words';
import { BitFieldsBase, type Field } from '../bits/bit-fields';
import { unsigned } from '../bits/numbers';
import type { RegisterHookInfo } from './register-info';
import { fieldSetOf, type Bank, type RegisterMember } from './register-member';

/** Where one bank is. `bank` is its index among the device's banks. */
export interface BankLocation {
  readonly bank: number;
  readonly offset: number;
  /** What the names of its registers start with, such as `channels[1].`. */
  readonly prefix: string;
  /** The members that lead to it, such as `channels.`. */
  readonly path: string;
  /** A token for the nearest enclosing group that has `{ shared: true }`, if there is one. */
  readonly sharedGroup: object | undefined;
}

/** An `@onRead`, `@onWrite` or `@beforeWrite` hook, for one register. */
export interface RegisterHook {
  readonly on: RegisterHookInfo['on'];
  /** The index, among the device's banks, of the object that has the method. */
  readonly bank: number;
  readonly method: string;
  /** The register's index in its array, which the method gets as its last argument. */
  readonly index: number;
}

const NO_HOOKS: readonly RegisterHook[] = [];
const NO_FIELDS: readonly Field[] = [];

/** One register of a type: a member, or an item of an array. Its value lives in a bank. */
export class Register {
  readonly key: string;
  readonly offset: number;
  readonly end: number;
  onRead: readonly RegisterHook[] = NO_HOOKS;
  onWrite: readonly RegisterHook[] = NO_HOOKS;
  beforeWrite: readonly RegisterHook[] = NO_HOOKS;
  /** Its bit fields, which are known once `rules` has been called. */
  fields = NO_FIELDS;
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

  /** The access rules, computed at first use, as most registers of a big chip are never touched. */
  rules(bank: Bank): AccessRules {
    if (this.knownRules) return this.knownRules;
    const { member } = this;
    const fieldSet = fieldSetOf(this.held(bank));
    const rules = member.rules(fieldSet);
    this.fields = fieldSet?.fields ?? NO_FIELDS;
    if (!member.hasGetter && this.onRead.length === 0) rules.readable = 0n;
    if (!member.hasSetter && this.onWrite.length + this.beforeWrite.length === 0)
      rules.writable = 0n;
    return (this.knownRules = rules);
  }

  /** What the member holds: a number, a bigint or bit fields, unless the device has a bug. */
  held(bank: Bank): unknown {
    const value = bank[this.key];
    if (this.member.isIndexed) return (value as (index: number) => unknown).call(bank, this.item);
    return this.item < 0 ? value : (value as unknown[] | undefined)?.[this.item];
  }

  /** The register's value as the device's code left it, so perhaps negative or too wide. */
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

  /** Converts to the type that the device's code uses: a bigint above 32 bits, or else a number. */
  native(value: bigint): number | bigint {
    return this.member.bits > 32 ? value : Number(value);
  }
}
