// `npm run test:qemu`. The steps leave out only what docs/qemu/differences.md lists.
import { isDeepStrictEqual } from 'node:util';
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

/** QEMU's Ethernet controller raises its line at reset. */
const ETHERNET_IRQ = 'IRQ raise 13';

async function answer({ qmp, qtest }: Session, step: Step) {
  if (typeof step === 'string') {
    return (await qtest.ask(step)).filter((line) => line !== ETHERNET_IRQ).map(comparable);
  }
  const reply = comparableReply(await qmp.ask(step));
  // QEMU may send a reset's event after the reply, but does so before it answers again.
  await qmp.run('query-status');
  // QEMU holds back all but one WATCHDOG event in a second.
  return { ...reply, events: qmp.events.splice(0).filter(({ event }) => event !== 'WATCHDOG') };
}

async function compare(intercept: string, arbitrary: fc.Arbitrary<Step | Step[]>, count: number) {
  const steps = [intercept, ...fc.sample(arbitrary, { seed, numRuns: count }).flat()];
  const boards = await Promise.all([launch(typeqom('mps2'), ARGS), launch(QEMU, ARGS)]);
  const differences: string[] = [];
  for (const [index, step] of steps.entries()) {
    const [ours, qemus] = await Promise.all(boards.map((board) => answer(board, step)));
    if (isDeepStrictEqual(ours, qemus)) continue;
    const before = steps.slice(Math.max(index - 6, 0), index).filter((s) => typeof s === 'string');
    if (differences.push(JSON.stringify({ index, before, step, ours, qemus })) === 10) break;
  }
  expect(differences).toEqual([]);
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
