// Follows docs/start/firmware.md: its files, its commands, its GDB session, its fix and its spec.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { Project, bin, checkout } from '../../cli/project';
import { patternOf } from '../../docs/pages';
import { debug } from './debugger';

const guide = readFileSync(join(checkout, 'docs/start/firmware.md'), 'utf8');
const blocks = (info: string) =>
  [...guide.matchAll(new RegExp(`^\`\`\`${info}\\n([^]*?)^\`\`\`$`, 'gm'))].map(([, text]) => text);
const files = Object.fromEntries(
  blocks('(?:c|ts|ts live)').map((text) => [/^\/\/ (\S+)/.exec(text)![1], text]),
);
const commands = blocks('console live')
  .flatMap((text) => text.replaceAll('\\\n', '').split(/^\$ /m).slice(1))
  .map((text) => /(.*)\n([^]*)/.exec(text)!.slice(1));

function compiled(sources: Record<string, string>) {
  const project = new Project(sources);
  execFileSync('sh', ['-c', commands[0][0]], { cwd: project.folder });
  return project;
}

const faulty = compiled(files);

it.each(commands.slice(1))('shows what %s prints', async (line, output) => {
  const command = `${line.replace('npx typeqom', '"$0" "$1"')} 2>&1`;
  const { status, stdout } = await faulty.exec('sh', '-c', command, process.execPath, bin);
  // Another version of the compiler moves the instructions, in memory and in time.
  const steady = (text: string) => text.replace(/^\d\.\d{9} | at 0x\w{8}/gm, '');
  expect([status, steady(stdout)]).toEqual([0, expect.stringMatching(patternOf(steady(output)))]);
});

it('shows what GDB prints', async () => {
  const args = /typeqom run (.*) -s -S/.exec(guide)![1];
  const { gdb, emulator } = await debug(faulty, args, 'app.elf');
  for (const step of blocks('text gdb')[0].split('(gdb) ').slice(1)) {
    const [command, ...shown] = step.trimEnd().split('\n');
    const printed = await gdb(command);
    for (const line of shown) expect(printed).toContain(line);
  }
  expect(await emulator.status).toBe(0);
});

describe('its spec, after the fix', () => {
  const [, before, after] = /^-(.*)\n\+(.*)/.exec(blocks('diff')[0])!;
  const project = compiled({ 'app.c': files['app.c'].replace(before, after) });
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
  for (const [name, text] of Object.entries(files).filter(([name]) => name.endsWith('.ts'))) {
    project.write({ [name.replace(/ts$/, 'js')]: ts.transpile(text, compilerOptions) });
  }
  jest.requireActual(join(project.folder, 'station.spec.js'));
});
