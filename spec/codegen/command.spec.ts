import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, checkout, outputOf } from '../cli/project';

const device = (name: string, body = '') => `import { Device, property, qomType } from 'typeqom';
@qomType('${name}')
export class Part extends Device {
  ${body}
}`;
const files = { 'tsconfig.json': {}, 'src/lamp.ts': device('lamp') };
const manifestOf = ({ folder }: Project) =>
  readFileSync(join(folder, 'src/generated/qom-manifest.json'), 'utf8');
const api = (name: string) => `require(${JSON.stringify(join(checkout, 'dist', name))})`;

it('writes once, passes --check, and fails it after an edit', async () => {
  const project = new Project({ ...files, 'src/main.ts': 'throw new Error("ran");' });
  expect(await outputOf(project.typeqom('generate'))).toContain('Wrote src/generated/qom-types.ts');
  expect(await outputOf(project.typeqom('generate', '--check'))).toContain('up to date');
  const before = manifestOf(project);
  project.write({ 'src/lamp.ts': device('light') });
  const { status, stderr } = await project.typeqom('generate', '--check');
  expect(status).toBe(1);
  expect(stderr).toContain('src/generated/qom-manifest.json is missing or out of date');
  expect(manifestOf(project)).toBe(before);
});

it('reports once a mistake that both the source and the run show', async () => {
  const project = new Project({ 'lamp.ts': device('lamp', `@property('uint8') level = 'high';`) });
  const { status, stderr } = await project.typeqom('generate', 'lamp.ts');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^lamp\.ts:4:\d+: .*\ntypeqom: 1 problem\. Nothing was written\.\n$/);
});

it('watches through errors and new files, in a process that has the same types', async () => {
  const project = new Project({
    ...files,
    'watch.cjs': `const { writeFileSync } = require('node:fs');
      ${api('index.js')}.registerType({ name: 'lamp', parent: 'device' });
      const edits = [
        ['tsconfig.json', '{ broken'],
        ['tsconfig.json', '{}'],
        ['src/fan.ts', ${JSON.stringify(device('lamp'))}],
        ['src/fan.ts', ${JSON.stringify(device('fan'))}],
      ];
      const next = (outcome) => {
        console.log(outcome);
        if (edits.length > 0) writeFileSync(...edits.shift());
        else watcher.close();
      };
      const watcher = ${api('codegen.js')}.watch({
        onResult: ({ problems, changed }) => next(problems[0]?.code ?? 'wrote ' + changed.length),
        onError: ({ code }) => next(code),
      });`,
  });
  expect(await outputOf(project.node('watch.cjs'))).toBe(
    'wrote 3\nbad-tsconfig\nwrote 0\nduplicate-type\nwrote 3\n',
  );
  expect(manifestOf(project)).toContain('"fan"');
});

it('compiles by the named project, and writes imports as its resolution wants them', async () => {
  const compilerOptions = {
    module: 'commonjs',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const project = new Project({
    'tsconfig.json': {},
    'tsconfig.build.json': { compilerOptions },
    'src/lamp.ts': device('lamp', '@property() lit: boolean = false;'),
  });
  await outputOf(project.typeqom('generate', '--project', 'tsconfig.build.json'));
  const typings = readFileSync(join(project.folder, 'src/generated/qom-types.ts'), 'utf8');
  expect(typings).toContain("() => import('../lamp')");
  expect(typings).toContain('lit: { read: boolean');
  expect(typings).toContain('type: { read: string }');
});
