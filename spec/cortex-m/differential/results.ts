import { RESULT, type Case } from './image';

/** The words that a case left, in the order of `RESULT`. */
export type Result = Uint32Array;

const [R0, CFSR, MMFAR, BFAR] = ['r0', 'cfsr', 'mmfar', 'bfar'].map((name) => RESULT.indexOf(name));

/** Splits what an image of cases printed. The driver prints once before the first case. */
export function resultsIn(output: Uint8Array): Result[] {
  const words = new Uint32Array(Uint8Array.from(output).buffer);
  const results: Result[] = [];
  for (let start = RESULT.length; start < words.length; start += RESULT.length) {
    const result = words.subarray(start, start + RESULT.length);
    // An address register that is not marked valid still holds that of an earlier case.
    if (!(result[CFSR] & 0x80)) result[MMFAR] = 0;
    if (!(result[CFSR] & 0x8000)) result[BFAR] = 0;
    // Where the MPU refused the frame, the driver has read whatever lay there.
    if (result[CFSR] & 0x10) result.fill(0, R0, R0 + 8);
    results.push(result);
  }
  return results;
}

export const hex = (value: number, digits = 8) => (value >>> 0).toString(16).padStart(digits, '0');

/** One text for each case whose results differ, with all that is needed to repeat it. */
export function differences(cases: Case[], ours: Result[], qemus: Result[]): string[] {
  return cases.flatMap(({ code, registers, flags, float }, index) => {
    const [our, qemu] = [ours[index], qemus[index]];
    const wrong =
      our && qemu
        ? RESULT.flatMap((name, word) =>
            our[word] === qemu[word] ? [] : `${name} is ${hex(our[word])}, not ${hex(qemu[word])}`,
          )
        : [`${our ? 'QEMU' : 'TypeQOM'} gave no result`];
    if (wrong.length === 0) return [];
    const words = (values: number[]) => values.map((value) => hex(value)).join(' ');
    return [
      `case ${index}: ${code.map((halfword) => hex(halfword, 4)).join(' ')}`,
      `registers ${words(registers)} flags ${hex(flags)}`,
      ...(float ? [`float ${words(float.registers)} fpscr ${hex(float.fpscr)}`] : []),
      wrong.join('; '),
    ].join('\n');
  });
}
