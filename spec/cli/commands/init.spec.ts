import { mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Project, checkout, outputOf } from '../project';

it('writes a project that passes its tests and runs, on the tarball that it names', async () => {
  const project = new Project({ '.gitignore': 'mine' });
  const at = (name: string) => join(project.folder, name);
  await outputOf(project.typeqom('init', '.'));
  expect(readFileSync(at('.gitignore'), 'utf8')).toBe('mine');

  // Unpacking, and links to the checkout's packages, stand in for `npm install`.
  const { dependencies, devDependencies } = JSON.parse(readFileSync(at('package.json'), 'utf8'));
  const needed = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).dependencies;
  for (const name of Object.keys({ ...needed, ...devDependencies })) {
    mkdirSync(dirname(at(`node_modules/${name}`)), { recursive: true });
    symlinkSync(join(checkout, 'node_modules', name), at(`node_modules/${name}`), 'junction');
  }
  mkdirSync(at('node_modules/typeqom'));
  const tarball = dependencies.typeqom.replace(/^file:/, '');
  await outputOf(
    project.exec('tar', '-xzf', tarball, '--strip-components=1', '-C', 'node_modules/typeqom'),
  );

  expect(await outputOf(project.node('node_modules/typescript/bin/tsc'))).toBe('');
  const jest = await project.node('node_modules/jest/bin/jest.js', '--no-cache');
  expect(jest.stderr).toMatch(/Tests: +5 passed, 5 total/);
  const run = project.node('node_modules/typeqom/dist/lib/cli/bin.js', 'run', 'board.ts');
  expect(await outputOf(run)).toContain('/timer (alarm-timer)');
});

it.each([
  ['board.ts', 'already has board.ts'],
  ['vendor', 'Cannot write to'],
])('writes nothing if the file %s is in the way', async (name, complaint) => {
  const project = new Project({ [name]: 'mine' });
  const outcome = await project.typeqom('init', '.');
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(complaint) });
  expect(readdirSync(project.folder)).toEqual([name]);
  expect(readFileSync(join(project.folder, name), 'utf8')).toBe('mine');
});
