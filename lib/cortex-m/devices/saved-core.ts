// The core's state as a snapshot stores it. It has the architecture's registers by name, so that it
// depends neither on the layout of the engine's words nor on which back end ran last.

import { Word, readXpsr, writeXpsr } from '../state/words';

/** The words that are stored as they are, by their names in a snapshot. These names never change. */
const PLAIN_WORDS = {
  otherSp: Word.OtherSp,
  control: Word.Control,
  primask: Word.Primask,
  faultmask: Word.Faultmask,
  basepri: Word.Basepri,
  fpscr: Word.Fpscr,
  exclusive: Word.Exclusive,
  exclusiveAddress: Word.ExclusiveAddress,
  exclusiveValue: Word.ExclusiveValue,
  event: Word.Event,
  sleep: Word.Sleep,
};

const FILES = [
  { letter: 'r', first: 0, count: 16 },
  { letter: 's', first: Word.S0, count: 32 },
];

const STORED = [
  ...FILES.flatMap(({ letter, first, count }) =>
    Array.from({ length: count }, (_, n) => [`${letter}${n}`, first + n] as const),
  ),
  ...Object.entries(PLAIN_WORDS),
];

export type SavedCore = Readonly<Record<string, number>>;

export function saveCore(words: Int32Array): SavedCore {
  const saved = Object.fromEntries(STORED.map(([name, index]) => [name, words[index]! >>> 0]));
  return { ...saved, xpsr: readXpsr(words) >>> 0 };
}

export function restoreCore(words: Int32Array, saved: SavedCore): void {
  for (const [name, index] of STORED) words[index] = Number(saved[name]);
  writeXpsr(words, Number(saved.xpsr));
}
