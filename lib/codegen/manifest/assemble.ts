import type { SourceLocation } from '../project/problem';
import { docOf, type TypeSources } from './doc-comments';
import { MANIFEST_VERSION } from './format';
import type { Manifest, ManifestClock, ManifestRegister, ManifestType } from './format';

/** A type as the worker read it from the registry, with what is needed to find its comments. */
export interface LoadedType {
  readonly type: ManifestType;
  /** Where the user's code registered it. */
  readonly location: SourceLocation | undefined;
  readonly className: string;
  /** For each alias without a description of its own, the type and property that it forwards to. */
  readonly aliases: ReadonlyMap<string, readonly [type: string, property: string]>;
}

/** Makes the manifest, using doc comments as the description of whatever has none of its own. */
export function assembleManifest(loaded: readonly LoadedType[], sources: TypeSources): Manifest {
  const byName = new Map(loaded.map((each) => [each.type.name, each]));
  const typeSources = new Map(
    loaded.map(({ type, location, className }) => [
      type.name,
      location && sources.sourceAt(location, className),
    ]),
  );
  const memberDoc = (typeName: string, member: string | undefined): string | undefined =>
    member === undefined ? undefined : docOf(typeSources.get(typeName)?.members.get(member));

  const propertyDoc = (typeName: string, name: string): string | undefined => {
    const owner = byName.get(typeName);
    const property = owner?.type.properties.find((each) => each.name === name);
    if (!owner || !property) return undefined;
    const forwarded = owner.aliases.get(name);
    return (
      property.description ??
      memberDoc(property.declaredBy, property.member) ??
      (forwarded && propertyDoc(...forwarded))
    );
  };

  /** The doc comment of a register such as `channels.ctrl`, or of one of its fields. */
  const registerDoc = (
    { declaredBy, member }: ManifestRegister,
    ...field: string[]
  ): string | undefined => {
    const [own = '', ...inner] = member.split('.');
    const node = typeSources.get(declaredBy)?.members.get(own);
    return docOf(node && sources.memberWithin(node, [...inner, ...field]));
  };
  const describeRegister = (register: ManifestRegister): ManifestRegister => ({
    ...register,
    description: register.description ?? registerDoc(register),
    fields: register.fields.map((field) => ({
      ...field,
      description: field.description ?? registerDoc(register, field.name),
    })),
  });
  const describePort = <Port extends ManifestClock>(port: Port): Port => ({
    ...port,
    description: port.declaredBy && memberDoc(port.declaredBy, port.member),
  });

  const types = usedTypes(byName).map((type) => ({
    ...type,
    description: type.description ?? typeSources.get(type.name)?.description,
    properties: type.properties.map((property) => ({
      ...property,
      description: propertyDoc(type.name, property.name),
    })),
    hooks: type.hooks.map((hook) => ({
      ...hook,
      description: hook.implementedBy
        .map((name) => memberDoc(name, hook.method))
        .findLast((text) => text !== undefined),
    })),
    registers: type.registers?.map(describeRegister),
    lines: type.lines?.map(describePort),
    clocks: type.clocks?.map(describePort),
  }));
  // The round trip drops the keys that are undefined.
  return JSON.parse(
    JSON.stringify({ generator: 'typeqom', version: MANIFEST_VERSION, types }),
  ) as Manifest;
}

/** The project's types, and the library types that they extend, contain or link to, by name. */
function usedTypes(byName: ReadonlyMap<string, LoadedType>): ManifestType[] {
  const all = [...byName.values()].map(({ type }) => type);
  const used = new Set(all.filter(({ module }) => module !== 'typeqom'));
  for (const { parent, interfaces, properties } of used) {
    for (const name of [parent, ...interfaces, ...properties.map(({ target }) => target)]) {
      const needed = name ? byName.get(name) : undefined;
      if (needed) used.add(needed.type);
    }
  }
  return [...used].sort((a, b) => (a.name < b.name ? -1 : 1));
}
