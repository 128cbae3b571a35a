import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

export const STORED = Uint8Array.from(readFileSync(join(__dirname, 'format-1/board.snapshot')));

/**
 * A minified script for a browser. It loads the snapshot that Node stored, and saves one of its own.
 * It leaves JSON in `outcome`: what the board then does, and the new snapshot's bytes.
 */
export function bundlePage(): string {
  const contents = `
    import { loadSnapshot, saveSnapshot } from 'typeqom';
    import { goOn, startBoard } from './format-1/board';
    const { board } = startBoard();
    loadSnapshot(board, Uint8Array.from([${STORED.join()}]));
    const saved = [...saveSnapshot(board)];
    globalThis.outcome = JSON.stringify({ saved, found: goOn(board) });`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: __dirname },
    // Without the checkout's paths, 'typeqom' is the built package.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false,
  });
  return outputFiles[0]!.text;
}
