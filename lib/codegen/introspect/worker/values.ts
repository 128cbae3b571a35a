import type { EnumKind, ListKind, StructKind } from '../../../type/kinds/compound';
import { isBuiltInKind, printValue, resolveKind } from '../../../type/kinds/kind';
import type { PropertyKind } from '../../../type/kinds/kind';
import type { ManifestKind, ManifestValue } from '../../manifest/format';

type AnyKind = PropertyKind &
  Partial<Pick<EnumKind & ListKind & StructKind, 'values' | 'item' | 'members'>>;

export function manifestKind(kind: AnyKind): ManifestKind {
  const { name, values, item, members } = kind;
  if (values) return { name, values: [...values] };
  if (item) return { name: 'list', item: manifestKind(item) };
  // The `type` property is a str under the name that QEMU gives it.
  if (kind.check === resolveKind('str').check) return { name: 'str' };
  if (!members) return isBuiltInKind(kind) ? { name } : { name, custom: true };
  const entries = Object.entries(members).map(([key, each]) => [key, manifestKind(each)] as const);
  return { name, members: Object.fromEntries(entries) };
}

/** A property's value as JSON. A value of a user's own kind is given as its text. */
export function manifestValue(kind: AnyKind, value: unknown): ManifestValue {
  const { item, members } = kind;
  if (item) return (value as unknown[]).map((each) => manifestValue(item, each));
  if (members) {
    const fields = value as Record<string, unknown>;
    const present = Object.entries(members).filter(([key]) => fields[key] !== undefined);
    return Object.fromEntries(
      present.map(([key, each]) => [key, manifestValue(each, fields[key])]),
    );
  }
  if (!isBuiltInKind(kind)) return printValue(kind, value);
  const checked = kind.check(value) as boolean | string | number | bigint;
  return typeof checked === 'boolean' || typeof checked === 'string'
    ? checked
    : jsonNumber(checked);
}

/**
 * A finite number stays as it is. A bigint, NaN or infinity, which JSON lacks, becomes a string.
 */
export function jsonNumber(value: number | bigint): number | string {
  return typeof value === 'number' && Number.isFinite(value) ? value : String(value);
}
