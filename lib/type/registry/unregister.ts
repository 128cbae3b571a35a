import { QomError } from '../../base/error';
import { checkTypeName } from '../../base/names';
import type { Type } from '../core/type';
import { peekType, registry, unknownType } from './lookup';
import { neededRefs } from './register';

/** Frees a type's name, so that its module can be loaded again. Existing objects keep working. */
export function unregisterType(name: string): void {
  checkTypeName(name);
  const type = registry.get(name);
  if (!type) throw unknownType(name);
  if (type.builtIn) {
    throw new QomError('type-in-use', `Type '${name}' is built in, and cannot be unregistered.`);
  }
  const dependents = [...registry.values()].filter(
    (other) => other !== type && neededRefs(other).some((ref) => peekType(ref) === type),
  );
  // Types that name each other as parent are let go, or neither could ever be unregistered.
  if (dependents.length > 0 && !isInCycle(type)) {
    const names = dependents.map((other) => `'${other.name}'`).join(', ');
    throw new QomError(
      'type-in-use',
      `Type '${name}' is still extended or implemented by ${names}. Unregister subtypes first.`,
    );
  }
  registry.delete(name);
  type.unregistered = true;
}

function isInCycle(type: Type): boolean {
  const reached = new Set([type]);
  for (const each of reached) {
    for (const needed of neededRefs(each).map(peekType)) {
      if (needed === type) return true;
      if (needed) reached.add(needed);
    }
  }
  return false;
}
