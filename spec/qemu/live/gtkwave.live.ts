import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, outputOf } from '../../cli/project';
import { start } from '../../cli/running';
import { board, changesIn } from '../../cli/waveform';

it("keeps every signal and change of a waveform through GTKWave's converters", async () => {
  const project = new Project({ 'board.ts': board });
  const { child, stdio, status } = start(project, 'board.ts -accel qtest -qtest stdio --vcd a.vcd');
  stdio.send('writel 0 30\nclock_step 100\nset_irq_in /machine/probe pin 0 1\nclock_step 100\n');
  child.stdin.end();
  expect(await status).toBe(0);

  await outputOf(project.exec('vcd2fst', 'a.vcd', 'a.fst'));
  const converted = changesIn(await outputOf(project.exec('fst2vcd', 'a.fst')));
  expect(converted['machine.probe.irq']).toEqual(['0=0', '30=1', '30=0']);
  expect(converted).toEqual(changesIn(readFileSync(join(project.folder, 'a.vcd'), 'utf8')));
});
