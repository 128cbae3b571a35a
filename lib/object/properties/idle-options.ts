import type { LinkDeclaration, ValueDeclaration } from '../../type/core/declarations';
import { isBuiltInKind, isIntegerKind, originalKind } from '../../type/kinds/kind';
import type { PropertyKind } from '../../type/kinds/kind';
import type { Storage } from './stored';

/** Gives a warning for each option of a property that can have no effect. */
export function idleOptionsOf(
  declared: ValueDeclaration | LinkDeclaration,
  { form, read, write }: Storage,
  typeName: string,
): string[] {
  const reasons: Record<string, string | false> = {
    required: !read && 'it has no getter to ask',
    readonly: !read && 'it has no getter, and so cannot be used at all',
    mutable: !write && 'it has no setter',
    default: !write && 'it has no setter',
    check: !write && 'it has no setter',
    accessor: form === 'field' && 'its member is a plain field',
  };
  if (declared.role === 'value' && holdsNoNumber(originalKind(declared.kind))) {
    reasons['min'] = reasons['max'] = 'it holds no number';
  }
  return Object.entries(reasons).flatMap(([option, reason]) => {
    const given: unknown = Reflect.get(declared.info, option);
    if (!reason || given === undefined || (given === false && option !== 'default')) return [];
    return (
      `Property '${declared.name}' of type '${typeName}' has the option ${option}, but ` +
      `${reason}. Remove the option.`
    );
  });
}

function holdsNoNumber(kind: PropertyKind): boolean {
  if (isBuiltInKind(kind)) return !isIntegerKind(kind) && kind.name !== 'number';
  return 'values' in kind || 'item' in kind || 'members' in kind;
}
