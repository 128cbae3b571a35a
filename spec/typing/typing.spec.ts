import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const root = join(__dirname, '../..');
const folder = join(__dirname, 'fixtures');
const fixtures = readdirSync(folder);
const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
const host = {
  getCanonicalFileName: String,
  getCurrentDirectory: () => root,
  getNewLine: () => '\n',
};

// A fixture marks each line that must not compile, and a mark on a line that does is an error too.
describe.each([
  ['standard', {}],
  ['legacy', { experimentalDecorators: true }],
])('under strict, with %s decorators', (_dialect, dialectOptions) => {
  let program;
  beforeAll(() => {
    const files = fixtures.map((name) => join(folder, name));
    const paths = { typeqom: [join(root, 'index.ts')] };
    program = ts.createProgram(files, { ...options, ...dialectOptions, paths, types: [] });
  });

  it.each(fixtures)('the compiler refuses the marked lines of %s, and no others', (name) => {
    const file = program.getSourceFile(join(folder, name));
    const found = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ];
    expect(ts.formatDiagnostics(found, host)).toBe('');
  });
});
