import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { type Files, Project } from '../cli/project';
import { load } from './load';

/** What src/main.ts imports, the files around it, and the one that it should get. */
type Layout = [rule: string, specifier: string, files: (string | Files)[], expected: string];

const esm = { 'package.json': { type: 'module' } };
const own = (fields: object) => ({ 'package.json': { name: 'board', type: 'module', ...fields } });
const parts = (fields: object) => ({ 'parts/package.json': { name: 'parts', ...fields } });
const options = (more: object) => ({
  'tsconfig.json': { compilerOptions: { module: 'nodenext', ...more } },
});
const built = options({ rootDir: 'src', outDir: 'dist' });
const fromSource = options({ customConditions: ['source'] });
const dual = [
  parts({ exports: { import: './a.mjs', require: './a.cjs' } }),
  'parts/a.mjs',
  'parts/a.cjs',
];
const both = ['src/uart.ts', 'src/uart/index.ts'];

// prettier-ignore
const likeTypeScript: Layout[] = [
  ['a file comes before a folder', './uart', both, 'src/uart.ts'],
  ['a final slash names the folder', './uart/', both, 'src/uart/index.ts'],
  ['a final dot names the folder', './uart/.', both, 'src/uart/index.ts'],
  ['a dot is the folder of the importer', '.', ['src.ts', 'src/index.ts'], 'src/index.ts'],
  ['two dots name a folder', './uart/deep/..', both, 'src/uart/index.ts'],
  ['a source comes before its build', './a.js', ['src/a.js', 'src/a.ts'], 'src/a.ts'],
  ['.mjs means .mts', './a.mjs', ['src/a.ts', 'src/a.mts'], 'src/a.mts'],
  ['a folder comes before an .mts file', './a', ['src/a.mts', 'src/a/index.ts'], 'src/a/index.ts'],
  ['a file with no extension is passed over', './a', ['src/a', 'src/a.ts'], 'src/a.ts'],
  ['a folder may name its main file', './a', [{ 'src/a/package.json': { main: 'b.js' } }, 'src/a/b.ts', 'src/a/index.ts'], 'src/a/b.ts'],
  ['paths keeps a final slash', '@/uart/', [options({ paths: { '@/*': ['./src/*'] } }), ...both], 'src/uart/index.ts'],
  ['a target of paths may name a folder', 'uart', [options({ paths: { uart: ['./src/uart/'] } }), ...both], 'src/uart/index.ts'],
  ['baseUrl keeps a final slash', 'uart/', [options({ baseUrl: 'src' }), ...both], 'src/uart/index.ts'],
  ['an ES module matches "import"', 'parts', [esm, ...dual], 'parts/a.mjs'],
  ['a CommonJS module matches "require"', 'parts', dual, 'parts/a.cjs'],
  ['a bundler project matches "import"', 'parts', [options({ module: 'esnext' }), ...dual], 'parts/a.mjs'],
  ['"node" matches', 'parts', [parts({ exports: { browser: './b.js', node: './a.js' } }), 'parts/a.js', 'parts/b.js'], 'parts/a.js'],
  ['a custom condition comes before a build', 'parts/a', [fromSource, parts({ exports: { './*': { source: './src/*.ts', default: './dist/*.js' } } }), 'parts/src/a.ts', 'parts/dist/a.js'], 'parts/src/a.ts'],
  ['an unbuilt package may name its source as types', 'parts', [parts({ main: 'dist/a.js', types: 'src/a.ts' }), 'parts/src/a.ts'], 'parts/src/a.ts'],
  ['main may name the build beside a source', 'parts', [parts({ main: 'a.js' }), 'parts/a.ts'], 'parts/a.ts'],
  ['a package without exports offers its sources', 'parts/src/a', [parts({}), 'parts/src/a.ts'], 'parts/src/a.ts'],
  ['imports leads from outDir to the source', '#a', [built, own({ imports: { '#*': './dist/*.js' } }), 'src/a.ts', 'dist/a.js'], 'src/a.ts'],
  ['imports needs no build', '#a', [built, own({ imports: { '#a': './dist/a.mjs' } }), 'src/a.mts'], 'src/a.mts'],
  ['imports has conditions', '#a', [own({ imports: { '#a': { require: './b.js', import: './a.js' } } }), 'a.ts', 'b.ts'], 'a.ts'],
  ['imports may name a package', '#a', [own({ imports: { '#a': 'parts' } }), ...dual], 'parts/a.mjs'],
  ['a package may import itself', 'board/a', [built, own({ exports: { './a': './dist/a.js' } }), 'src/a.ts', 'dist/a.js'], 'src/a.ts'],
];

// TypeScript looks for types here, or finds nothing.
// prettier-ignore
const unlikeTypeScript: Layout[] = [
  ['code comes before declarations', 'parts', [parts({ exports: { types: './a.d.ts', default: './a.js' } }), 'parts/a.d.ts', 'parts/a.js'], 'parts/a.js'],
  ['main comes before types', 'parts', [parts({ main: 'dist/a.js', types: 'index.ts' }), 'parts/index.ts', 'parts/dist/a.js'], 'parts/dist/a.js'],
  ['an installed package runs its build', 'p', [fromSource, { 'node_modules/p/package.json': { exports: { source: './a.ts', default: './b.js' } } }, 'node_modules/p/a.ts', 'node_modules/p/b.js'], 'node_modules/p/b.js'],
  ['an ES module may use a package that only offers "require"', 'parts', [esm, parts({ exports: { require: './a.cjs' } }), 'parts/a.cjs'], 'parts/a.cjs'],
  ['.mts may be left out', './a', ['src/a.mts'], 'src/a.mts'],
  ['a final slash is forgiven if there is no folder', './a/', ['src/a.ts'], 'src/a.ts'],
];

/** Writes modules that export their own names, and links `parts` as a workspace. */
function lay(project: Project, folder: string, entries: (string | Files)[]) {
  const moduleAt = (name: string) => ({
    [name]: `${/\.c?js$/.test(name) ? 'exports.' : 'export const '}result = '${name}';`,
  });
  for (const entry of [options({}), ...entries]) {
    const files = Object.entries(typeof entry === 'string' ? moduleAt(entry) : entry);
    project.write(Object.fromEntries(files.map(([name, text]) => [join(folder, name), text])));
  }
  const root = join(project.folder, folder);
  mkdirSync(join(root, 'node_modules'), { recursive: true });
  symlinkSync(join(root, 'parts'), join(root, 'node_modules/parts'), 'junction');
}

const main = (specifier: string) => ({ 'src/main.ts': `export { result } from '${specifier}';` });

function askTypeScript(root: string, specifier: string) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { options } = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.json'), {}, host)!;
  const file = join(root, 'src/main.ts');
  const mode = ts.getImpliedNodeFormatForFile(file, undefined, host, options);
  const found = ts.resolveModuleName(specifier, file, options, host, undefined, undefined, mode);
  return found.resolvedModule && relative(root, found.resolvedModule.resolvedFileName);
}

describe('in resolving an import', () => {
  const layouts = [...likeTypeScript, ...unlikeTypeScript];
  const entries = layouts.map((_, index) => `${index}/src/main.ts`);
  let project: Project;
  let results: Record<string, unknown>;
  beforeAll(async () => {
    project = new Project({});
    layouts.forEach(([, name, files], index) => lay(project, `${index}`, [main(name), ...files]));
    ({ results } = await load(project, ...entries));
  });

  layouts.forEach(([rule, specifier, , expected], index) =>
    it(rule, () => {
      expect(results[entries[index]!]).toBe(expected);
      const theirs = askTypeScript(join(project.folder, `${index}`), specifier);
      if (index < likeTypeScript.length) expect(theirs).toBe(join(expected));
      else expect(theirs).not.toBe(join(expected));
    }),
  );

  it('a warm start gives the same answers without the compiler', async () => {
    expect(await load(project, ...entries)).toEqual({ results, compiled: false });
  });

  it('require(), import() and a built file each get what Node would give them', async () => {
    const project = new Project({});
    const text = `export const result = [require('parts').result, (await import('parts')).result];`;
    lay(project, 'a', [{ 'main.ts': text }, ...dual]);
    lay(project, 'b', [built, own({ imports: { '#a': './dist/a.js' } }), 'src/a.ts', 'dist/a.js']);
    project.write({ 'b/dist/main.js': `export { result } from '#a';` });
    const { results } = await load(project, 'a/main.ts', 'b/dist/main.js');
    expect(Object.values(results)).toEqual([['parts/a.cjs', 'parts/a.mjs'], 'dist/a.js']);
  });

  it('import() in a CommonJS file matches "import" in an installed package', async () => {
    const project = new Project({});
    const exports = { import: './a.mjs', require: './a.cjs' };
    const files = ['node_modules/p/a.mjs', 'node_modules/p/a.cjs'];
    const text = `export const result = [(await import('p')).result, require('p').result];`;
    lay(project, '.', [{ 'main.ts': text, 'node_modules/p/package.json': { exports } }, ...files]);
    expect((await load(project, 'main.ts')).results).toEqual({ 'main.ts': files });
  });

  it('a refusal names its cause', async () => {
    const project = new Project({});
    lay(project, 'a', [main('parts'), parts({ main: 'dist/a.js' })]);
    lay(project, 'b', [main('./view.js'), 'src/view.tsx']);
    lay(project, 'c', [main('parts'), { 'parts/package.json': '{ main' }]);
    const { results } = await load(project, 'a/src/main.ts', 'b/src/main.ts', 'c/src/main.ts');
    expect(Object.values(results)).toEqual([
      { code: 'module-not-found', message: expect.stringContaining('build the package') },
      { code: 'module-not-found', message: expect.stringContaining('.tsx') },
      { code: 'syntax-error', message: expect.stringMatching(/package.json: .*plain JSON/) },
    ]);
  });

  it('a cached answer goes when anything that decided it changes', async () => {
    const exports = { source: './b.ts', default: './a.ts' };
    const project = new Project({});
    const changes: Record<string, Files> = {
      edited: parts({ exports: './b.ts' }),
      configured: fromSource,
      shadowed: { 'src/node_modules/parts/index.js': `exports.result = 'nearer';` },
      deleted: {},
    };
    const names = Object.keys(changes);
    for (const name of names) {
      lay(project, name, [
        main('parts'),
        parts({ exports }),
        'parts/a.ts',
        'parts/b.ts',
        'parts/index.ts',
      ]);
    }
    const entries = names.map((name) => `${name}/src/main.ts`);
    const run = async () => Object.values((await load(project, ...entries)).results);
    expect(await run()).toEqual(names.map(() => 'parts/a.ts'));
    for (const [name, files] of Object.entries(changes)) {
      for (const [file, text] of Object.entries(files)) project.write({ [join(name, file)]: text });
    }
    rmSync(join(project.folder, 'deleted/parts/package.json'));
    expect(await run()).toEqual(['parts/b.ts', 'parts/b.ts', 'nearer', 'parts/index.ts']);
  });

  it('the conditions given to Node match', async () => {
    const project = new Project({});
    const exports = { dev: './b.ts', default: './a.ts' };
    lay(project, '.', [main('parts'), parts({ exports }), 'parts/a.ts', 'parts/b.ts']);
    project.env.NODE_OPTIONS = '--conditions dev';
    expect((await load(project, 'src/main.ts')).results).toEqual({ 'src/main.ts': 'parts/b.ts' });
  });
});
