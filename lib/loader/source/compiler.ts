import { createRequire } from 'node:module';
import type * as ts from 'typescript';

const requireOwn = createRequire(__filename);

/** Loads TypeQOM's own TypeScript, never the user's. It is slow, so it waits until needed. */
export function loadCompiler(): typeof ts {
  return requireOwn('typescript') as typeof ts;
}
