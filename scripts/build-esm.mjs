// Writes dist/esm: the entry points that run in a browser, as ES modules, from which a bundler can
// drop what a page does not use. Node never gets them, so that it has only one registry.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, posix, relative, sep } from 'node:path';
import { build } from 'esbuild';
import { shortNames } from './internal-names.mjs';

const OUT = 'dist/esm';
const LAYERS = ['base', 'type', 'object', 'reset', 'device', 'hardware', 'testing'];

const sources = ['decorators', ...LAYERS.map((layer) => `lib/${layer}`)].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${folder}/${file}`),
);
const mangleCache = shortNames(sources, ['dist/index.d.ts', 'dist/testing.d.ts']);
const { outputFiles } = await build({
  entryPoints: ['index.ts', 'testing.ts', ...sources],
  outbase: '.',
  outdir: OUT,
  target: 'es2022',
  mangleProps: new RegExp(`^(${Object.keys(mangleCache).join('|')})$`),
  mangleCache,
  // Fields are assigned, so that none is named a second time only to declare it.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  write: false,
});

/** The modules that matter even when none of their exports is used. */
const sideEffects = new Set();
for (const { path, text } of outputFiles) {
  const file = relative(OUT, path).replaceAll(sep, '/');
  const metadata = posix.relative(posix.dirname(file), 'lib/type/small-metadata');
  const code = text
    .replace('import "reflect-metadata";', `import "./${metadata}";`)
    .replace(/\b(from|import) "(\.[^"]+)";$/gm, '$1 "$2.js";');
  for (const [, target] of code.matchAll(/^import "(\.[^"]+)";$/gm)) {
    sideEffects.add(`./${posix.join(posix.dirname(file), target)}`);
  }
  // Events are used by name alone, and so are the types of buses, by every device.
  if (/^declareEvents\(/m.test(code) || file === 'lib/device/bus.js') sideEffects.add(`./${file}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
}
const manifest = { type: 'module', sideEffects: [...sideEffects].sort() };
writeFileSync(`${OUT}/package.json`, `${JSON.stringify(manifest, undefined, 2)}\n`);
