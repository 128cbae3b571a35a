import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { didYouMean } from '../../../base/suggest';
import { QomObject } from '../../../object/core/qom-object';
import { stateOf } from '../../../object/core/state';
import { lowBits, AccessRules } from '../bits/access-words';
import { FIELD_SET, BitFieldsBase, maskOf, type FieldSet } from '../bits/bit-fields';
import { fitsIn, misfit } from '../bits/numbers';
import type { PlainRegisterInfo } from './register-info';

/** An object whose members are registers: a device, or one of its groups. */
export type Bank = Record<string, unknown>;

/** One `@register` member: its options, with the width and length that its initial value shows. */
export class RegisterMember {
  /** Names the member in an error message. */
  readonly subject: string;
  bits: number;
  /** `undefined` if the member is no array. */
  count: number | undefined;
  /** Whether the member is a getter or a setter, and so has no stored value to reset. */
  isComputed = false;
  /** Whether the member is a method, which computes each item of an array from its index. */
  isIndexed = false;
  hasGetter = true;
  hasSetter = true;

  /** Without a bank there is no initial value to look at, so it assumes 32 bits by default. */
  constructor(
    readonly info: PlainRegisterInfo,
    className: string,
    bank: Bank | undefined,
    /** The length that `countFrom` gives. */
    length?: number,
  ) {
    this.subject = `${className}.${info.member}`;
    this.bits = info.bits ?? 32;
    this.count = length ?? info.count;
    if (!bank) return;
    const accessors = accessorsOf(bank, info.member);
    // An `accessor` stores its value, unless a subclass overrides it with only one half.
    const isStored = !accessors || (info.accessor && accessors.get && accessors.set);
    if (!isStored) this.takeAccessors(accessors);
    else if (typeof bank[info.member] === 'function' && this.count !== undefined) this.takeMethod();
    else this.takeValue(bank[info.member]);
    for (const source of [info.countFrom, info.resetFrom]) checkSource(source, bank, this.subject);
    if (this.isComputed && info.resetFrom !== undefined) {
      throw this.invalid('is computed, so it has no reset value. Remove resetFrom.');
    }
    if (info.mask !== undefined && this.count !== 0 && !fitsIn(info.mask, this.bits)) {
      throw misfit(info.mask, this.bits, `The mask of ${this.subject}`);
    }
    if (info.stride !== undefined && this.count === undefined) {
      throw this.invalid('has a stride, but is no array. Remove the stride.');
    }
  }

  get bytes(): number {
    return (this.bits + 7) >> 3;
  }

  private takeAccessors(accessors: PropertyDescriptor): void {
    this.isComputed = true;
    this.hasGetter = accessors.get !== undefined;
    this.hasSetter = accessors.set !== undefined;
    if (this.hasGetter || this.count === undefined) return;
    throw this.invalid('is a computed array, so it needs a getter. Add one.');
  }

  private takeMethod(): void {
    this.isComputed = this.isIndexed = true;
    this.hasSetter = false;
  }

  private takeValue(value: unknown): void {
    const length = Array.isArray(value) ? value.length : undefined;
    if (this.count !== undefined && length !== this.count) {
      const found = length === undefined ? show(value) : `${length} items`;
      throw this.invalid(`has a count of ${this.count}, but holds ${found}. Make them agree.`);
    }
    const holders = Array.isArray(value) ? value.filter(fieldSetOf) : [];
    if (new Set(holders).size < holders.length) {
      throw this.invalid(
        'has one object of bit fields in several places, as fill() makes. Write ' +
          `Array.from({ length: ${length} }, () => new …).`,
      );
    }
    this.count = length;
    const first: unknown = Array.isArray(value) ? value[0] : value;
    this.bits = this.info.bits ?? fieldSetOf(first)?.bits ?? (typeof first === 'bigint' ? 64 : 32);
  }

  /** Checks one register's initial value, and returns it as a plain unsigned number or bigint. */
  initialValue(held: unknown): number | bigint {
    const value = held instanceof BitFieldsBase ? held.value : held;
    if (typeof value !== 'number' && typeof value !== 'bigint') {
      throw this.invalid(
        `holds ${show(held)}. Initialize it with its reset value: a number, a bigint, an object ` +
          'of a bitFields class, or an array of those.',
      );
    }
    if ((typeof value === 'bigint') !== this.bits > 32) {
      throw this.invalid(
        `has ${this.bits} bits, but holds a ${typeof value}. A register holds a number up to 32 ` +
          'bits, and a bigint above.',
      );
    }
    if (!fitsIn(value, this.bits))
      throw misfit(value, this.bits, `The reset value of ${this.subject}`);
    const stray = fieldSetOf(held)?.fields.find(({ lowest, width }) => lowest + width > this.bits);
    if (stray) throw this.invalid(`has ${this.bits} bits, too few for its field '${stray.name}'.`);
    if (typeof value === 'bigint') return BigInt.asUintN(this.bits, value);
    return value < 0 ? value + 2 ** this.bits : value;
  }

  /** Combines the access words of the register and of its fields into masks. */
  rules(fieldSet: FieldSet | undefined): AccessRules {
    const { access, mask } = this.info;
    const all = lowBits(this.bits);
    const inMask = mask === undefined ? all : BigInt(mask) & all;
    const rules = new AccessRules();
    let taken = 0n;
    for (const field of fieldSet?.fields ?? []) {
      const own = field.options.access ?? access;
      const bits = maskOf(field) & all;
      rules.allowReads(bits, own);
      // Where fields share a bit, the first writable one decides what a write does.
      rules.allowWrites(bits & inMask & ~rules.writable, own);
      if (field.options.unimplemented) rules.unimplemented |= bits;
      taken |= bits;
    }
    // Bits outside every field are readable, unless all the fields are write-only.
    if (taken === 0n || rules.readable !== 0n) rules.allowReads(all & ~taken, access);
    if (taken === 0n) rules.allowWrites(inMask, access);
    return rules;
  }

  invalid(problem: string): QomError {
    return new QomError('invalid-register', `The register ${this.subject} ${problem}`);
  }
}

export function fieldSetOf(value: unknown): FieldSet | undefined {
  return value instanceof BitFieldsBase ? value[FIELD_SET] : undefined;
}

/** Refuses a `countFrom` or `resetFrom` that names no member. */
export function checkSource(source: string | undefined, bank: Bank, subject: string): void {
  if (source === undefined || source in bank || isPropertyMember(bank, source)) return;
  throw new QomError(
    'invalid-register',
    `${subject} takes a value from '${source}', which is no member of its class.` +
      (didYouMean(source, Object.keys(bank)) || ' Name a property or a getter.'),
  );
}

/** Whether a member holds a property. An optional one may be absent from its object until set. */
export function isPropertyMember(bank: Bank, member: string): boolean {
  if (!(bank instanceof QomObject)) return false;
  const { lineage } = stateOf(bank).type;
  return lineage.some(({ declarations }) => declarations.some((it) => it.member === member));
}

/** Whether a member is a getter, a setter or a method, and so stores nothing. */
export function isComputedIn(bank: Bank, { member, accessor }: PlainRegisterInfo): boolean {
  return !accessor && (!!accessorsOf(bank, member) || typeof bank[member] === 'function');
}

function accessorsOf(bank: Bank, member: string): PropertyDescriptor | undefined {
  for (let at: object | null = bank; at; at = Object.getPrototypeOf(at) as object | null) {
    const found = Object.getOwnPropertyDescriptor(at, member);
    if (found) return 'value' in found ? undefined : found;
  }
  return undefined;
}
