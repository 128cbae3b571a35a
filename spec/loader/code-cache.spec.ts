import { cpSync, readFileSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { board } from '../cli/board';
import { Project, checkout, outputOf } from '../cli/project';

const project = new Project({ 'board.ts': board });
const copy = join(project.folder, 'copy');
const run = () => outputOf(project.node(join(copy, 'dist/lib/cli/bin.js'), 'run', 'board.ts'));
const findStore = () =>
  readdirSync(project.cache)
    .map((name) => join(project.cache, name))
    .sort((a, b) => statSync(b).size - statSync(a).size)[0]!;
let tree: string;

beforeAll(async () => {
  for (const name of ['dist', 'package.json']) {
    cpSync(join(checkout, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'));
  tree = await run();
});

describe("the cache of TypeQOM's own code", () => {
  it('is used as it stands by the next run', async () => {
    const { ino } = statSync(findStore());
    expect(await run()).toBe(tree);
    expect(statSync(findStore()).ino).toBe(ino);
  });

  it('is replaced when it is damaged', async () => {
    const damaged = readFileSync(findStore()).fill(0xff, 100_000, 200_000);
    writeFileSync(findStore(), damaged);
    expect(await run()).toBe(tree);
    expect(readFileSync(findStore()).equals(damaged)).toBe(false);
  });

  it('gives way to an edit that keeps the length of the file', async () => {
    const file = join(copy, 'dist/lib/cli/tree.js');
    writeFileSync(file, readFileSync(file, 'utf8').replace('} = ${', '} : ${'));
    expect(await run()).toContain('brightness : 80');
  });
});
