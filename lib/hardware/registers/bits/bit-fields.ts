import { checkOptions, checkOptionTypes, show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { checkInteger, hex, isIntegerIn } from '../../common/integers';
import { checkAccess, lowBits } from './access-words';
import type { BitFieldsClass, BitFieldSpec, BitFieldSpecs, WholeOf } from './bit-field-types';
import { definedClasses } from './defined-classes';
import { fitsIn, lowWord, misfit, unsigned } from './numbers';

type FieldOptions = Extract<BitFieldSpec, { bits: unknown }>;

export interface Field {
  readonly name: string;
  readonly lowest: number;
  readonly width: number;
  readonly options: FieldOptions;
  /** Whether a variant added or changed it, with `extendBitFields`. */
  readonly isExtension: boolean;
}

/** The fields that one call of `bitFields` declared, and the width of their register. */
export interface FieldSet {
  readonly fields: readonly Field[];
  readonly bits: number;
  /** Truncates a value to the register's width. */
  fit(value: number | bigint): number | bigint;
}

export const FIELD_SET = Symbol('typeqom.fields');
export const WHOLE = Symbol('value');

const FIELD_OPTIONS = ['bits', 'access', 'description', 'values', 'shared', 'unimplemented'];
const TAKEN_NAMES = ['value', 'constructor', 'toJSON', '__proto__'];

/** The base of each class that `bitFields` makes. `WHOLE` holds all bits; fields are accessors. */
export class BitFieldsBase {
  declare readonly [FIELD_SET]: FieldSet;
  declare [WHOLE]: number | bigint;

  constructor(value: number | bigint = 0) {
    const set = this[FIELD_SET];
    if (!fitsIn(value, set.bits)) {
      throw misfit(value, set.bits, `The value of bitFields({ ${set.fields[0]?.name ?? ''}… })`);
    }
    this[WHOLE] = set.fit(value);
  }

  get value(): number | bigint {
    return this[WHOLE];
  }

  set value(value: number | bigint) {
    this[WHOLE] = this[FIELD_SET].fit(value);
  }

  /** Shows the fields by name, in `console.log` too. */
  toJSON(): object {
    const entries = this[FIELD_SET].fields.map(({ name }) => {
      const value: unknown = Reflect.get(this, name);
      return [name, typeof value === 'bigint' ? hex(value) : value] as const;
    });
    return { value: hex(this.value), ...Object.fromEntries(entries) };
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON();
  }
}

export function maskOf({ lowest, width }: Field): bigint {
  return lowBits(width) << BigInt(lowest);
}

/**
 * Makes a class for the value of a register with named fields. A single bit is a boolean, and a
 * range is a number, or a bigint in a register of over 32 bits. QEMU: `FIELD`.
 *
 * ```ts
 * const Ctrl = bitFields({ enable: 0, mode: [5, 4], busy: { bits: 7, access: 'read-only' } });
 * const ctrl = new Ctrl(0x30); // ctrl.mode is 3
 * ```
 */
export function bitFields<const Specs extends BitFieldSpecs, const Bits extends number = 32>(
  specs: Specs,
  options?: { readonly bits?: Bits },
): BitFieldsClass<Specs, WholeOf<Bits>>;
export function bitFields(specs: BitFieldSpecs, options: { bits?: number } = {}): unknown {
  checkOptions(options, ['bits'], 'bitFields');
  const { bits = 32 } = options;
  checkInteger(bits, 'The bits of bitFields', 1, 64);
  return defineFields(BitFieldsBase, readFields(specs, bits, 'bitFields'), bits);
}

export function readFields(specs: BitFieldSpecs, bits: number, caller: string): Field[] {
  if (typeof specs !== 'object' || specs === null || Array.isArray(specs)) {
    throw new QomError(
      'invalid-argument',
      `${caller} takes an object such as { enable: 0, mode: [5, 4] }, not ${show(specs)}.`,
    );
  }
  return Object.keys(specs).map((name) => readField(name, specs[name]!, bits));
}

/** Makes a subclass of `Base` that has exactly these fields. */
export function defineFields(
  Base: typeof BitFieldsBase,
  fields: readonly Field[],
  bits: number,
): typeof BitFieldsBase {
  refuseOverlap(fields);
  class BitFields extends Base {
    static get values(): object {
      const named = fields.filter((field) => field.options.values);
      const value = Object.fromEntries(named.map((field) => [field.name, field.options.values]));
      Object.defineProperty(BitFields, 'values', { value });
      return value;
    }
  }
  const set: FieldSet = { fields, bits, fit: fitter(bits) };
  Object.defineProperty(BitFields.prototype, FIELD_SET, { value: set });
  const accessorOf = bits > 32 ? wideAccessor : narrowAccessor;
  for (const field of fields) {
    Object.defineProperty(BitFields.prototype, field.name, accessorOf(field));
  }
  definedClasses.add(BitFields);
  return BitFields;
}

function fitter(bits: number): FieldSet['fit'] {
  if (bits > 32) return (value) => unsigned(value, bits);
  const mask = -1 >>> (32 - bits);
  return (value) => (lowWord(value) & mask) >>> 0;
}

function readField(name: string, spec: BitFieldSpec, registerBits: number): Field {
  const label = `The bit field '${name}'`;
  if (TAKEN_NAMES.includes(name)) {
    throw new QomError(
      'invalid-name',
      `${label} would hide the register's own ${name}. Rename it.`,
    );
  }
  const hasOptions = typeof spec === 'object' && !Array.isArray(spec);
  const options = (hasOptions ? spec : { bits: spec }) as FieldOptions;
  if (hasOptions) {
    checkOptions(options, FIELD_OPTIONS, label);
    checkOptionTypes(options, 'boolean', ['shared', 'unimplemented'], label);
    checkOptionTypes(options, 'string', ['description'], label);
    checkAccess(options.access, `bit field '${name}'`);
  }
  const { bits } = options;
  const range: unknown[] = Array.isArray(bits) ? bits : [bits, bits];
  const [highest, lowest] = range;
  const top = registerBits - 1;
  if (range.length !== 2 || !isIntegerIn(highest, 0, top) || !isIntegerIn(lowest, 0, highest)) {
    const given = Array.isArray(bits) ? `[${range.map(show).join(', ')}]` : show(highest);
    throw new QomError(
      'invalid-argument',
      `${label} needs a bit from 0 to ${top}, or [highest, lowest] of those, not ${given}.`,
    );
  }
  const width = highest - lowest + 1;
  for (const key in options.values) {
    const value = options.values[key];
    if (fitsIn(value, width) && value >= 0) continue;
    throw misfit(value, width, `The value '${key}' of bit field '${name}'`);
  }
  return { name, lowest, width, options, isExtension: false };
}

function refuseOverlap(fields: readonly Field[]): void {
  const owners: (Field | undefined)[] = new Array<undefined>(64);
  for (const field of fields) {
    if (field.options.shared) continue;
    for (let bit = field.lowest; bit < field.lowest + field.width; bit++) {
      const rival = (owners[bit] ??= field);
      if (rival === field) continue;
      throw new QomError(
        'register-overlap',
        `The bit fields '${rival.name}' and '${field.name}' both have bit ${bit}. Correct one, ` +
          'or give it { shared: true }.',
      );
    }
  }
}

function narrowAccessor({ lowest, width, options }: Field): PropertyDescriptor {
  const max = -1 >>> (32 - width);
  const others = ~(max << lowest);
  const isFlag = typeof options.bits === 'number';
  return {
    get(this: { [WHOLE]: number }): number | boolean {
      const value = ((this[WHOLE] >>> lowest) & max) >>> 0;
      return isFlag ? value !== 0 : value;
    },
    set(this: { [WHOLE]: number }, value: number): void {
      const bits = isFlag ? (value ? 1 : 0) : lowWord(value) & max;
      this[WHOLE] = ((this[WHOLE] & others) | (bits << lowest)) >>> 0;
    },
  };
}

function wideAccessor(field: Field): PropertyDescriptor {
  const [mask, shift] = [maskOf(field), BigInt(field.lowest)];
  const isFlag = typeof field.options.bits === 'number';
  return {
    get(this: { [WHOLE]: bigint }): bigint | boolean {
      const value = (this[WHOLE] & mask) >> shift;
      return isFlag ? value !== 0n : value;
    },
    set(this: { [WHOLE]: bigint }, value: bigint): void {
      const bits = isFlag ? (value ? mask : 0n) : unsigned(value, field.width) << shift;
      this[WHOLE] = (this[WHOLE] & ~mask) | bits;
    },
  };
}
