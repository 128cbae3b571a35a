import { inspectType } from '../../object/create/scratch-object';
import { listTypes, typeInfo } from '../../type/queries/describe';
import { loadModules } from '../machine/modules';
import { formatTable, printLines } from '../output/text';

/**
 * `typeqom types`: lists all types, or describes the one that the last word names. That word is a
 * module only if it is spelt like a path, since a type `uart` often has a file `uart.ts`.
 */
export async function types(words: readonly string[]): Promise<void> {
  const last = words.at(-1) ?? '';
  const namesType = words.length > 1 && !/[/\\]|\.[cm]?[jt]s$|^\.+$/.test(last);
  await loadModules(namesType ? words.slice(0, -1) : words);
  printLines(namesType ? formatType(last) : formatTypeList());
}

function formatTypeList(): string[] {
  return formatTable(
    ['TYPE', 'PARENT', 'INTERFACES', 'DESCRIPTION'],
    listTypes({ abstract: true }).map((type) => [
      title(type),
      type.parent ?? '',
      type.interfaces.join(', '),
      type.description ?? '',
    ]),
  );
}

function formatType(name: string): string[] {
  const type = inspectType(name);
  const lines = [type.description ? `${title(type)}: ${type.description}` : title(type)];
  const ancestors: string[] = [];
  for (let parent = type.parent; parent; parent = typeInfo(parent).parent) ancestors.push(parent);
  if (ancestors.length > 0) lines.push(`extends ${ancestors.join(', ')}`);
  if (type.interfaces.length > 0) lines.push(`implements ${type.interfaces.join(', ')}`);
  const rows = type.properties.map((property) => [
    property.name,
    property.type,
    property.defaultText ?? '',
    property.description ?? '',
  ]);
  if (rows.length === 0) return lines;
  return [...lines, '', ...formatTable(['PROPERTY', 'TYPE', 'DEFAULT', 'DESCRIPTION'], rows)];
}

function title({ name, abstract }: { name: string; abstract: boolean }): string {
  return abstract ? `${name} (abstract)` : name;
}
