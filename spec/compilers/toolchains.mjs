import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { URL, fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const library = join(checkout, 'dist/index.js');
export const testing = join(checkout, 'dist/testing.js');
const alias = { typeqom: library, 'typeqom/testing': testing };
const root = join(checkout, 'spec');

/** The files of the decorator suite, relative to `spec/`. */
export const suite = readdirSync(join(root, 'decorators'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => `decorators/${file}`)
  .concat('support/errors.ts', 'support/registers.ts');

export const settings = [false, true].flatMap((isLegacy) =>
  [true, false].map((definesFields) => ({
    label: `${isLegacy ? 'legacy' : 'standard'}, fields ${definesFields ? 'defined' : 'assigned'}`,
    isLegacy,
    definesFields,
  })),
);

export function tsconfigFor({ isLegacy, definesFields }) {
  return {
    compilerOptions: { experimentalDecorators: isLegacy, useDefineForClassFields: definesFields },
  };
}

function typescript(name, module) {
  async function compile(files, outDir, setting) {
    const project = join(outDir, 'tsconfig.json');
    const compilerOptions = {
      ...tsconfigFor(setting).compilerOptions,
      emitDecoratorMetadata: setting.isLegacy,
      target: 'es2022',
      lib: ['es2023'],
      module: 'node16',
      strict: true,
      noCheck: true,
      types: [],
      paths: {
        typeqom: [join(checkout, 'dist/index.d.ts')],
        'typeqom/testing': [join(checkout, 'dist/testing.d.ts')],
      },
      rootDir: root,
      outDir,
    };
    const paths = files.map((file) => join(root, file));
    writeFileSync(project, JSON.stringify({ compilerOptions, files: paths }));
    const tsc = join(checkout, 'node_modules', module, 'bin/tsc');
    await promisify(execFile)(process.execPath, [tsc, '-p', project]);
  }
  return { name, compile, emitsDesignTypes: true };
}

function withEsbuild(name, options) {
  const compile = (files, outdir, setting) =>
    esbuild.build({
      entryPoints: files.map((file) => join(root, file)),
      outbase: root,
      outdir,
      format: 'cjs',
      platform: 'node',
      target: 'es2022',
      tsconfigRaw: tsconfigFor(setting),
      ...options,
    });
  return { name, compile };
}

/** Makes a `compile` from a function that transforms one file. */
function fileByFile(transform) {
  return async (files, outDir, setting) => {
    for (const file of files) {
      const { code } = await transform(join(root, file), setting);
      const output = join(outDir, file.replace(/ts$/, 'js'));
      mkdirSync(dirname(output), { recursive: true });
      writeFileSync(output, code);
    }
  };
}

function transformWithSwc(file, { isLegacy, definesFields }) {
  return swc.transformFile(file, {
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: {
        useDefineForClassFields: definesFields,
        ...(isLegacy
          ? { legacyDecorator: true, decoratorMetadata: true }
          : { decoratorVersion: '2023-11' }),
      },
    },
  });
}

function transformWithBabel(file, { isLegacy, definesFields }) {
  return babel.transformFileAsync(file, {
    cwd: checkout,
    assumptions: { setPublicClassFields: !definesFields },
    presets: [['@babel/preset-typescript', { allowDeclareFields: true }]],
    plugins: [
      ['@babel/plugin-proposal-decorators', { version: isLegacy ? 'legacy' : '2023-11' }],
      '@babel/plugin-transform-class-properties',
      '@babel/plugin-transform-class-static-block',
      '@babel/plugin-transform-modules-commonjs',
    ],
  });
}

/** `notInLegacy` names the spec that meets a limit listed in docs/start/compilers.md. */
export const toolchains = [
  typescript('TypeScript 5.9', 'typescript-5'),
  typescript('TypeScript 6', 'typescript'),
  typescript('TypeScript 7', 'typescript-7'),
  withEsbuild('esbuild'),
  withEsbuild('esbuild bundled', { bundle: true, alias }),
  {
    ...withEsbuild('esbuild minified', { bundle: true, minify: true, alias }),
    notInLegacy: 'decorators/pair.spec.ts',
  },
  {
    name: 'swc',
    compile: fileByFile(transformWithSwc),
    emitsDesignTypes: true,
    notInLegacy: 'decorators/accessor.spec.ts',
  },
  {
    name: 'Babel 7',
    compile: fileByFile(transformWithBabel),
    notInLegacy: 'decorators/accessor.spec.ts',
  },
];
