import type { Manifest, ManifestKind, ManifestProperty, ManifestType } from '../manifest/format';
import { GENERATED_NOTICE } from '../output/notice';
import { docComment, LINE_WIDTH, literal, memberKey } from './escape';

type Types = ReadonlyMap<string, ManifestType>;

const LIBRARY = 'typeqom';

/** The text of `qom-types.ts`: typings by QOM name, and a lazy import for each type. */
export function renderTypes(given: Manifest): string {
  const manifest = given.extensionlessImports ? withoutExtensions(given) : given;
  const types: Types = new Map(manifest.types.map((type) => [type.name, type]));
  const entries = manifest.types.flatMap((type) => typeEntry(type, types));
  const hasRelations = manifest.types.some(({ properties }) =>
    properties.some(({ target, readable }) => readable && types.has(target ?? '')),
  );
  const rows = manifest.types.flatMap((type) => loaderRow(type, types));
  return [
    `// ${GENERATED_NOTICE}`,
    '/* eslint-disable */',
    `import { addTypeLoader${hasRelations ? ', type QomInstance' : ''} } from '${LIBRARY}';`,
    '',
    `declare module '${LIBRARY}' {`,
    ...block('  ', 'interface QomTypes {', entries, '}'),
    '',
    ...block('  ', 'interface QomPropertyOwners {', ownerEntries(manifest), '}'),
    '}',
    '',
    'type Row = [name: string, load: () => Promise<unknown>, ...needs: string[]];',
    '',
    ...block('', 'const rows: Row[] = [', rows, '];', true),
    'const table = new Map(rows.map(([name, load, ...needs]) => [name, { load, needs }]));',
    '',
    'addTypeLoader(',
    '  (name) => table.get(name)?.load(),',
    '  (name) => table.get(name)?.needs,',
    ');',
    '',
  ].join('\n');
}

function withoutExtensions(manifest: Manifest): Manifest {
  const types = manifest.types.map((type) => ({
    ...type,
    module: type.module.replace(/^(\..*)\.tsx?$/, '$1'),
  }));
  return { ...manifest, types };
}

/** Lines between brackets. With `joins`, a lone item shares their line if it fits. */
function block(
  indent: string,
  open: string,
  lines: string[],
  close: string,
  joins = false,
): string[] {
  if (lines.length === 0) return [indent + open + close];
  const flat = `${indent}${open}${lines[0]!.trim().slice(0, -1)}${close}`;
  if (joins && lines.length === 1 && flat.length <= LINE_WIDTH) return [flat];
  return [indent + open, ...lines, indent + close];
}

/** A member whose type is a union, on one line if that fits. */
function unionMember(indent: string, key: string, choices: readonly string[]): string[] {
  const union = choices.join(' | ') || 'never';
  const flat = `${indent}${key}: ${union};`;
  if (flat.length <= LINE_WIDTH || choices.length < 2) return [flat];
  const below = `${indent}  ${union};`;
  const lines = choices.map((choice) => `${indent}  | ${choice}`);
  return [`${indent}${key}:`, below.length <= LINE_WIDTH ? below : `${lines.join('\n')};`];
}

function lineageOf(type: ManifestType, types: Types): ManifestType[] {
  const lineage = new Set([type]);
  for (const { parent } of lineage) if (types.has(parent ?? '')) lineage.add(types.get(parent!)!);
  return [...lineage];
}

/**
 * The quoted path that imports a type's module, with `.ts` changed to the `.js` that Node needs.
 */
function specifierOf({ module }: ManifestType): string {
  return literal(module.startsWith('.') ? module.replace(/(\.d)?\.([cm]?)tsx?$/, '.$2js') : module);
}

function isJavaScript({ module }: ManifestType): boolean {
  return /\.[cm]?jsx?$/.test(module);
}

/** A `@ts-ignore` line for the import of a JavaScript module, which may have no typings. */
function allowUntyped(type: ManifestType, indent: string): string[] {
  return isJavaScript(type) ? [`${indent}// @ts-ignore`] : [];
}

function typeEntry(type: ManifestType, types: Types): string[] {
  const lineage = lineageOf(type, types);
  const bases = [...lineage.slice(1).map(({ name }) => name), ...type.interfaces];
  const properties = type.properties.flatMap((property) => propertyEntry(property, types));
  return [
    ...docComment(type.description, '    '),
    `    ${memberKey(type.name)}: {`,
    ...objectMember(lineage.find((ancestor) => ancestor.export !== undefined)),
    ...unionMember('      ', 'bases', bases.map(literal)),
    ...block('      ', 'properties: {', properties, '};'),
    '    };',
  ];
}

function objectMember(exported: ManifestType | undefined): string[] {
  if (!exported) return ['      object: object;'];
  const isEsm = /\.m[jt]s$/.test(exported.module);
  const mode = isEsm ? ", { with: { 'resolution-mode': 'import' } }" : '';
  const qomClass = `(typeof import(${specifierOf(exported)}${mode}))[${literal(exported.export!)}]`;
  const flat = `      object: InstanceType<${qomClass}>;`;
  if (flat.length <= LINE_WIDTH) return [...allowUntyped(exported, '      '), flat];
  const guard = allowUntyped(exported, '        ');
  return ['      object: InstanceType<', ...guard, `        ${qomClass}`, '      >;'];
}

function propertyEntry(property: ManifestProperty, types: Types): string[] {
  const indent = '        ';
  const head = `${memberKey(property.name)}: {`;
  const sides = Object.entries({
    ...(property.readable && { read: readChoices(property, types) }),
    ...(property.writable && { write: writeChoices(property, types) }),
  });
  const members = sides.map(([side, choices]) => `${side}: ${choices.join(' | ')}`);
  const flat = `${indent}${head} ${members.join('; ')} };`;
  const lines = (): string[] => sides.flatMap((side) => unionMember(`${indent}  `, ...side));
  const fits = flat.length <= LINE_WIDTH && sides.length > 0;
  return [
    ...docComment(property.description, indent),
    ...(fits ? [flat] : block(indent, head, lines(), '};')),
  ];
}

function readChoices(property: ManifestProperty, types: Types): string[] {
  const { kind, target, role } = property;
  if (target !== undefined) {
    const object = types.has(target) ? `QomInstance<${literal(target)}>` : 'object';
    return role === 'child' ? [object] : [object, 'undefined'];
  }
  const choices = kindChoices(kind, false);
  const mayBeUnset = property.default === undefined && property.writable;
  return mayBeUnset && choices[0] !== 'unknown' ? [...choices, 'undefined'] : choices;
}

function writeChoices({ kind, target }: ManifestProperty, types: Types): string[] {
  if (target === undefined) return kindChoices(kind, true);
  const object = types.has(target) ? `QomTypes[${literal(target)}]['object']` : 'object';
  return [object, 'string', 'undefined'];
}

function kindChoices(kind: ManifestKind | undefined, isWrite: boolean): string[] {
  if (!kind || kind.custom) return ['unknown'];
  if (kind.values) return kind.values.map(literal);
  if (kind.item) {
    const choices = kindChoices(kind.item, isWrite);
    const item = choices.join(' | ');
    const needsBrackets = choices.length > 1 || item.startsWith('readonly ');
    return [`${isWrite ? 'readonly ' : ''}${needsBrackets ? `(${item})` : item}[]`];
  }
  if (kind.members) {
    const members = Object.entries(kind.members).map(
      ([key, member]) => `${memberKey(key)}: ${kindChoices(member, isWrite).join(' | ')}`,
    );
    return [members.length === 0 ? 'Record<string, never>' : `{ ${members.join('; ')} }`];
  }
  if (kind.name === 'bool') return ['boolean'];
  if (/^str(ing)?$/.test(kind.name)) return ['string'];
  if (/^u?int64$/.test(kind.name)) return isWrite ? ['bigint', 'number'] : ['bigint'];
  return [/^(u?int\d*|size|number)$/.test(kind.name) ? 'number' : 'unknown'];
}

/**
 * The members of `QomPropertyOwners`: for each property name, the types that declare it. They let
 * `getProperty` be typed for a plain instance. The compiler tells classes apart by their members,
 * so only a property that a member of an exported class backs is listed.
 */
function ownerEntries({ types }: Manifest): string[] {
  const owners = new Map<string, string[]>();
  const ownedForms = new Set<string>();
  const formOf = ({ name, kind, target, writable }: ManifestProperty): string =>
    JSON.stringify([name, kind, target, writable]);
  const typed = types.filter((type) => type.export !== undefined && !isJavaScript(type));
  const typedNames = new Set(typed.map(({ name }) => name));
  for (const type of typed) {
    for (const property of type.properties) {
      const { name, member, declaredBy } = property;
      if (member === undefined || (declaredBy !== type.name && typedNames.has(declaredBy)))
        continue;
      if (!owners.has(name)) owners.set(name, []);
      owners.get(name)!.push(literal(type.name));
      ownedForms.add(formOf(property));
    }
  }
  // If an unlisted type has the same name with another kind, drop the name: `setProperty(this)` in
  // that type would be checked against the wrong values.
  for (const type of types) {
    for (const property of type.properties) {
      const isOwnAndWritable = property.declaredBy === type.name && property.writable;
      if (isOwnAndWritable && !ownedForms.has(formOf(property))) owners.delete(property.name);
    }
  }
  return [...owners].flatMap(([name, names]) => unionMember('    ', memberKey(name), names));
}

/** A type's row in the table for `loadTypes`: its name, its import, and the types to load first. */
function loaderRow(type: ManifestType, types: Types): string[] {
  if (type.module === LIBRARY) return [];
  const children = type.properties.filter(({ role }) => role === 'child');
  const needs = [...new Set([type.parent, ...children.map(({ target }) => target)])].flatMap(
    (name) => {
      const needed = types.get(name ?? '');
      return needed && needed.module !== LIBRARY ? literal(needed.name) : [];
    },
  );
  const load = `() => import(${specifierOf(type)})`;
  const items = [literal(type.name), load, ...needs];
  const flat = `  [${items.join(', ')}],`;
  if (flat.length <= LINE_WIDTH) return [...allowUntyped(type, '  '), flat];
  const lines = items.flatMap((item) => [
    ...(item === load ? allowUntyped(type, '    ') : []),
    `    ${item},`,
  ]);
  return block('  ', '[', lines, '],');
}
