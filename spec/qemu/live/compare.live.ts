// `npm run test:qemu`. The steps leave out only what docs/qemu-differences.md lists.
import fc from 'fast-check';
import { comparableReply } from '../qmp-cases';
import { comparable } from '../qtest-cases';
import { launch, typeqom, type Session } from '../session';
import { i2cSteps } from './i2c-steps';
import { qmpSteps } from './qmp-steps';
import { BLOCKS, registerSteps } from './register-steps';
import type { Step } from './steps';

const seed = Number(process.env.SEED ?? 1);
const QEMU = [process.env.QEMU ?? 'qemu-system-arm'];
const ARGS = [
  '-M mps2-an385 -S -display none -nic none -nodefaults',
  '-device tmp105,id=temp0,address=0x48 -device pca9552,id=leds0,address=0x60',
].flatMap((line) => line.split(' '));

async function answer({ qmp, qtest }: Session, step: Step) {
  if (typeof step === 'string') return (await qtest.ask(step)).map(comparable);
  const reply = comparableReply(await qmp.ask(step));
  // QEMU may send a reset's event after the reply, but does so before it answers again.
  await qmp.run('query-status');
  return { ...reply, events: qmp.events.splice(0) };
}

async function compare(intercept: string, arbitrary: fc.Arbitrary<Step | Step[]>, count: number) {
  const steps = [intercept, ...fc.sample(arbitrary, { seed, numRuns: count }).flat()];
  const boards = await Promise.all([launch(typeqom('mps2'), ARGS), launch(QEMU, ARGS)]);
  for (const [index, step] of steps.entries()) {
    const [ours, qemus] = await Promise.all(boards.map((board) => answer(board, step)));
    const last = steps.slice(Math.max(index - 8, 0), index + 1);
    expect({ index, last, answer: ours }).toEqual({ index, last, answer: qemus });
  }
  await Promise.all(boards.map((board) => board.stop()));
}

describe(`with SEED=${seed}, answers as QEMU does`, () => {
  it.each(Object.entries(BLOCKS))('to accesses to %s', (_, block) =>
    compare('irq_intercept_in /machine/armv7m', registerSteps(block), 2000),
  );

  it.each(['temp0', 'leds0'])('to I2C transfers, on the pins of %s too', (id) =>
    compare(`irq_intercept_out /machine/peripheral/${id}`, i2cSteps, 60),
  );

  it('to QMP commands', () => compare('endianness', qmpSteps, 2000));
});
