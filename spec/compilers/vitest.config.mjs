import { checkout, settings, tsconfigFor } from './toolchains.mjs';

/** Runs the decorator suite in both dialects. `compilerFor` gives Vite's options for a setting. */
export function configWith(compilerFor) {
  // The compiler is esbuild, whose own runs cover assigned fields.
  const projects = settings
    .filter(({ definesFields }) => definesFields)
    .map((setting) => ({
      root: checkout,
      ...compilerFor(setting),
      test: {
        name: setting.label,
        include: ['spec/decorators/**/*.spec.ts', 'spec/compilers/vitest-settings.mjs'],
        provide: { setting },
        globals: true,
        setupFiles: ['spec/compilers/vitest-setup.mjs'],
        // 'typeqom' resolves to the built package, which Node loads as it would from node_modules.
        server: { deps: { external: [/\/dist\//] } },
      },
    }));
  return { test: { projects, pool: 'threads', reporters: 'dot' } };
}

export default configWith((setting) => ({
  esbuild: { target: 'es2022', tsconfigRaw: tsconfigFor(setting) },
}));
