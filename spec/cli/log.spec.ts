import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { machine } from './board';
import { Project, outputOf } from './project';

const body = `realize() { logGuestError(this, 'Wrong.'); logUnimplemented(this, 'Missing.'); }`;
const project = new Project({
  'board.ts': `import { logGuestError, logUnimplemented } from 'typeqom';${machine('a-machine', body)}`,
});
const run = (args: string) => project.typeqom('run', 'board.ts', ...args.split(' '));

it("logs only the items of -d, on standard error, and warns of QEMU's others", async () => {
  const { status, stderr } = await run('-d unimp,in_asm');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^typeqom: warning: -d in_asm .*\nunimplemented \/machine: Missing.\n$/);
});

it('writes each event once to the file of -D', async () => {
  await outputOf(run('-d guest_errors,unimp -trace guest-error -D log.txt'));
  expect(readFileSync(join(project.folder, 'log.txt'), 'utf8')).toBe(
    'guest-error /machine: Wrong.\nunimplemented /machine: Missing.\n',
  );
});

it('lists the items, and refuses an unknown one or a file that cannot be written', async () => {
  expect(await outputOf(run('-d help'))).toMatch(/^Log items.*\nguest_errors /);
  expect((await run('-d guest_error')).stderr).toContain("'guest_errors'");
  expect(await run('-D no/log')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('-D no/log'),
  });
});
