// Bundles the script and the style sheet that `typeqom inspect` puts in every page.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

// The layout library travels in each page, and so must its licence.
const notices = ['@dagrejs/dagre', '@dagrejs/graphlib'].map(
  (name) => `This page contains ${name}.\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
);

await build({
  entryPoints: ['lib/inspector/page/main.ts', 'lib/inspector/page/style.css'],
  outdir: 'dist/lib/inspector/page',
  bundle: true,
  minify: true,
  target: ['chrome123', 'firefox120', 'safari17.5'],
  banner: { js: `/*!\n${notices.join('\n')}*/` },
});
