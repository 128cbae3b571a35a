import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from './project';
import { listen, start } from './running';
import { board, changesIn } from './waveform';

const project = new Project({ 'board.ts': board });

async function run(name: string, more: string) {
  const { peer } = await listen(project, name);
  const { stdio, status, stderr } = start(
    project,
    `board.ts -accel qtest -qtest unix:${name} -qmp stdio -serial file:${name}.out ${more}`,
  );
  const failure = status.then(() => Promise.reject(new Error(stderr.text)));
  const qtest = await Promise.race([peer, failure]);
  const qmp = await stdio.negotiate();
  const hmp = async (line: string) =>
    expect(await qmp.qmp('human-monitor-command', { 'command-line': line })).toBe('');
  return { qtest, qmp, hmp, status };
}

it('moves a machine to a new process, and keeps its waveform in order over a load', async () => {
  const source = await run('source', '--vcd back.vcd');
  await source.qtest.qtest('writel 0 700');
  await source.qtest.qtest('clock_step 10');
  await source.hmp('savevm a');
  await source.qtest.qtest('writel 0 900');
  await source.qtest.qtest('clock_step 90');
  await source.hmp('loadvm a');
  await source.qtest.qtest('clock_step 5');
  await source.qtest.qtest('writel 0 800');
  await source.hmp('migrate file:state');
  await source.qmp.qmp('quit');
  expect(await source.status).toBe(0);
  const changes = changesIn(readFileSync(join(project.folder, 'back.vcd'), 'utf8'));
  expect(changes['machine.probe.delay'].join(' ')).toBe('0=0 0=700 10=900 100=700 105=800');

  const { qmp, qtest } = await run('target', '-S -incoming file:state');
  expect(await qmp.qmp('query-status')).toMatchObject({ status: 'paused' });
  expect(await qmp.qmp('query-migrate')).toEqual({ status: 'completed' });
  expect([await qtest.qtest('readl 0'), await qtest.qtest('clock_step 0')]).toEqual([
    'OK 0x0000000000000320',
    'OK 15',
  ]);
});

it.each([
  [100, /-incoming file:bad: .*snapshot/],
  [2 ** 33, /-incoming file:bad: .*limit/],
])('refuses to start from a file of %i zeros', async (size, cause) => {
  writeFileSync(join(project.folder, 'bad'), '');
  truncateSync(join(project.folder, 'bad'), size);
  const { status, stderr } = start(project, 'board.ts -incoming file:bad');
  expect(await status).toBe(1);
  expect(stderr.text).toMatch(cause);
});
