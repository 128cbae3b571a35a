import { checkOptionTypes, show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { camelCase, checkPropertyName, kebabCase } from '../../base/names';
import { isIntegerKind, resolveKind, type PropertyKind } from '../kinds/kind';
import type { AliasInfo, ChildInfo, LinkInfo, PropertyInfo, ValueInfo } from './type-info';

interface Named {
  readonly name: string;
  /** The field or accessor that holds the value. It is undefined if `get` and `set` do that. */
  readonly member: string | undefined;
}

export type ValueDeclaration = Named & { role: 'value'; info: ValueInfo; kind: PropertyKind };
export type LinkDeclaration = Named & { role: 'link'; info: LinkInfo };
export type ChildDeclaration = Named & { role: 'child'; info: ChildInfo };
export type AliasDeclaration = Named & { role: 'alias'; info: AliasInfo };

/** A `PropertyInfo` that has been checked, with its defaults filled in. */
export type Declaration = ValueDeclaration | LinkDeclaration | ChildDeclaration | AliasDeclaration;

/** The members of `Type` that the checks below read. */
interface DeclaringType {
  readonly name: string;
  readonly lineage: readonly DeclaringType[];
  readonly declarations: readonly Declaration[];
}

const FLAGS = ['readonly', 'required', 'mutable', 'accessor', 'strong', 'realize'];

export function declarationLabel(info: PropertyInfo, typeName: string): string {
  return `Property ${show(info.name ?? info.member)} of type '${typeName}'`;
}

export function hasCallbacks(info: PropertyInfo): boolean {
  return ((info as ValueInfo).get ?? (info as ValueInfo).set) !== undefined;
}

/** Checks one entry of a type's `properties`, and works out its QOM name, member and role. */
export function declareProperty(info: PropertyInfo, typeName: string): Declaration {
  const label = declarationLabel(info, typeName);
  checkOptionTypes(info, 'string', ['member', 'description', 'alias', 'property'], label);
  checkOptionTypes(info, 'function', ['get', 'set', 'check'], label);
  checkOptionTypes(info, 'boolean', FLAGS, label);
  const name = info.name ?? (info.member && kebabCase(info.member))!;
  checkPropertyName(name, ` of type '${typeName}'`);
  if (name.endsWith('[*]')) {
    throw new QomError(
      'invalid-name',
      `${label} cannot be numbered: '[*]' works on one object, in addChild and addProperty.`,
    );
  }
  const member = info.member ?? (hasCallbacks(info) ? undefined : camelCase(name));
  if (member !== undefined && member in Object.prototype) {
    throw new QomError('invalid-name', `${label} would replace Object's ${member}. Rename it.`);
  }

  if ('kind' in info) return { role: 'value', name, member, info, kind: boundedKind(info, label) };
  if ('link' in info) return { role: 'link', name, member, info };
  if ('child' in info) return { role: 'child', name, member, info };
  if (info.alias) return { role: 'alias', name, member, info };
  throw new QomError('invalid-argument', `${label} needs one of kind, link, child or alias.`);
}

/** Refuses the type of a link or child if it is no class, name or function that gives a class. */
export function checkTarget(target: unknown, label: string): void {
  if (typeof target === 'string' || typeof target === 'function') return;
  throw new QomError(
    'unknown-type',
    `${label} names ${show(target)} as its type. If the class is defined later, or its module ` +
      'imports this one, write () => TheClass.',
  );
}

/** The declared kind. Given `min` or `max`, it is a copy that also refuses values beyond them. */
export function boundedKind(
  info: Pick<ValueInfo, 'kind' | 'min' | 'max'>,
  label: string,
): PropertyKind {
  let kind: PropertyKind;
  try {
    kind = resolveKind(info.kind);
  } catch (error) {
    throw new QomError('invalid-argument', `${label}: ${messageOf(error)}`);
  }
  if (info.min === undefined && info.max === undefined) return kind;

  const { min = -Infinity, max = Infinity } = info;
  const isNumeric = isIntegerKind(kind) || kind.name === 'number' || typeof info.kind !== 'string';
  if (!isNumeric || 'values' in kind || 'item' in kind || 'members' in kind || !(min <= max)) {
    throw new QomError(
      'invalid-argument',
      `${label} can take min and max only on a numeric kind, with min at most max.`,
    );
  }
  const check = (value: unknown): unknown => {
    const checked = kind.check(value) as number | bigint;
    if (checked < min) throw new RangeError(`expected at least ${min}, not ${checked}`);
    if (checked > max) throw new RangeError(`expected at most ${max}, not ${checked}`);
    return checked;
  };
  return Object.create(kind, { check: { value: check } }) as PropertyKind;
}

/** Refuses a QOM name or a member that the type, or an ancestor, has already used. */
export function checkDeclarations(type: DeclaringType): void {
  if (type.declarations.length === 0) return;
  const names = new Map<string, DeclaringType>();
  const members = new Map<string | undefined, DeclaringType>();
  for (const owner of type.lineage) {
    for (const { name, member } of owner.declarations) {
      const first = names.get(name) ?? members.get(member);
      if (first) {
        const what = names.has(name) ? `property '${name}'` : `a property on ${member}`;
        const fix =
          first === owner
            ? 'Remove one, or give it another { name }.'
            : 'To change its default, override the field without a decorator; otherwise rename it.';
        const where = first === owner ? 'twice' : `as its ancestor '${first.name}' does`;
        throw new QomError(
          'duplicate-property',
          `Type '${owner.name}' declares ${what} ${where}. ${fix}`,
        );
      }
      names.set(name, owner);
      if (member !== undefined) members.set(member, owner);
    }
  }
}

/** Every property of an initialised type, the root's first. */
export function allDeclarations(type: DeclaringType): Declaration[] {
  return type.lineage.flatMap((owner) => owner.declarations);
}
