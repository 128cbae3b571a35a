import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readChip } from '../../lib/svd/read/read-chip';
import { expectQomError } from '../support/errors';
import { cluster, device, field, peripheral, read, register } from './svd-text';

const holding = (...inner) => device({}, peripheral('P', {}, ...inner));
const good = holding(register('R', 0, {}, field('F', '[0:0]')));
const times = (length, make) => Array.from({ length }, (_, n) => make(n));

it.each([
  ['nothing', '', 'not an SVD file'],
  ['JSON', '{ "device": 1 }', 'it is not XML'],
  ['other XML', '<html><body/></html>', 'starts with <html>'],
  ['no peripheral', device({}), 'has no peripheral'],
  ['two devices', good + good, 'follows </device>'],
  [
    'a wrong closing tag',
    good.replace('</field>', '</feild>'),
    /chip\.svd:4:\d+: The XML is malformed/,
  ],
  [
    'entities',
    `<!DOCTYPE device [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${good}`,
    'defines entities',
  ],
  [
    'a cycle',
    device({}, peripheral('A', { derivedFrom: 'B' }), peripheral('B', { derivedFrom: 'A' })),
    'A -> B -> A',
  ],
  [
    'a register that derives from itself',
    holding(register('R', 0, { derivedFrom: 'P.R' })),
    'P.R -> P.R',
  ],
  [
    'a cluster that derives from its holder',
    holding(cluster('A', 0, {}, cluster('B', 0, { derivedFrom: 'A' }))),
    'cycle',
  ],
])('refuses a file with %s', (_, text, message) => {
  expectQomError(() => read(text), 'invalid-svd', message);
});

it('refuses a file wherever it is cut short', () => {
  for (let length = '<device>'.length; length < good.length; length++) {
    expectQomError(() => read(good.slice(0, length)), 'invalid-svd', 'cut short');
  }
});

const doubling = (n) =>
  cluster(
    `C${n + 1}`,
    0,
    {},
    ...['A', 'B'].map((name) => cluster(name, 0, { derivedFrom: `C${n}` })),
  );
const wide = { dim: 65536, dimIncrement: 0 };

it.each([
  ['65536 for dim', holding(register('R[%s]', 0, { dim: '4G' }))],
  ['65536 for dim', holding(register('R%s', 0, { dim: 2, dimIndex: '0-99999999999' }))],
  ['4096 bits', holding(register('R', 0, { size: '1G' }))],
  ['256 characters', holding(register('R'.repeat(257), 0))],
  ['64 levels', holding('<cluster>'.repeat(100))],
  ['256 steps', holding(...times(300, (n) => register(`R${n}`, 0, { derivedFrom: `R${n + 1}` })))],
  ['256 steps', holding(...times(300, (n) => register(`R${n + 1}`, 0, { derivedFrom: `R${n}` })))],
  ['4096 peripherals', device({}, peripheral('P%s', { dim: 5000 }))],
  [
    '1048576 registers',
    holding(cluster('C[%s]', 0, { dim: 2048 }, register('R[%s]', 0, { dim: 2048 }))),
  ],
  ['1048576 definitions', holding(cluster('C%s', 0, wide, register('R%s', 0, wide)))],
  [
    '1048576 definitions',
    holding(cluster('C0', 0, {}, register('R%s', 0, { dim: 256 })), ...times(40, doubling)),
  ],
])('refuses to exceed %s', (limit, text) => {
  expectQomError(() => read(text), 'svd-limit', `limit of ${limit}`, /chip\.svd:\d+/);
});

it('refuses a folder, and a huge file before reading it', () => {
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-svd-'));
  const file = join(folder, 'huge.svd');
  try {
    expectQomError(() => readChip(folder), 'unreadable-file', 'Name an SVD file');
    writeFileSync(file, good);
    truncateSync(file, 128 * 2 ** 20 + 1);
    expectQomError(() => readChip(file), 'svd-limit', '128 MiB');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
