// Each folder here holds the samples of one release, with their specs, as a stand-in for users'
// programs. Never edit one: if it fails, the library has broken a program that used to work.
import { join } from 'node:path';
import ts from 'typescript';
import { Project, checkout, outputOf } from '../cli/project';

const samples = join(__dirname, '0.1.0/samples');

it.each([
  ['standard', false],
  ['legacy', true],
])('compiles the samples of 0.1.0 with %s decorators', (_, experimentalDecorators) => {
  const files = ts.sys.readDirectory(samples, ['.ts']);
  const program = ts.createProgram(files, {
    strict: true,
    noImplicitOverride: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Node16,
    experimentalDecorators,
    types: ['node'],
    paths: {
      typeqom: [join(checkout, 'dist/index.d.ts')],
      'typeqom/*': [join(checkout, 'dist/*.d.ts')],
    },
  });
  const problems = ts.formatDiagnostics(
    ts.getPreEmitDiagnostics(program),
    ts.createCompilerHost({}),
  );
  expect(files).toContain(join(samples, 'mps2/index.ts'));
  expect(problems).toBe('');
});

it('runs the demo of 0.1.0 under the command, with no warning', async () => {
  const running = new Project({}).typeqom('types', join(samples, 'mps2/demo.ts'));
  expect(await outputOf(running)).toContain(
    '1.500 s: IRQ 8 from timer0, and the TMP105 reads 25.125 C.',
  );
});

it('loads types through the table that 0.1.0 generated', async () => {
  const project = new Project({
    'main.ts': `import { mailboxDepth } from ${JSON.stringify(join(samples, 'versioned/by-name'))};
      console.log(await mailboxDepth('1.0'), await mailboxDepth('2.0'));`,
  });
  expect(await outputOf(project.typeqom('types', 'main.ts'))).toMatch(/^4 16\n/);
});
