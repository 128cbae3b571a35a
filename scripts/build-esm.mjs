// Writes dist/esm: every entry point that package.json exports, as ES modules for bundlers. They are
// built together, so that they share the file that holds the registry of types. One that was left out
// would bring the CommonJS build, and a second registry, into the user's bundle.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const outdir = 'dist/esm';
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.values(exports).flatMap(({ types }) =>
  types ? `${basename(types, '.d.ts')}.ts` : [],
);

// The CommonJS build requires MessagePack at its first use. Here a plain import does as well, since
// a bundler drops it from a program that makes no snapshot.
const importMessagePack = {
  name: 'import-message-pack',
  setup: ({ onLoad }) =>
    onLoad({ filter: /[\\/]message-pack\.ts$/ }, () => ({
      contents: `import { Decoder, Encoder, ExtData } from '@msgpack/msgpack';
        export const messagePack = () => ({ Decoder, Encoder, ExtData });`,
    })),
};

// The shared files have hashes in their names, so old ones would never be overwritten.
rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints,
  outdir,
  bundle: true,
  splitting: true,
  packages: 'external',
  // The monitor reports the version, and a bundle may run where the package is not installed.
  alias: { 'typeqom/package.json': './package.json' },
  plugins: [importMessagePack],
  format: 'esm',
  target: 'es2022',
  sourcemap: true,
  sourcesContent: false,
});
writeFileSync(`${outdir}/package.json`, '{ "type": "module" }\n');
