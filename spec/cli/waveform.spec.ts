import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Project, outputOf } from './project';
import { listen, start } from './running';
import { board, changesIn } from './waveform';

const project = new Project({ 'board.ts': board });
const read = (file: string) => readFileSync(join(project.folder, file), 'utf8');

async function record(file: string, more = '') {
  const { peer } = await listen(project, `${file}.sock`);
  const args = `board.ts -accel qtest -qtest unix:${file}.sock -qmp stdio --vcd ${file}${more}`;
  const run = start(project, args);
  const failure = run.status.then(() => Promise.reject(new Error(run.stderr.text)));
  const qtest = await Promise.race([peer, failure]);
  const qmp = await run.stdio.negotiate();
  const send = async (...requests: string[]) => {
    for (const request of requests) expect(await qtest.qtest(request)).toMatch(/^OK/);
  };
  return { ...run, qmp, send };
}

describe('a run that ends with quit', () => {
  let changes: Record<string, string[]>;
  let warnings: string;
  beforeAll(async () => {
    const { qmp, send, status, stderr } = await record('quit.vcd', ' -device card,id=cold');
    const set = (path: string, property: string, value: number) =>
      qmp.qmp('qom-set', { path, property, value });
    await send('writel 0 70', 'writel 0 30', 'clock_step 100');
    await send('set_irq_in /machine/probe pin 0 1', 'clock_step 100');
    await set('/machine', 'hz', 50);
    await set('/machine/probe', 'tag', 4);
    await send('clock_step 100');
    await qmp.qmp('system_reset');
    await send('clock_step 100');
    expect(await qmp.qmp('device_add', { driver: 'card', id: 'hot' })).toEqual({});
    expect(await qmp.qmp('device_del', { id: 'cold' })).toEqual({});
    await send('clock_step 100');
    await qmp.qmp('quit');
    expect(await status).toBe(0);
    changes = changesIn(read('quit.vcd'));
    warnings = stderr.text;
  });

  it.each([
    ["each of the guest's writes in one instant", 'delay', '0=0 0=70 0=30 300=0'],
    ['what a timer and a reset change', 'status', '0=0 30=145 300=0'],
    ['each field', 'status_code', '0=0 30=9 300=0'],
    ['what an input handler changes, and runs no read hook', 'edges', '0=0 100=1 300=0'],
    ['what the monitor changes', 'tagged', '0=0 200=4'],
    ['a register that a read would clear', 'reads', '0=5'],
    ['all 64 bits', 'wide', '0=18446744073709551614'],
    ['a getter that throws as unknown', 'broken', '0=1 30=x 300=1'],
    ['an input', 'pin', '0=0 100=1'],
    ['both edges of a pulse', 'irq', '0=0 30=1 30=0'],
    ["a clock's rate", 'pclk_hz', '0=1000.5 200=50'],
  ])('shows %s', (_, name, expected) => {
    expect(changes[`machine.probe.${name}`].join(' ')).toBe(expected);
  });

  it('gives odd names distinct identifiers, and keeps a valid one', () => {
    const names = ['a_b_2', 'a_b', '_end_5', 'u6e29', 'many_199'];
    const values = names.flatMap((name) => changes[`machine._1_odd_one.${name}`]);
    expect(values).toEqual(['0=1', '0=2', '0=3', '0=4', '0=199']);
  });

  it('shows an unplugged device as unknown', () => {
    expect(changes['machine.peripheral.cold.id']).toEqual(['0=7', '400=x']);
  });

  it('warns that a hotplugged device is left out', () => {
    expect(warnings).toMatch(/^typeqom: warning: .*\/machine\/peripheral\/hot.* is left out.*\n$/);
  });

  it('ends the file at the time of the end', () => expect(read('quit.vcd')).toMatch(/#500\n$/));
});

it('streams the file, and completes it at SIGTERM', async () => {
  const { child, send, status } = await record('term.vcd');
  await send('writel 0 30', 'clock_step 100');
  while (!read('term.vcd').endsWith('#100\n')) await sleep(20);
  await send('clock_step 5', 'set_irq_in /machine/probe pin 0 1');
  child.kill('SIGTERM');
  expect(await status).toBe(0);
  expect(changesIn(read('term.vcd'))['machine.probe.edges']).toEqual(['0=0', '105=1']);
});

it('shows what a timer sets, even if the guest undoes it in the same instant', () => {
  const input = 'writel 0 30\nclock_step 30\nreadl 0x24\n';
  project.pipe(input, ...'run board.ts -accel qtest -qtest stdio --vcd brief.vcd'.split(' '));
  expect(changesIn(read('brief.vcd'))['machine.probe.late']).toEqual(['0=0', '30=1', '30=0']);
});

it('completes the file when a device ends the process', async () => {
  const { stdio, status } = start(project, 'board.ts -accel qtest -qtest stdio --vcd exit.vcd');
  stdio.send('clock_step 7\nwritel 0 30\nwritel 0x1c 1\n');
  expect(await status).toBe(3);
  expect(changesIn(read('exit.vcd'))['machine.probe.delay']).toEqual(['0=0', '7=30']);
});

it('writes the first values of a machine that is only printed', async () => {
  await outputOf(project.typeqom('run', 'board.ts', '--vcd', 'still.vcd'));
  expect(changesIn(read('still.vcd'))['machine.clock_hz']).toEqual(['0=1000.5']);
});

it('refuses a file that cannot be written', async () => {
  const { status, stderr } = await project.typeqom('run', 'board.ts', '--vcd', 'no/such.vcd');
  expect(stderr).toMatch(/--vcd no\/such.vcd: Cannot write/);
  expect(status).toBe(1);
});
