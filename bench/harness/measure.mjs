// What a suite is made of. A contender is a function that takes one sample and returns its figure,
// or `undefined` in place of the function for a peer that this machine lacks.
import console from 'node:console';
import process from 'node:process';
import { Bench } from 'tinybench';
import { formatTable } from './table.mjs';

/** Results end up here, so that the compiler cannot drop the work that made them. */
export const sink = { value: undefined };

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * A contender that gives nanoseconds for each operation. `batch(operations)` does that many and
 * returns something made from their results; it should take about a millisecond or more, so that
 * reading the clock costs nothing. It has its own loop, because a loop shared between contenders
 * would share V8's feedback too. `beforeEach` and `afterEach` run around each batch, untimed.
 */
export function timed(operations, batch, { beforeEach, afterEach, milliseconds = 40 } = {}) {
  const consume = () => {
    sink.value = batch(operations);
  };
  return () => {
    const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
    const [task] = bench.add('batch', consume, { async: false, beforeEach, afterEach }).runSync();
    // The mean, since garbage collection is part of the cost and falls on only some batches.
    return (task.result.latency.mean * 1e6) / operations;
  };
}

/**
 * Samples each contender in turn, round after round, so that a busy spell slows them all.
 * Resolves to the median of each, under the same keys.
 */
export async function takeTurns(contenders, { rounds = 9, warmUp = 2 } = {}) {
  const present = Object.entries(contenders).filter(([, sample]) => sample !== undefined);
  const samples = present.map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (const [at, [, sample]] of present.entries()) {
      const figure = await sample();
      if (round >= 0) samples[at].push(figure);
    }
  }
  return Object.fromEntries(present.map(([name], at) => [name, median(samples[at])]));
}

/** Bytes of heap in use, once garbage is collected. */
export function heapUsed() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/**
 * Adds `{ row, ours, peer, peerName, unit = 'ns', atMost | atLeast }` to the table. The target
 * bounds ours ÷ peer, or ours itself in a row with no `peerName`. An undefined `peer` is missing.
 */
export function report(row) {
  if (process.send) process.send(row);
  else console.log(formatTable([row]).split('\n')[1]);
}

/** Measures the contenders `ours` and `peer` in turns, and reports them as one row. */
export async function compare({ ours, peer, rounds, warmUp, ...row }) {
  report({ ...row, ...(await takeTurns({ ours, peer }, { rounds, warmUp })) });
}
