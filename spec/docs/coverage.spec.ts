import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as typeqom from '../../index';
import { checkout } from '../cli/project';
import { pages } from './pages';

const read = (file: string) => readFileSync(join(checkout, file), 'utf8');
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, it]) => it);

/** The names that start an inline code span of the reference. A use in an example is not enough. */
const documented = new Set(
  pages
    .filter(({ name }) => /^docs\/(model\/|hardware\/|tools\/snapshots)/.test(name))
    .flatMap(({ name }) => matches(read(name), /`(?:@|new |await )?(\w+)[`(]/g)),
);

it('describes every run-time export in the reference', () => {
  const names = Object.keys(typeqom);
  expect(names).toContain('create');
  expect(names.filter((name) => !documented.has(name))).toEqual([]);
});

it('gives each error code one row, and lists no other', () => {
  const codes = matches(read('lib/base/error-codes.ts'), /\| '([\w-]+)'/g);
  expect(codes).toContain('bad-cast');
  expect(matches(read('docs/model/errors.md'), /^\| `([\w-]+)` /gm).sort()).toEqual(codes.sort());
});
