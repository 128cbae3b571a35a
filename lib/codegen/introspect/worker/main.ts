// The thread in which the user's modules run, with a registry of its own.
import { createRequire } from 'node:module';
import { join, relative, sep } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { loadCompiler } from '../../../loader/source/compiler';
import { Loader } from '../../../loader/loader';
import { QomError } from '../../../base/error';
import { addTypeLoader } from '../../../type/registry/loaders';
import { registry } from '../../../type/registry/lookup';
import { observeRegistrations } from '../../../type/registry/register';
import type { Type } from '../../../type/core/type';
import {
  type Failure,
  type Findings,
  type Job,
  type Report,
  type Site,
  startOf,
} from '../messages';
import { readRegistry } from './types';
import { callersOf, isUsers, packageOf, problemOf, recordStacks } from './call-stacks';

const library = require.resolve('typeqom');
const callers = new Map<Type, Site[]>();
const exportNames = new Map<string, Map<unknown, string>>();

function report(message: Report): void {
  parentPort!.postMessage(message);
}

/** What the user's code leaves running is no fact about a type, and must not end the search. */
function containUserCode(): void {
  process.on('uncaughtException', () => undefined);
  process.exit = (): never => {
    throw new QomError(
      'bad-usage',
      'process.exit() was called while types were being read. Move the call out of top levels ' +
        'and constructors, or name only the modules that define types.',
    );
  };
}

function load(loader: Loader, file: string): Promise<unknown> {
  report({ reached: startOf(file) });
  return new Promise((resolve, reject) => {
    const stalled = (): void => {
      const message = 'A top-level await waits for a promise that nothing will settle. Remove it.';
      // A turn of the event loop lets 'beforeExit' come again for the next module.
      setImmediate(reject, new QomError('async-module', message));
    };
    process.once('beforeExit', stalled);
    void loader
      .load(file)
      .finally(() => process.off('beforeExit', stalled))
      .then(resolve, reject);
  });
}

/** A type belongs to the module whose run registers it, which may not be where its class is. */
async function moduleOf(
  loader: Loader,
  outDir: string,
  type: Type,
): Promise<{ module: string; export: string | undefined }> {
  const file = callers.get(type)?.at(-1)?.file;
  if (file === undefined)
    return { module: 'typeqom', export: await exportOf(loader, type, library) };
  const path = relative(outDir, file).replaceAll(sep, '/');
  const installed = packageOf(file);
  if (installed !== undefined) return { module: installed, export: undefined };
  const module = path.startsWith('../') ? path : `./${path}`;
  return { module, export: await exportOf(loader, type, file) };
}

async function exportOf(loader: Loader, type: Type, file: string): Promise<string | undefined> {
  if (!exportNames.has(file)) {
    // A module that fails has been reported already.
    const exports = await load(loader, file).catch(() => ({}));
    const names = new Map<unknown, string>();
    for (const name of Object.keys(exports as object).sort()) {
      const value: unknown = Reflect.get(exports as object, name);
      const isOwnName = typeof value === 'function' && value.name === name && name !== 'default';
      if (isOwnName || (names.get(value) ?? 'default') === 'default') names.set(value, name);
    }
    exportNames.set(file, names);
  }
  return exportNames.get(file)!.get(type.class);
}

async function find({ entries, outDir, tsconfig, generatedTypes }: Job): Promise<Findings> {
  let importsOutput = false;
  const read = (): string => ((importsOutput = true), generatedTypes);
  const standIn = { file: join(outDir, 'qom-types.ts'), read };
  const loader = new Loader({ tsconfig, expected: entries, standIn });
  await loader.load(library);
  recordStacks();
  containUserCode();
  observeRegistrations((type) => callers.set(type, callersOf(new Error())));
  const missedNames = new Set<string>();
  addTypeLoader((name) => void missedNames.add(name));

  const failures: Failure[] = [];
  const failed: string[] = [];
  const thrown = new Set<unknown>();
  for (const entry of entries) {
    await load(loader, entry).catch((error: unknown) => {
      failed.push(entry);
      // A module's error comes again from each module that imports it.
      if (!thrown.has(error)) failures.push(problemOf(error, startOf(entry), 'Loading'));
      thrown.add(error);
    });
  }

  const siteOf = (type: Type): Site | undefined => callers.get(type)?.find(isUsers);
  const reach = (type: Type): Site => {
    const reached = siteOf(type) ?? callers.get(type)?.[0] ?? startOf(library);
    report({ reached });
    return reached;
  };
  const types = await readRegistry(
    { siteOf, moduleOf: (type) => moduleOf(loader, outDir, type), reach },
    failures,
  );
  const mayRecover = importsOutput || [...missedNames].some((name) => registry.has(name));
  return { types, failures, retry: mayRecover ? failed : [] };
}

// These load while the other thread is still parsing the project.
createRequire(__filename)(library);
loadCompiler();
parentPort!.once('message', (job: Job) => {
  find(job).then(
    (findings) => report({ findings }),
    (error: unknown) => {
      const failure = problemOf(error, startOf(job.entries[0] ?? library), 'Reading the types');
      report({ findings: { types: [], failures: [failure], retry: [] } });
    },
  );
});
