import { cpSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { board } from './board';
import { Project, checkout, outputOf } from './project';

const project = new Project({ 'board.ts': board });
const copy = join(project.folder, 'copy');
const start = (file: string) => project.node(join(copy, 'dist/lib/cli/bin.js'), 'run', file);
const run = (file = 'board.ts') => outputOf(start(file));
const entries = () => readdirSync(project.cache).map((name) => join(project.cache, name));
let tree: string;

beforeAll(async () => {
  for (const name of ['dist', 'package.json']) {
    cpSync(join(checkout, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'));
  tree = await run();
});

describe('the modules of a run', () => {
  it('come from the cache as it stands in the next run', async () => {
    const inodes = () => entries().map((entry) => statSync(entry).ino);
    const before = inodes();
    expect(await run()).toBe(tree);
    expect(inodes()).toEqual(before);
  });

  it("follow an edit that keeps a file's length", async () => {
    for (const word of ['one', 'two']) {
      project.write({ 'word.ts': `import './board'; console.log('${word}');` });
      expect(await run('word.ts')).toBe(`${word}\n${tree}`);
    }
  });

  it('leave stack traces pointing at source lines, cold and warm', async () => {
    project.write({
      'stack.ts': `import './board'; import { create } from 'typeqom';
        interface Erased {}
        try {
          create('missing');
        } catch (error) { console.log((error as Error).stack); }`,
    });
    const output = await run('stack.ts');
    expect(output).toContain(`${join(project.folder, 'stack.ts')}:4:17`);
    const [, file, line] = /at (?:\w+\.)?create \((.*):(\d+):\d+\)/.exec(output)!;
    const before = readFileSync(file!, 'utf8').split('\n').slice(0, Number(line));
    expect(before.findLast((text) => text.startsWith('function '))).toMatch(/^function create\(/);
    expect(await run('stack.ts')).toBe(output);
  });

  it('can import from code made at run time, cold and warm', async () => {
    project.write({
      'hidden.ts': `import './board';
        console.log((await new Function('return import("node:path")')()).posix.sep);
        console.log(/hidden.ts:\\d+/.exec(new Error().stack)[0]);`,
    });
    expect(await run('hidden.ts')).toBe(`/\nhidden.ts:3\n${tree}`);
    expect(await run('hidden.ts')).toBe(`/\nhidden.ts:3\n${tree}`);
  });

  it("share one registry with Node's own import and require, cold and warm", async () => {
    project.write({
      'copy/node.mjs': `export { Device } from 'typeqom'; export { Emulator } from 'typeqom/monitor';`,
      'shared.ts': `import './board'; import { createRequire } from 'node:module';
        import { Device } from 'typeqom'; import { Emulator } from 'typeqom/monitor';
        const file = ${JSON.stringify(join(copy, 'node.mjs'))};
        const imported = await import('data:text/javascript,export * from ' + JSON.stringify(require('node:url').pathToFileURL(file)).replaceAll('%', '%25'));
        const required = createRequire(file)('typeqom');
        console.log(imported.Device === Device, imported.Emulator === Emulator, required.Device === Device);`,
    });
    expect(await run('shared.ts')).toBe(`true true true\n${tree}`);
    expect(await run('shared.ts')).toBe(`true true true\n${tree}`);
  });

  it("show only the user's frames in a report, with Node's source maps on too", async () => {
    project.write({ 'fails.ts': `import { create } from 'typeqom';\ncreate('missing');` });
    const bin = join(copy, 'dist/lib/cli/bin.js');
    const { stderr } = await project.node('--enable-source-maps', bin, 'run', 'fails.ts');
    expect(stderr.match(/^ +at .*/gm)).toEqual([expect.stringContaining('fails.ts:2:')]);
  });
});
