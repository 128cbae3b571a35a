import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { Project, checkout } from '../cli/project';
import { pages, patternOf } from './pages';

const sources = new Project(
  Object.fromEntries(
    pages.flatMap(({ name, files }) =>
      Object.entries(files).map(([file, text]) => [`${name}/${file}`, text]),
    ),
  ),
  'examples',
);

/** Type-checks files against the built package, and writes them out. Returns the complaints. */
function emit(files: string[], options: ts.CompilerOptions) {
  const program = ts.createProgram(files, {
    strict: true,
    noImplicitOverride: true,
    allowJs: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    typeRoots: [join(checkout, 'node_modules/@types')],
    types: ['node', 'jest'],
    paths: {
      typeqom: [join(checkout, 'dist/index.d.ts')],
      'typeqom/*': [join(checkout, 'dist/*.d.ts')],
    },
    ...options,
  });
  const problems = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), {
    getCanonicalFileName: (file) => file,
    getCurrentDirectory: () => sources.folder,
    getNewLine: () => '\n',
  });
  program.emit();
  return problems;
}

/** An example named `packages/NAME/index.ts` is installed as JavaScript and declarations alone. */
const packageOf = (file: string) => /^packages\/([\w-]+)\/index\.ts$/.exec(file)?.[1];
const packageProblems = pages.flatMap(({ name, files }) =>
  Object.keys(files)
    .filter(packageOf)
    .map((file) => {
      const outDir = join(sources.folder, 'node_modules', packageOf(file));
      return emit([join(sources.folder, name, file)], { outDir, declaration: true, types: [] });
    }),
);

function compile(isLegacy: boolean) {
  const files = pages.flatMap(({ name, files, legacyOnly }) =>
    Object.keys(files)
      .filter((file) => !packageOf(file) && (isLegacy || !legacyOnly.includes(file)))
      .map((file) => join(sources.folder, name, file)),
  );
  const outDir = join(sources.folder, isLegacy ? 'legacy' : 'standard');
  const dialect = { experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy };
  return { outDir, problems: emit(files, { ...dialect, rootDir: sources.folder, outDir }) };
}

const standard = compile(false);
const legacy = compile(true);

it('compiles every example under strict, in both dialects', () => {
  expect(packageProblems.join('')).toBe('');
  expect(standard.problems).toBe('');
  expect(legacy.problems).toBe('');
});

for (const { name, files, legacyOnly, liveOnly, commands } of pages) {
  describe(name, () => {
    for (const file of Object.keys(files)) {
      if (packageOf(file) || liveOnly.includes(file)) continue;
      const { outDir } = legacyOnly.includes(file) ? legacy : standard;
      const compiled = join(outDir, name, file.replace(/ts$/, 'js'));
      // Each example gets a registry of its own.
      const run = () => void jest.isolateModules(() => void jest.requireActual(compiled));
      if (file.includes('.spec.')) describe(file, run);
      else {
        it(`runs ${file}`, () => {
          const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
          expect(run).not.toThrow();
          log.mockRestore();
        });
      }
    }

    if (commands.length === 0) return;
    const project = new Project(files);
    symlinkSync(join(checkout, 'samples'), join(project.folder, 'samples'));
    for (const { args, input, output } of commands) {
      it(`shows what typeqom ${args.join(' ')} prints`, async () => {
        const { stdout, stderr } = await (input
          ? project.pipe(`${input}\n`, ...args)
          : project.typeqom(...args));
        // What a request causes is printed before its reply.
        expect(input ? stderr + stdout : stdout + stderr).toMatch(patternOf(output));
      });
    }
  });
}
