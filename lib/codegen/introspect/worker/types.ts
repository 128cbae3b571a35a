import type { Type } from '../../../type/core/type';
import { initialise, link } from '../../../type/registry/class-init';
import { forceRef, lookUpType, registry } from '../../../type/registry/lookup';
import type { LoadedType } from '../../manifest/assemble';
import type { SourceLocation } from '../../project/problem';
import type { LoadProblem } from '../messages';
import { problemFromError } from './call-stacks';
import { manifestHooks, manifestProperties, observeType } from './members';

/** Tells where each type came from, as noted while the modules loaded. */
export interface Origins {
  /** Undefined for a type that the user's code did not register. */
  locationOf(type: Type): SourceLocation | undefined;
  moduleOf(type: Type): Promise<{ module: string; export?: string | undefined }>;
  /** Tells the main thread that the type's code is about to run, and returns its location. */
  announce(type: Type): SourceLocation;
}

/** Describes every registered type. One that throws is added to `failures`, and the rest go on. */
export async function readRegistry(
  origins: Origins,
  failures: LoadProblem[],
): Promise<LoadedType[]> {
  const results = new Map<Type, LoadedType | undefined>();

  const attempt = <T>(type: Type, step: () => T, member?: string): T | undefined => {
    const location = origins.announce(type);
    try {
      return step();
    } catch (error) {
      const problem = problemFromError(error, location, 'Setting up a type');
      const hasOwnLine = problem.file !== location.file || problem.line !== location.line;
      // A broken type throws again in every type that contains it. Report it once.
      const isRepeat = !hasOwnLine && failures.some(({ message }) => message === problem.message);
      if (!isRepeat) failures.push({ ...problem, member: hasOwnLine ? undefined : member });
      return undefined;
    }
  };

  const read = async (type: Type): Promise<LoadedType | undefined> => {
    if (results.has(type)) return results.get(type);
    results.set(type, undefined);
    // Ancestors go first, so that each is blamed for its own mistakes.
    const named = typeof type.info.parent === 'string' ? registry.get(type.info.parent) : undefined;
    if (named) await read(named);
    if (!attempt(type, () => (link(type), true))) return undefined;
    const parent = type.parent && (await read(type.parent));
    if (!attempt(type, () => (initialise(type), true))) return undefined;
    const missing = targetChecks(type).filter(([member, check]) => !attempt(type, check, member));
    if (missing.length > 0) return undefined;
    const where = await origins.moduleOf(type);
    const describe = (): LoadedType => ({
      ...describeType(type, parent, where),
      location: origins.locationOf(type),
    });
    results.set(type, attempt(type, describe));
    return results.get(type);
  };

  // The map's own iterator also visits the types that a class hook registers meanwhile.
  for (const type of registry.values()) await read(type);
  return [...results.values()].filter((loaded) => loaded !== undefined);
}

/** A look-up of each link's and child's type, which a run would make only when it is first used. */
function targetChecks(type: Type): [member: string | undefined, check: () => Type][] {
  return type.declarations.flatMap(({ name, member, info }) => {
    const target = 'link' in info ? info.link : 'child' in info ? info.child : true;
    if (target === true) return [];
    const neededBy = ` (in property '${name}' of '${type.name}')`;
    return [[member, (): Type => lookUpType(forceRef(target), neededBy)]];
  });
}

function describeType(
  type: Type,
  parent: LoadedType | undefined,
  where: Awaited<ReturnType<Origins['moduleOf']>>,
): Omit<LoadedType, 'location'> {
  const { properties: observed, ...hardware } = observeType(type);
  return {
    type: {
      name: type.name,
      parent: type.parent?.name ?? null,
      abstract: type.isAbstract,
      isInterface: type.isInterface,
      interfaces: type.interfaces.map(({ name }) => name),
      description: type.info.description,
      ...where,
      properties: manifestProperties(type, observed, parent?.type.properties ?? []),
      hooks: manifestHooks(type),
      ...hardware,
    },
    className: type.className,
    aliases: new Map(
      observed.flatMap(({ name, forwards }) => (forwards ? [[name, forwards]] : [])),
    ),
  };
}
