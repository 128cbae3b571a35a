// Describes a type's properties and hooks for the manifest.
import { requireProperty } from '../../../object/core/find-property';
import type { ObjectState } from '../../../object/core/state';
import { defaultOf, withScratchObject } from '../../../object/create/scratch-object';
import { AliasProperty } from '../../../object/properties/alias';
import { listProperties } from '../../../object/properties/by-name';
import type { Declaration } from '../../../type/core/declarations';
import type { Type } from '../../../type/core/type';
import { ownPrototypes, RESET_PHASES } from '../../../type/hooks/install';
import type { PropertyKind } from '../../../type/kinds/kind';
import { typeInfo, type PropertyDescription } from '../../../type/queries/describe';
import type { ManifestHook, ManifestProperty } from '../../manifest/format';
import { observeHardware, type Hardware } from './hardware';
import { jsonNumber, manifestKind, manifestValue } from './values';

/** A property as an object of the type has it or, if no object can be made, as it is declared. */
interface Observed extends PropertyDescription {
  readonly kind?: PropertyKind | undefined;
  readonly default?: unknown;
  readonly forwards?: readonly [type: string, property: string];
}

interface Observations extends Hardware {
  readonly properties: readonly Observed[];
}

/** Constructs a throwaway object to read its defaults and hardware. Its constructor may throw. */
export function observeType(type: Type): Observations {
  if (type.isInterface) return { properties: [] };
  const observe = (state: ObjectState): Observations => ({
    properties: observeProperties(state),
    ...observeHardware(state),
  });
  try {
    return withScratchObject(type.name, observe, { allowAbstract: true });
  } catch (error) {
    // An abstract class may rely on what only its subclasses have.
    if (type.isAbstract) return { properties: typeInfo(type.name).properties };
    throw error;
  }
}

function observeProperties(state: ObjectState): Observed[] {
  const shown = listProperties(state.object).map((described): Observed => {
    const property = requireProperty(state, described.name);
    const observed = { ...described, kind: property.kind, ...defaultOf(state, described) };
    if (!(property instanceof AliasProperty)) return observed;
    const [owner, original] = property.original(state);
    const isBorrowed = property.description === original.description;
    return isBorrowed ? { ...observed, forwards: [owner.type.name, original.name] } : observed;
  });
  const names = new Set(shown.map(({ name }) => withoutIndex(name)));
  return [...shown, ...typeInfo(state.object).properties.filter(({ name }) => !names.has(name))];
}

/** Turns `leds[3]` into `leds`, the name under which an array of children is declared. */
function withoutIndex(name: string): string {
  return name.replace(/\[\d+\]$/, '');
}

/** Joins each observed property to its declaration, and sorts the ancestors' first. */
export function manifestProperties(
  type: Type,
  observed: readonly Observed[],
  inherited: readonly ManifestProperty[],
): ManifestProperty[] {
  const declarations = new Map<string, readonly [Type, Declaration]>();
  for (const owner of type.lineage) {
    for (const declared of owner.declarations) declarations.set(declared.name, [owner, declared]);
  }
  const owners = new Map(inherited.map(({ name, declaredBy }) => [name, declaredBy]));
  const depths = new Map(type.lineage.map(({ name, depth }) => [name, depth]));
  return observed
    .map((property) => {
      const { name, role } = property;
      const [owner, declared] =
        declarations.get(role === 'child' ? withoutIndex(name) : name) ?? [];
      return manifestProperty(property, owner?.name ?? owners.get(name) ?? type.name, declared);
    })
    .sort((a, b) => depths.get(a.declaredBy)! - depths.get(b.declaredBy)!);
}

function manifestProperty(
  observed: Observed,
  declaredBy: string,
  declared: Declaration | undefined,
): ManifestProperty {
  const { name, type, role, readable, writable } = observed;
  const value = declared?.role === 'value' ? declared : undefined;
  const stored = declared?.role === 'link' ? declared : value;
  const kind = observed.kind ?? value?.kind;
  const { min, max } = value?.info ?? {};
  return {
    name,
    type,
    role,
    default:
      kind && observed.default !== undefined ? manifestValue(kind, observed.default) : undefined,
    description: observed.forwards ? undefined : observed.description,
    declaredBy,
    member: declared?.member,
    kind: kind && manifestKind(kind),
    target: kind ? undefined : /^(?:link|child)<(.*)>$/.exec(type)?.[1],
    readable,
    writable,
    required: stored?.info.required || undefined,
    mutable: stored?.info.mutable || undefined,
    weak: (declared?.role === 'link' && declared.info.strong === false) || undefined,
    min: min === undefined ? undefined : jsonNumber(min),
    max: max === undefined ? undefined : jsonNumber(max),
  };
}

export function manifestHooks(type: Type): ManifestHook[] {
  // Reset hooks are sorted by phase, after all others. A legacy reset runs in the hold phase.
  const rank = ({ phase }: ManifestHook): number =>
    RESET_PHASES.indexOf(phase === 'legacy' ? 'hold' : (phase ?? ''));
  return [...type.hooks]
    .map(([method, { phase, owner }]) => ({
      method,
      phase,
      declaredBy: owner.name,
      implementedBy: type.lineage
        .slice(owner.depth)
        .filter((each) => ownPrototypes(each).some((own) => Object.hasOwn(own, method)))
        .map(({ name }) => name),
    }))
    .sort((a, b) => rank(a) - rank(b));
}
