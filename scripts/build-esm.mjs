// Writes dist/esm: every entry point that package.json exports, as ES modules for bundlers. They are
// built together, so that they share the file that holds the registry of types. One that was left out
// would bring the CommonJS build, and a second registry, into the user's bundle.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const outdir = 'dist/esm';
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.values(exports).flatMap(({ types }) =>
  types ? `${basename(types, '.d.ts')}.ts` : [],
);

// MessagePack needs TextEncoder as it loads, which a worklet or jsdom lacks. An ES module cannot put
// off an import, so the library is copied in, where it still runs only at the first snapshot.
const messagePack = '@msgpack/msgpack/dist.cjs/index.cjs';

// The shared files have hashes in their names, so old ones would never be overwritten.
rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints,
  outdir,
  bundle: true,
  splitting: true,
  packages: 'external',
  alias: {
    // The monitor reports the version, and a bundle may run where the package is not installed.
    'typeqom/package.json': './package.json',
    [messagePack]: `./node_modules/${messagePack}`,
  },
  format: 'esm',
  target: 'es2022',
  sourcemap: true,
  sourcesContent: false,
});
writeFileSync(`${outdir}/package.json`, '{ "type": "module" }\n');
copyFileSync('node_modules/@msgpack/msgpack/LICENSE', `${outdir}/msgpack.LICENSE`);
