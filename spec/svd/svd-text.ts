import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readChip } from '../../lib/svd/read/read-chip';

/** Writes an element, on a line of its own, from its settings and what it holds. */
export function element(tag, { derivedFrom = undefined, ...settings }, ...inner) {
  const attribute = derivedFrom ? ` derivedFrom="${derivedFrom}"` : '';
  const stated = Object.entries(settings).filter(([, value]) => value !== undefined);
  const text = stated.map(([key, value]) => `<${key}>${value}</${key}>`).join('');
  return `\n<${tag}${attribute}>${text}${inner.join('')}</${tag}>`;
}

const wrap = (tag, inner) => `<${tag}>${inner.join('')}</${tag}>`;

export const device = (settings, ...inner) =>
  element('device', { name: 'CHIP', ...settings }, wrap('peripherals', inner)).trim();
export const peripheral = (name, settings, ...inner) =>
  element('peripheral', { name, baseAddress: 0x1000, ...settings }, wrap('registers', inner));
export const cluster = (name, addressOffset, settings, ...inner) =>
  element('cluster', { name, addressOffset, ...settings }, ...inner);
export const register = (name, addressOffset, settings = {}, ...inner) =>
  element('register', { name, addressOffset, ...settings }, wrap('fields', inner));
export const field = (name, bitRange, settings = {}, ...inner) =>
  element('field', { name, bitRange, ...settings }, ...inner);
export const values = (settings, named = {}) =>
  element(
    'enumeratedValues',
    settings,
    ...Object.entries(named).map(([name, value]) => element('enumeratedValue', { name, value })),
  );

/** Reads text or bytes as an SVD file. */
export function read(content, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-svd-'));
  try {
    writeFileSync(join(folder, 'chip.svd'), content);
    const { chip, warnings } = readChip(join(folder, 'chip.svd'), options);
    const said = warnings.map(({ line, message }) => `${line}: ${message}`);
    return { chip, peripherals: chip.peripherals, warnings, said };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Reads the members of a peripheral `P`. The first is on line 3. */
export function readMembers(...inner) {
  const { peripherals, said } = read(device({}, peripheral('P', {}, ...inner)));
  return { members: peripherals[0].type.members, said };
}

/** Reads the fields of a register `P.R`. The first is on line 4. */
export function readFields(...inner) {
  const { members, said } = readMembers(register('R', 0, {}, ...inner));
  return { fields: members[0].fields, said };
}

/** Each item's values for the keys, on one line. */
export const list = (items, ...keys) => items.map((item) => keys.map((key) => item[key]).join(' '));
