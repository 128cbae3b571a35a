import { checkChoice, checkOptions, checkOptionTypes, show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { checkInteger } from '../../common/integers';
import { checkAccess, type RegisterAccess } from '../bits/access-words';
import { fitsIn, misfit } from '../bits/numbers';
import { RegisterGroup } from './register-group';

/** The options of `@registerGroup`, which `@register` takes too. */
export interface RegisterGroupOptions {
  /** For logs and inspection. The default is the member's name. */
  readonly name?: string;
  readonly description?: string;
  /** The length of an array. A stored array of registers need not state it. */
  readonly count?: number;
  /** The member, usually a property, that gives the array's length. In place of `count`. */
  readonly countFrom?: string;
  /** The bytes from one item to the next. For a register, the default is its size. */
  readonly stride?: number;
  /** It may overlap other registers. */
  readonly shared?: boolean;
}

/** The options of `@register`. */
export interface RegisterOptions extends RegisterGroupOptions {
  /** From 1 to 64. The default is that of its bit fields, 64 for a bigint, or else 32. */
  readonly bits?: number;
  readonly access?: RegisterAccess;
  /** The bits that the guest can write. */
  readonly mask?: number | bigint;
  /** `false` keeps the value through a reset. */
  readonly reset?: boolean;
  /** The member, usually a property, that gives the reset value. */
  readonly resetFrom?: string;
  /** The model ignores it, so each access is logged. */
  readonly unimplemented?: boolean;
}

export interface PlainRegisterInfo extends RegisterOptions {
  readonly member: string;
  readonly offset: number;
  /** Marks an `accessor` field. Its getter and setter only store, so it still has a reset value. */
  readonly accessor?: boolean;
}

export interface GroupInfo extends RegisterGroupOptions {
  readonly member: string;
  readonly offset: number;
  readonly group: new () => RegisterGroup;
}

/** What `@register` or `@registerGroup` says, for `registerType`. */
export type RegisterInfo = PlainRegisterInfo | GroupInfo;

/** What `@onRead`, `@onWrite` or `@beforeWrite` says, for `registerType`. */
export interface RegisterHookInfo {
  readonly method: string;
  readonly on: 'read' | 'write' | 'before-write';
  readonly registers: readonly string[];
}

declare module '../../../type/core/type-info' {
  interface TypeInfo {
    readonly registers?: readonly RegisterInfo[];
    readonly registerHooks?: readonly RegisterHookInfo[];
    /** The members whose inherited registers or groups this type lacks. */
    readonly removedRegisters?: readonly string[];
  }
}

export const GROUP_OPTIONS = ['name', 'description', 'count', 'countFrom', 'stride', 'shared'];
const VALUE_OPTIONS = ['bits', 'access', 'mask', 'reset', 'resetFrom', 'unimplemented'];
export const REGISTER_OPTIONS = [...GROUP_OPTIONS, ...VALUE_OPTIONS];
const GROUP_KEYS = [...GROUP_OPTIONS, 'member', 'offset', 'group'];
const REGISTER_KEYS = [...REGISTER_OPTIONS, 'member', 'offset', 'accessor'];
const FLAGS = ['shared', 'reset', 'unimplemented', 'accessor'];

export const MAX_OFFSET = 2 ** 32 - 1;
/** The most registers in one device. The limit keeps a mistaken `count` from filling the memory. */
export const MAX_REGISTERS = 2 ** 20;

export function checkRegisterInfo(info: RegisterInfo, className: string): void {
  if (typeof info?.member !== 'string') {
    throw new QomError(
      'invalid-argument',
      `A register of ${className} needs its member's name, as in { member: 'ctrl', offset: 0 }.`,
    );
  }
  const subject = `${className}.${info.member}`;
  checkOptions(info, 'group' in info ? GROUP_KEYS : REGISTER_KEYS, subject);
  checkOptionTypes(info, 'string', ['name', 'description', 'countFrom', 'resetFrom'], subject);
  checkOptionTypes(info, 'boolean', FLAGS, subject);
  checkInteger(info.offset, `The offset of ${subject}`, 0, MAX_OFFSET);
  const { count = 1, stride = 1 } = info;
  checkInteger(count, `The count of ${subject}`, 1, MAX_REGISTERS);
  checkInteger(stride, `The stride of ${subject}`, 1, MAX_OFFSET);
  if (info.count !== undefined && info.countFrom !== undefined) {
    throw new QomError('invalid-argument', `${subject} has both count and countFrom. Keep one.`);
  }
  if ('group' in info) return checkGroupInfo(info, subject);
  if (info.bits !== undefined) checkInteger(info.bits, `The bits of ${subject}`, 1, 64);
  checkAccess(info.access, subject);
  const bits = info.bits ?? 64;
  if (info.mask !== undefined && !fitsIn(info.mask, bits)) {
    throw misfit(info.mask, bits, `The mask of ${subject}`);
  }
}

function checkGroupInfo({ group, count, countFrom, stride }: GroupInfo, subject: string): void {
  if (!(group?.prototype instanceof RegisterGroup)) {
    throw new QomError(
      'invalid-argument',
      `${subject} needs a class that extends RegisterGroup and is defined earlier, not ${show(group)}.`,
    );
  }
  if (((count ?? countFrom) === undefined) === (stride === undefined)) return;
  throw new QomError(
    'invalid-argument',
    `${subject} needs both count and stride to repeat, as in { count: 2, stride: 0x20 }.`,
  );
}

export function checkRegisterHookInfo(info: RegisterHookInfo, className: string): void {
  const subject = `${className}.${info?.method}()`;
  checkOptions(info, ['method', 'on', 'registers'], subject);
  checkChoice(info.on, ['read', 'write', 'before-write'], `an access for ${subject} to follow`);
  const { method, registers } = info;
  const names: unknown[] = Array.isArray(registers) ? [...registers] : [];
  if (names.length > 0 && [method, ...names].every((name) => typeof name === 'string')) return;
  throw new QomError(
    'invalid-argument',
    `${subject} must name the members that it follows, as in @onWrite('ctrl').`,
  );
}
