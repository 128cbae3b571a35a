/** As in QEMU, a read that starts inside one of these words gives the word, so each byte is declared. */
export const ID_REGISTERS = { bits: 8, count: 45, access: 'read-only' } as const;

/**
 * The twelve identification registers at the top of a CMSDK peripheral, one byte in each: PID4 to
 * PID7, PID0 to PID3, then the four that every PrimeCell shares.
 *
 *     @register(0xfd0, ID_REGISTERS) readonly id = primeCellId(0x821);
 */
export function primeCellId(partNumber: number): number[] {
  // Around the part number: 0x4 and 0x3b are Arm's JEP106 code, and the revision is 1.
  const peripheral = [0x04, 0, 0, 0, partNumber & 0xff, 0xb0 | (partNumber >> 8), 0x1b, 0];
  const words = [...peripheral, 0x0d, 0xf0, 0x05, 0xb1];
  return words.flatMap((word) => [word, word, word, word]).slice(0, ID_REGISTERS.count);
}
