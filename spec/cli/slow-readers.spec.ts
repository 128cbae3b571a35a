import { setTimeout as sleep } from 'node:timers/promises';
import { Project } from './project';
import { start } from './running';

const project = new Project({ 'empty.ts': 'export {};' });

it('answers while nobody reads the trace, and prints all of it before it exits', async () => {
  const { child, stdio, stderr, status } = start(
    project,
    'empty.ts -M none -accel qtest -qtest stdio -trace guest-error',
  );
  child.stderr.pause();
  child.stdin.end(`${'readl 0x1000\n'.repeat(10_000)}endianness\n`);
  await stdio.take(/OK little/);
  await sleep(1200);
  child.stderr.resume();
  expect([await status, stderr.text.match(/guest-error/g)?.length]).toEqual([0, 10_000]);
});
