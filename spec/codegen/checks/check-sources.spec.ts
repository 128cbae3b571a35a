import { basename, join } from 'node:path';
import ts from 'typescript';
import { checkSources } from '../../../lib/codegen/checks/check-sources';
import { checkout, Project } from '../../cli/project';
import { files } from './fixture';

function check(paths: string[], entry: string, experimentalDecorators = false) {
  const program = ts.createProgram(paths, {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: [],
    experimentalDecorators,
    paths: { typeqom: [join(checkout, entry)] },
  });
  return checkSources({ program, sourceFiles: paths.map((path) => program.getSourceFile(path)!) });
}

describe.each([
  ['standard decorators and the source', 'index.ts', false],
  ['legacy decorators and the built package', 'dist/index.d.ts', true],
])('the source checks, with %s', (_, entry, legacy) => {
  let problems: ReturnType<typeof check>;
  beforeAll(() => {
    const { folder } = new Project(files);
    problems = check(
      Object.keys(files).map((name) => join(folder, name)),
      entry,
      legacy,
    );
  });

  it.each(Object.entries(files))('report the mistakes in %s, and nothing else', (name, text) => {
    const marked = text.split('\n').flatMap((line, index) => {
      const code = /\/\/ ([a-z-]+)$/.exec(line)?.[1];
      return code ? `${index + 1} ${code}` : [];
    });
    const found = problems.filter(({ file }) => basename(file) === name);
    expect(found.map(({ line, code }) => `${line} ${code}`)).toEqual(marked);
  });

  it.each([
    "Forgetful.realize() never calls super.realize(), so Base.realize() would not run. Call it, or mark the override @hook({ parent: 'replace' }).",
    'Twice.tick() calls super.tick() twice, so Base.tick() would run twice. Call it once.',
    "Panel.narrow has the type number, but @property('uint64') holds bigint. Change the member's type, or the decorator's kind.",
    'Dark lacks dim(), which the interface Dimmable requires. Add that method, or mark the type { abstract: true }.',
    "Type 'lit' is already declared at types.ts:12. Choose another name.",
    'new Led() would skip its children, properties and hooks. Use create(Led).',
  ])('give the cause and the fix: %s', (message) => {
    expect(problems.map((problem) => problem.message)).toContain(message);
  });
});

it('finds nothing to report in the samples', () => {
  const samples = ts.sys.readDirectory(join(checkout, 'samples'), ['.ts']);
  expect(samples).not.toEqual([]);
  expect(check(samples, 'index.ts')).toEqual([]);
});
