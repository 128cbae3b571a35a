import { chmodSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../../cli/project';
import { load } from '../load';

const files = {
  'main.ts': `class A { bare?: number } export const result = 'bare' in new A() ? 'defined' : 'assigned';`,
  'tsconfig.json': { extends: './base.json' },
  'base.json': {},
};
const cold = (result: string) => ({ results: { 'main.ts': result }, compiled: true });
const entries = ({ cache }: Project) => readdirSync(cache).map((name) => join(cache, name));

async function warmProject() {
  const project = new Project(files);
  expect(await load(project, 'main.ts')).toEqual(cold('defined'));
  return project;
}

describe('the compile cache', () => {
  it('spares a second run the compiler, and is private to the user', async () => {
    const project = await warmProject();
    expect(await load(project, 'main.ts')).toEqual({ ...cold('defined'), compiled: false });
    for (const path of [project.cache, ...entries(project)]) {
      expect(statSync(path).mode & 0o077).toBe(0);
    }
  });

  it('follows edits to a source and to an inherited option, without growing', async () => {
    const project = await warmProject();
    const before = entries(project);
    project.write({ 'base.json': { compilerOptions: { useDefineForClassFields: false } } });
    expect(await load(project, 'main.ts')).toEqual(cold('assigned'));
    project.write({ 'main.ts': `export const result = 'edited';` });
    expect(await load(project, 'main.ts')).toEqual(cold('edited'));
    expect(entries(project)).toEqual(before);
  });

  it('never runs a damaged entry', async () => {
    const project = await warmProject();
    for (const entry of entries(project)) {
      const text = readFileSync(entry, 'utf8');
      writeFileSync(entry, text.includes('defined') ? text.replace('defined', 'damaged') : '{');
    }
    expect(await load(project, 'main.ts')).toEqual(cold('defined'));
  });

  it('is done without when its folder cannot be made', async () => {
    const project = new Project(files);
    writeFileSync(project.cache, 'a file');
    expect(await load(project, 'main.ts')).toEqual(cold('defined'));
  });

  it('stays out of a folder that others can write', async () => {
    const project = new Project(files);
    mkdirSync(project.cache);
    chmodSync(project.cache, 0o777);
    expect(await load(project, 'main.ts')).toEqual(cold('defined'));
    expect(entries(project)).toEqual([]);
  });
});
