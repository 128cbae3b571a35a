/** Specs are transpiled, not type-checked: `isolatedModules` in tsconfig.json tells ts-jest so. */
function project(displayName, folder, compilerOptions) {
  return {
    displayName,
    roots: ['<rootDir>/spec'],
    testMatch: [`<rootDir>/${folder}/**/*.spec.ts`],
    transform: { '\\.ts$': ['ts-jest', { tsconfig: { rootDir: '.', ...compilerOptions } }] },
    moduleNameMapper: {
      '^typeqom$': '<rootDir>/index.ts',
      '^typeqom/([\\w-]+)$': '<rootDir>/$1.ts',
    },
  };
}

export default {
  // Some specs start a compiler or npm, which is slow on a busy machine.
  testTimeout: 120_000,
  projects: [
    project('standard', 'spec', {}),
    project('legacy', 'spec/decorators', {
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    }),
  ],
};
