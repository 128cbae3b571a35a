import { checkout, settings, tsconfigFor } from './toolchains.mjs';

// Vitest compiles with esbuild, whose own runs cover assigned fields.
const projects = settings
  .filter(({ definesFields }) => definesFields)
  .map((setting) => ({
    root: checkout,
    esbuild: { target: 'es2022', tsconfigRaw: tsconfigFor(setting) },
    test: {
      name: setting.label,
      include: ['spec/decorators/**/*.spec.ts', 'spec/compilers/vitest-settings.mjs'],
      provide: { setting },
      globals: true,
      // 'typeqom' resolves to the built package, which Node loads as it would from node_modules.
      server: { deps: { external: [/\/dist\//] } },
    },
  }));

export default { test: { projects, pool: 'threads', reporters: 'dot' } };
