import { checkout, tsconfigFor } from '../toolchains.mjs';
import { configWith } from '../vitest.config.mjs';
import { decorators } from './decorators.mjs';

const { test } = configWith((setting) => ({
  plugins: [decorators(tsconfigFor(setting).compilerOptions)],
}));
const build = {
  root: checkout,
  test: { name: 'vite build', include: ['spec/compilers/vite-8/build.mjs'], testTimeout: 120_000 },
};

export default { test: { ...test, projects: [...test.projects, build] } };
