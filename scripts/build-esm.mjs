// Writes dist/esm: the entry points that run in a browser, as ES modules for bundlers. It is the code
// that Node runs. Node itself gets only the CommonJS build, so that it has one registry of types.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const outdir = 'dist/esm';

// The shared file has a hash in its name, so an old one would never be overwritten.
rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: ['index.ts', 'testing.ts'],
  outdir,
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  target: 'es2022',
  sourcemap: true,
  sourcesContent: false,
});
writeFileSync(`${outdir}/package.json`, '{ "type": "module" }\n');
