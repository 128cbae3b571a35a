import { QomError } from 'typeqom';

/** What `step` throws. Fails if it returns. */
export function thrownBy(step) {
  try {
    step();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but nothing was thrown.');
}

/** Asserts that `step` throws a QomError with this code, whose message has each text or pattern. */
export function expectQomError(step, code, ...fragments) {
  const error = thrownBy(step);
  if (!(error instanceof QomError)) throw error;
  for (const fragment of fragments) expect(error.message).toMatch(fragment);
  expect(error.code).toBe(code);
  return error;
}
