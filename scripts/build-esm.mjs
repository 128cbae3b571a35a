// Writes dist/esm: the entry points that run in a browser, as ES modules, from which a bundler can
// drop what a page does not use. Node never gets them, so that it has only one registry.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, posix, relative, sep } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/esm';
const LAYERS = ['type', 'object', 'reset', 'device', 'hardware', 'testing'];

const sources = ['decorators', ...LAYERS.map((layer) => `lib/${layer}`)].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${folder}/${file}`),
);
const { outputFiles } = await build({
  entryPoints: ['index.ts', 'testing.ts', ...sources],
  outbase: '.',
  outdir: OUT,
  target: 'es2022',
  write: false,
});

/** The modules that matter even when none of their exports is used. */
const sideEffects = new Set();
for (const { path, text } of outputFiles) {
  const file = relative(OUT, path).replaceAll(sep, '/');
  const code = text
    .replace(/\b(from|import) "(\.[^"]+)";$/gm, '$1 "$2.js";')
    // The same, less its stand-ins for Map and Set.
    .replace('import "reflect-metadata";', 'import "reflect-metadata/lite";');
  for (const [, target] of code.matchAll(/^import "(\.[^"]+)";$/gm)) {
    sideEffects.add(`./${posix.join(posix.dirname(file), target)}`);
  }
  // Events and types can be used by name alone.
  if (/(?<!function )\b(declareEvents|registerBuiltIn)\(/.test(code)) sideEffects.add(`./${file}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
}
const manifest = { type: 'module', sideEffects: [...sideEffects].sort() };
writeFileSync(`${OUT}/package.json`, `${JSON.stringify(manifest, undefined, 2)}\n`);
