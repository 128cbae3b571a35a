/** How many instructions of a handler are followed. */
const MAX_INSTRUCTIONS = 32;

/** The masks and values of the instructions that a compiler puts around an empty loop. */
const IDLE_INSTRUCTIONS = [
  [0xfe00, 0xb400], // PUSH
  [0xff00, 0xb000], // ADD SP and SUB SP
  [0xf800, 0xa800], // ADD Rd, SP
  [0xffff, 0x466f], // MOV r7, SP
  [0xffff, 0x46c0], // MOV r8, r8
  [0xff0f, 0xbf00], // NOP, WFI and the other hints
  [0xfffc, 0xb670], // CPSID
] as const;

/** Whether the code at an address does nothing but enter an endless loop. */
export function onlySpins(
  start: number,
  halfwordAt: (address: number) => number | undefined,
): boolean {
  const visited = new Set<number>();
  let address: number | undefined = start;
  while (address !== undefined && visited.size < MAX_INSTRUCTIONS) {
    if (visited.has(address)) return true;
    visited.add(address);
    address = successorOf(address, halfwordAt(address) ?? 0, halfwordAt(address + 2) ?? 0);
  }
  return false;
}

/** Where an instruction leads, if it is idle or an unconditional branch. */
function successorOf(address: number, first: number, second: number): number | undefined {
  if (IDLE_INSTRUCTIONS.some(([mask, value]) => (first & mask) === value)) return address + 2;
  // B, with an offset of 11 bits.
  if ((first & 0xf800) === 0xe000) return address + 4 + ((first << 21) >> 20);
  // B.W and BL. Beyond 4 MiB, where J1 and J2 are not both set, they are not followed.
  if ((first & 0xf800) !== 0xf000 || (second & 0xb800) !== 0xb800) return undefined;
  return address + 4 + (((first << 21) >> 9) | ((second & 0x7ff) << 1));
}
