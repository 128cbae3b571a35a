import type { Features } from '../state/features';
import { Word, isPrivileged, readXpsr } from '../state/words';

/** The CPU's registers, laid out as QEMU's `info registers` has them. QEMU: `arm_cpu_dump_state`. */
export function formatRegisters(words: Int32Array, { fpu }: Features): string[] {
  const named = (letter: string, index: number, ...values: number[]): string =>
    `${letter}${String(index).padStart(2, '0')}=${values.map(digitsOf).join('')}`;
  const core = [0, 4, 8, 12].map((first) =>
    [0, 1, 2, 3].map((n) => named('R', first + n, words[first + n]!)).join(' '),
  );
  const floating = Array.from({ length: fpu ? 16 : 0 }, (_, n) => {
    const [low, high] = [words[Word.S0 + 2 * n]!, words[Word.S0 + 2 * n + 1]!];
    return `${named('s', 2 * n, low)} ${named('s', 2 * n + 1, high)} ${named('d', n, high, low)}`;
  });
  // QEMU prints FPSCR even for a core that has no FPU.
  return [...core, formatXpsr(words), ...floating, `FPSCR: ${digitsOf(words[Word.Fpscr]!)}`];
}

function formatXpsr(words: Int32Array): string {
  const xpsr = readXpsr(words);
  const flags = [...'NZCV'].map((letter, index) => (xpsr << index < 0 ? letter : '-')).join('');
  const thread = isPrivileged(words) ? 'priv-thread' : 'unpriv-thread';
  const mode = words[Word.Ipsr] === 0 ? thread : 'handler';
  return `XPSR=${digitsOf(xpsr)} ${flags} ${words[Word.Thumb] ? 'T' : 'A'} ${mode}`;
}

function digitsOf(word: number): string {
  return (word >>> 0).toString(16).padStart(8, '0');
}
