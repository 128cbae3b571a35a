import { RESERVED, Scope, memberNameOf, type OnRename } from '../plan/identifiers';
import { overlapping } from '../plan/overlaps';
import type { Access, Field, Register } from '../read/chip';
import { comment, hexOf, list } from './text';

export function accessOf(access: Access): string {
  const words = access.map((word) => `'${word}'`).join(', ');
  return access.length === 1 ? words : `[${words}]`;
}

/** Writes the `bitFields(...)` expression that declares a register's fields. */
export function renderFields(register: Register, onRename: OnRename): string {
  const { fields, bits } = register;
  const scope = new Scope(RESERVED.field, onRename);
  const shared = overlapping(fields.map((item) => ({ item, start: item.lsb, end: item.msb + 1 })));
  // Other widths need a second argument, and Prettier then indents the first one further.
  const indent = bits === 32 ? '  ' : '    ';
  const inherited = accessOf(register.access);
  const lines: string[] = [];
  for (const field of fields) {
    const name = scope.claim(memberNameOf(field.name), field);
    const { lsb, msb, values } = field;
    // `[n, n]` reads as a number, which can be compared with named values. A lone `n` is a boolean.
    const range = lsb === msb && values.length === 0 ? `${lsb}` : `[${msb}, ${lsb}]`;
    const options = [`bits: ${range}`];
    const access = accessOf(field.access);
    if (access !== inherited) options.push(`access: ${access}`);
    if (shared.has(field)) options.push('shared: true');
    lines.push(...comment(field.description, indent));
    if (values.length > 0) {
      lines.push(
        `${indent}${name}: {`,
        ...options.map((option) => `${indent}  ${option},`),
        renderValues(field, bits, `${indent}  `, onRename),
        `${indent}},`,
      );
    } else if (options.length > 1) lines.push(list(indent, `${name}: {`, options, '},'));
    else lines.push(`${indent}${name}: ${range},`);
  }
  const body = lines.join('\n');
  if (bits === 32) return `bitFields({\n${body}\n})`;
  return `bitFields(\n  {\n${body}\n  },\n  { bits: ${bits} },\n)`;
}

function renderValues({ values }: Field, bits: number, indent: string, onRename: OnRename): string {
  const scope = new Scope(undefined, onRename);
  const entries = values.map((each) => {
    const value = each.value < 10n && bits <= 32 ? each.value : hexOf(each.value, bits);
    return `${scope.claim(memberNameOf(each.name), each)}: ${value}`;
  });
  if (values.every(({ description }) => !description)) {
    return list(indent, 'values: {', entries, '},');
  }
  const inner = `${indent}  `;
  const lines = values.flatMap(({ description }, index) => [
    ...comment(description, inner),
    `${inner}${entries[index]},`,
  ]);
  return `${indent}values: {\n${lines.join('\n')}\n${indent}},`;
}
