// What all floating-point instructions share.

import type { Builder } from '../ir/builder';
import { encoding, type Encoding, type Fields } from '../ir/encoding';
import type { Input, Value } from '../ir/value';
import { Word } from '../state/words';

/** Like `encoding`, for an instruction that first checks that the FPU may be used. */
export function fpEncoding<Pattern extends string>(
  name: string,
  pattern: Pattern,
  meaning: (b: Builder, fields: Fields<Pattern>) => void,
  unless?: (fields: Fields<Pattern>) => boolean,
): Encoding {
  const checked = (b: Builder, fields: Fields<Pattern>): void => {
    b.checkFpu();
    meaning(b, fields);
  };
  return encoding(name, pattern, checked, { needs: 'fpu', unless });
}

/** `S[index]`. */
export const single = (b: Builder, index: number): Value => b.get(Word.S0 + index);

/** `S[index] = value`. */
export const setSingle = (b: Builder, index: number, value: Input): void =>
  b.set(Word.S0 + index, value);
