// Builds the page into the folder given, or else into out/browser under the working directory.
import console from 'node:console';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { URL, fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const outdir = resolve(process.argv[2] ?? 'out/browser');

await build({
  absWorkingDir: here,
  entryPoints: ['index.html', 'style.css', 'main.ts'],
  loader: { '.html': 'copy', '.bin': 'binary' },
  bundle: true,
  minify: true,
  // Browsers load no module from a file: URL, and run no decorators.
  format: 'iife',
  target: 'es2022',
  outdir,
});
console.log(`Open ${pathToFileURL(join(outdir, 'index.html'))}`);
