import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { checkout } from '../cli/project';

const root = join(checkout, 'samples');
const samples = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());

/** The samples that build on others, which must be copied beside them. */
const buildsOn = { firmware: ['mps2'], browser: ['firmware'] };

describe.each(samples.map(({ name }) => name))('the %s sample', (name) => {
  it('has a tsconfig that names no other file', () => {
    const config = JSON.parse(readFileSync(join(root, name, 'tsconfig.json'), 'utf8'));
    expect(Object.keys(config)).toEqual(['compilerOptions']);
    expect(config.compilerOptions).toMatchObject({ strict: true, target: 'es2022' });
    expect(JSON.stringify(config)).not.toMatch(/\.\.|"paths"/);
  });

  it('imports no file of the checkout but its own and those of the samples it builds on', () => {
    const folders = ts.sys.readDirectory(join(root, name), ['.ts', '.mjs']).flatMap((file) =>
      ts
        .preProcessFile(readFileSync(file, 'utf8'))
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName }) => relative(root, join(dirname(file), fileName)).split(sep)[0]),
    );
    expect(new Set([name, ...folders])).toEqual(new Set([name, ...(buildsOn[name] ?? [])]));
  });
});
