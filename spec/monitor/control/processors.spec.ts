import { Timer, onTrace, systemOf, timeOf } from 'typeqom';
import { Emulator } from 'typeqom/monitor';
import { startCpu } from '../../hardware/processor/script-cpu';

const HOUR = 3_600_000_000_000n;
let emulator: Emulator;

afterEach(() => emulator.quit());

async function turns(count: number) {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
}

async function until(isDone: () => boolean) {
  while (!isDone()) await turns(1);
}

it('runs an awake processor flat out, and still gives the event loop its turns', async () => {
  const { machine, cpu } = startCpu(1);
  emulator = new Emulator(machine);
  await until(() => timeOf(machine) > HOUR);
  expect(timeOf(machine)).toBe(BigInt(cpu.instructions) * 1_000_000_000n);
});

it('stops right after the instruction that asks for it, and goes on from there', async () => {
  const { machine, cpu } = startCpu();
  emulator = new Emulator(machine);
  cpu.execute = (number) => number % 1000 === 999 && emulator.stop();
  for (const count of [1000, 2000]) {
    emulator.resume();
    await until(() => emulator.status === 'paused');
    await turns(3);
    expect([cpu.instructions, timeOf(machine)]).toEqual([count, BigInt(count * 40)]);
  }
});

it('waits for the wall clock while the processor sleeps, until it is woken', async () => {
  const { machine, cpu } = startCpu();
  cpu.execute = () => (cpu.state = 'asleep');
  new Timer(cpu, () => cpu.wake()).at(HOUR);
  emulator = new Emulator(machine);
  await turns(5);
  const immediate = jest.spyOn(globalThis, 'setImmediate');
  await new Promise((resolve) => setTimeout(resolve, 10));
  expect([cpu.instructions, immediate.mock.calls.length]).toEqual([1, 0]);
  immediate.mockRestore();
  cpu.wake();
  await until(() => cpu.instructions === 2);
  expect(timeOf(machine)).toBeLessThan(HOUR);
});

it('does not wait for the wall clock to catch up with a long spin', async () => {
  const { machine, cpu } = startCpu(100);
  const timer = new Timer(cpu, () => cpu.wake());
  cpu.execute = (number) => {
    if (number < 360_000) return;
    // The last instruction before the sleep is slow enough to use up a whole slice.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
    cpu.state = 'asleep';
    if (number === 360_000) timer.after(1_000_000);
  };
  emulator = new Emulator(machine);
  await until(() => cpu.instructions === 360_002);
  expect(timeOf(machine)).toBeLessThan(2n * HOUR);
});

it('skips each sleep under noSleep, and holds time still when nothing is due', async () => {
  const { machine, cpu } = startCpu();
  cpu.execute = () => (cpu.state = 'asleep');
  new Timer(cpu, () => cpu.wake()).at(HOUR);
  emulator = new Emulator(machine, { noSleep: true });
  await until(() => cpu.instructions === 2);
  emulator.syncTime();
  expect(timeOf(machine)).toBe(HOUR + 40n);
});

it('warns once of a timer that keeps throwing, and runs on', async () => {
  const { machine, cpu } = startCpu();
  const warnings: string[] = [];
  onTrace(systemOf(machine), 'warning', ({ message }) => warnings.push(message));
  const timer: Timer = new Timer(cpu, () => {
    timer.after(400);
    throw new Error('broken');
  });
  timer.after(400);
  emulator = new Emulator(machine);
  await until(() => cpu.instructions > 100);
  expect(warnings).toEqual(['A device failed at 400 ns: broken']);
});
