// Checks a `TypeInfo` that was written by hand for `registerType`. Decorators build theirs in the
// right shape, and so skip these checks.
import { checkChoice, checkOptions, checkOptionTypes, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { checkTypeName } from '../../base/names';
import { checkTarget, hasCallbacks, declarationLabel } from '../core/declarations';
import { extensions } from '../core/extensions';
import type { PropertyInfo, TypeInfo } from '../core/type-info';
import { overrideOf } from '../hooks/overrides';
import { CALLBACK_HOOKS, RESET_PHASES } from '../hooks/install';
import { checkLists, TYPE_OPTIONS } from './register';

const INSTANCE_HOOKS = ['instanceInit', 'instancePostInit', 'instanceFinalize'];
const TYPE_INFO_KEYS = [
  ...TYPE_OPTIONS,
  ...['name', 'class', 'parent', 'properties', 'hooks', 'required'],
  ...INSTANCE_HOOKS,
];
const COMMON = ['name', 'member', 'description'];
const STORED = [...COMMON, 'readonly', 'required', 'mutable', 'accessor', 'get', 'set'];

export function checkTypeInfo(info: TypeInfo): void {
  const label = typeof info === 'object' && info?.name ? `Type ${show(info.name)}` : 'registerType';
  checkOptions(info, [...TYPE_INFO_KEYS, ...extensions.keys()], label);
  checkTypeName(info.name);
  checkOptionTypes(info, 'function', INSTANCE_HOOKS, label);
  checkLists(info, ['properties', 'hooks', ...extensions.keys()], label);
  if (info.class !== undefined && !(typeof info.class === 'function' && info.class.prototype)) {
    throw new QomError(
      'invalid-argument',
      `${label} needs a class for class, not ${show(info.class)}.`,
    );
  }
  checkHooks(info);
  for (const property of info.properties ?? []) checkPlainProperty(property, info.name);
}

function checkHooks(info: TypeInfo): void {
  for (const hook of info.hooks ?? []) {
    const label = `Hook ${hook?.method}() of type '${info.name}'`;
    checkOptions(hook, ['method', 'phase', 'parent', 'empty'], label);
    if (typeof hook.method !== 'string') {
      throw new QomError(
        'invalid-argument',
        `A hook of type '${info.name}' needs its method's name, as in { method: 'tick' }.`,
      );
    }
    if (hook.phase === undefined) continue;
    checkChoice(
      hook.phase,
      RESET_PHASES,
      `a reset phase for ${hook.method}() of type '${info.name}'`,
    );
  }
  for (const { option, method } of CALLBACK_HOOKS) {
    const own = Object.getOwnPropertyDescriptor(info.class?.prototype ?? {}, method);
    if (info[option] && own && !overrideOf(own.value)) {
      throw new QomError(
        'invalid-argument',
        `Type '${info.name}' has both ${option} and a ${method}() method. Keep one.`,
      );
    }
  }
}

export function checkPlainProperty(info: PropertyInfo, typeName: string): void {
  if (typeof info !== 'object' || info === null) {
    throw new QomError(
      'invalid-argument',
      `A property of type '${typeName}' must be an object such as { name, kind }, not ${show(info)}.`,
    );
  }
  const label = declarationLabel(info, typeName);
  if (hasCallbacks(info) && info.member !== undefined) {
    throw new QomError('invalid-argument', `${label} has both a member and get or set. Keep one.`);
  }
  if ('kind' in info) {
    checkOptions(info, [...STORED, 'kind', 'default', 'min', 'max'], label);
  } else if ('link' in info) {
    checkOptions(info, [...STORED, 'link', 'strong', 'check'], label);
    checkTarget(info.link, label);
  } else if ('child' in info) {
    checkOptions(info, [...COMMON, 'child', 'realize'], label);
    if (info.child !== true) checkTarget(info.child, label);
  } else if (info.alias) {
    checkOptions(info, [...COMMON, 'alias', 'property'], label);
  }
}
