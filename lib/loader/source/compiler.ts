import { createRequire } from 'node:module';
import type * as ts from 'typescript';

export type Compiler = typeof ts;

const requireOwn = createRequire(__filename);

/** Our own TypeScript, never the user's. Loading it takes longer than a whole warm start. */
export function loadCompiler(): Compiler {
  return requireOwn('typescript') as Compiler;
}
