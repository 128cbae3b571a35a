import { Timer, advanceTime, loadSnapshot, onTrace, processorsOf, reportStop } from 'typeqom';
import { requestReset, saveSnapshot, setClock, systemOf, timeOf, unrealize } from 'typeqom';
import { advanceUntil } from 'typeqom/testing';
import { startCpu } from './script-cpu';

it('runs each instruction at the edge of the clock at which it begins', () => {
  const { machine, cpu } = startCpu(3_000_000);
  const times: bigint[] = [];
  cpu.execute = () => times.push(timeOf(cpu));
  expect(advanceTime(machine, 1001)).toBe(1001n);
  expect(times).toEqual([0n, 334n, 667n, 1000n]);
});

it.each([1, 7, 40, 333, 5000])('gives the same history in steps of %i ns', (step) => {
  const history = (by: number) => {
    const { machine, cpu } = startCpu(48_000_000);
    const seen: string[] = [];
    const timer = new Timer(cpu, () => seen.push(`timer ${timeOf(cpu)} ${cpu.instructions}`));
    cpu.execute = (number) => {
      seen.push(`${number} ${timeOf(cpu)}`);
      if (number % 11 === 0) timer.after(number % 130);
    };
    for (let left = 5000; left > 0; left -= by) advanceTime(machine, Math.min(by, left));
    return seen;
  };
  expect(history(step)).toEqual(history(5000));
  expect(history(step).filter((line) => !line.startsWith('timer'))).toHaveLength(240);
});

it('fires a timer that an instruction sets before the first instruction at or after its deadline', () => {
  const { machine, cpu } = startCpu();
  let seen: unknown;
  const timer = new Timer(cpu, () => (seen = [timeOf(cpu), cpu.instructions]));
  cpu.execute = (number) => number === 2 && timer.after(120);
  advanceTime(machine, 10_000);
  expect([seen, cpu.instructions]).toEqual([[200n, 5], 250]);
});

it('skips the time of a sleep, and wakes at the next edge', () => {
  const { machine, cpu } = startCpu();
  const times: bigint[] = [];
  cpu.execute = () => {
    times.push(timeOf(cpu));
    cpu.state = 'asleep';
  };
  new Timer(cpu, () => cpu.wake()).at(1e12 + 1);
  advanceTime(machine, 2e12);
  expect(times).toEqual([0n, 1_000_000_000_040n]);
});

it('runs nothing without a clock, or once the owner is unrealized', () => {
  const { machine, cpu } = startCpu();
  unrealize(cpu);
  advanceTime(machine, 1000);
  expect([cpu.instructions, machine.second.instructions]).toEqual([0, 0]);
  expect(processorsOf(machine)).toEqual([machine.second]);
});

it('gives two processors their own rates, and never takes time back', () => {
  const { machine, cpu } = startCpu();
  setClock(machine.second.clock, { hz: 10_000_000 });
  const times: number[] = [];
  cpu.execute = machine.second.execute = () => times.push(Number(timeOf(cpu)));
  advanceTime(machine, 10_000);
  expect([cpu.instructions, machine.second.instructions]).toEqual([250, 100]);
  expect(times).toEqual([...times].sort((a, b) => a - b));
});

it('resets after the instruction that asked for it, and at its time', () => {
  const { machine, cpu } = startCpu();
  const seen: unknown[] = [];
  onTrace(systemOf(cpu), 'machine-reset', () => seen.push(timeOf(cpu), cpu.instructions));
  cpu.execute = (number) => {
    if (number !== 3) return;
    requestReset(cpu);
    seen.push('finished');
  };
  advanceTime(machine, 1000);
  expect(seen).toEqual(['finished', 120n, 4]);
});

it('returns from advanceTime at a stop, from where a snapshot goes on alike', () => {
  const [first, second] = [startCpu(), startCpu()];
  const stops: unknown[] = [];
  onTrace(systemOf(first.cpu), 'processor-stop', ({ reason }) => stops.push(reason));
  first.cpu.execute = (number) => number === 4 && reportStop(first.cpu, { reason: 'step' });
  expect([advanceTime(first.machine, 1e6), stops]).toEqual([200n, ['step']]);
  loadSnapshot(second.machine, saveSnapshot(first.machine));
  for (const { machine } of [first, second]) advanceTime(machine, 400);
  expect([first.cpu.instructions, second.cpu.instructions]).toEqual([15, 15]);
});

it('runs again from the time of an earlier snapshot', () => {
  const { machine, cpu } = startCpu();
  const start = saveSnapshot(machine);
  advanceTime(machine, 4000);
  loadSnapshot(machine, start);
  advanceTime(machine, 400);
  expect(cpu.instructions).toBe(10);
});

it.each([
  ['advance time', (cpu: object) => advanceTime(cpu, 1), /during a processor's access/],
  ['save', (_: object, machine: never) => saveSnapshot(machine), /middle of an instruction/],
])('refuses to %s during an instruction, and goes on afterwards', (_, act, message) => {
  const { machine, cpu } = startCpu();
  cpu.execute = (number) => number === 1 && act(cpu, machine as never);
  expect(() => advanceTime(machine, 400)).toThrow(message);
  advanceTime(machine, 400n - timeOf(machine));
  expect(cpu.instructions).toBe(10);
});

it.each([0, -1, undefined])('names a processor whose runs return %s', (cycles) => {
  const { machine, cpu } = startCpu();
  cpu.run = () => cycles as number;
  expect(() => advanceTime(machine, 400)).toThrow(/run\(\) of the processor of \/machine\/cpu/);
});

it('lets advanceUntil wait for what a processor does, with no timer', () => {
  const { machine, cpu } = startCpu();
  expect(advanceUntil(machine, () => cpu.instructions >= 500)).toBe(20_000n);
  expect(() => advanceUntil(machine, () => false, { within: 15_000 })).toThrow(/still running/);
  expect(timeOf(machine)).toBe(35_000n);
});
