import type {
  Manifest,
  ManifestHook,
  ManifestKind,
  ManifestProperty,
  ManifestType,
} from '../manifest/format';
import { GENERATED_NOTICE } from '../output/notice';
import { compositionDiagrams, inheritanceDiagrams } from './diagrams';
import { markdownTable, markdownText } from './escape';
import { hardwareTables } from './hardware-tables';

/** The text of `qom-types.md`: diagrams, then a section for each type. */
export function renderMarkdown(manifest: Manifest): string {
  const blocks = [
    `<!-- ${GENERATED_NOTICE} -->`,
    '# QOM types',
    ...section(
      'Inheritance',
      'A solid arrow leads to a subtype, a dotted one from an interface to its implementer.',
      inheritanceDiagrams(manifest),
    ),
    ...section(
      'Composition',
      "A solid arrow leads to a child, a dotted one to a link's target.",
      compositionDiagrams(manifest),
    ),
    ...section('Types', 'Inherited properties are included.', manifest.types.flatMap(typeBlocks)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function section(title: string, introduction: string, blocks: readonly string[]): string[] {
  return blocks.length === 0 ? [] : [`## ${title}`, introduction, ...blocks];
}

function typeBlocks(type: ManifestType): string[] {
  const category = type.isInterface ? 'Interface' : type.abstract ? 'Abstract type' : 'Type';
  const summary = [
    `${category} from ${type.module}`,
    type.export !== undefined && `Exported as ${type.export}`,
    type.parent !== null && `Extends ${type.parent}`,
    type.interfaces.length > 0 && `Implements ${type.interfaces.join(', ')}`,
  ].filter((item) => item !== false);
  const hooks = type.hooks.filter(
    (hook) => hook.declaredBy === type.name || hook.implementedBy.includes(type.name),
  );
  return [
    `### ${markdownText(type.name)}`,
    ...(type.description ?? '')
      .split(/\n\s*\n/)
      .map(markdownText)
      .filter(Boolean),
    summary.map((item) => `- ${markdownText(item)}`).join('\n'),
    ...markdownTable(
      ['Property', 'Type', 'Default', 'Rules', 'Declared by', 'Description'],
      type.properties.map(propertyRow),
    ),
    ...hardwareTables(type),
    ...markdownTable(['Hook', 'Reset phase', 'Implemented by', 'Description'], hooks.map(hookRow)),
  ];
}

function propertyRow(property: ManifestProperty): string[] {
  const { name, type, kind, min, max, declaredBy, description = '' } = property;
  const rules = [
    property.role === 'alias' && 'alias',
    !property.writable && 'read-only',
    !property.readable && 'write-only',
    property.required && 'required',
    property.mutable && 'mutable',
    property.weak && 'weak',
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
  ].filter(Boolean);
  const shownType = kind ? kindText(kind) : type;
  return [name, shownType, defaultText(property), rules.join(', '), declaredBy, description];
}

function kindText({ name, values, item, members }: ManifestKind): string {
  if (item) return `list of ${kindText(item)}`;
  const details =
    values ?? (members && Object.entries(members).map(([key, it]) => `${key}: ${kindText(it)}`));
  return details ? `${name} (${details.join(', ')})` : name;
}

function defaultText({ default: value, kind }: ManifestProperty): string {
  if (value === undefined) return '';
  return typeof value === 'string' && /^u?int64$/.test(kind?.name ?? '')
    ? value
    : JSON.stringify(value);
}

function hookRow({ method, phase, implementedBy, description = '' }: ManifestHook): string[] {
  return [method, phase ?? '', implementedBy.join(', '), description];
}
