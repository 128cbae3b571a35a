// For a longer or different search:
//   MODEL_RUNS=10000 MODEL_SEED=7 npx jest spec/model

import fc from 'fast-check';
import { HOOKS } from './world';

const numRuns = Number(process.env.MODEL_RUNS ?? 400);
const seed = Number(process.env.MODEL_SEED ?? 1);

/** Lists of steps: an action, two numbers that choose its operands, and the hooks that throw. */
export function sequencesOf(actions, maxFaults) {
  const fault = fc.record({ hook: fc.constantFrom(...HOOKS), spared: fc.nat(2) });
  const step = fc.record({
    action: fc.constantFrom(...actions),
    picks: fc.tuple(fc.nat(999), fc.nat(999)),
    faults: fc.array(fault, { maxLength: maxFaults }),
  });
  return fc.array(step, { maxLength: 80, size: 'max' });
}

/** Throws the shortest sequence that it can find to fail `check`. */
export function search(sequences, check) {
  fc.assert(fc.property(sequences, check), { numRuns, seed, includeErrorInReport: true });
}
