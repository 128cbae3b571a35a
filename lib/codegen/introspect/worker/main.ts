// The worker thread. It takes one job, loads the user's modules while noting who registers each
// type, and replies with a description of every type in its registry.
import { join, relative, sep } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { QomError } from '../../../base/error';
import { Loader } from '../../../loader/loader';
import type { Type } from '../../../type/core/type';
import { addTypeLoader } from '../../../type/registry/loaders';
import { registry } from '../../../type/registry/lookup';
import { observeRegistrations } from '../../../type/registry/register';
import { startOfFile, type SourceLocation } from '../../project/problem';
import type { Job, JobResult, LoadProblem, WorkerMessage } from '../messages';
import { callersOf, isInUserCode, packageOf, problemFromError, recordStacks } from './call-stacks';
import { readRegistry } from './types';

const library = require.resolve('typeqom');
/** The call stack that registered each type, innermost first. */
const callers = new Map<Type, SourceLocation[]>();
const exportNames = new Map<string, Map<unknown, string>>();

function report(message: WorkerMessage): void {
  parentPort!.postMessage(message);
}

/** Keeps the user's code from ending the thread, by a timer that throws or by `process.exit`. */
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

/** Loads a module, and rejects if its top-level await is left with nothing to wait for. */
function load(loader: Loader, file: string): Promise<unknown> {
  report({ reached: startOfFile(file) });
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

/** The module to import to register a type. It is the outermost caller, not a factory it used. */
async function moduleOf(
  loader: Loader,
  outDir: string,
  type: Type,
): Promise<{ module: string; export: string | undefined }> {
  const { entryPoint } = type;
  if (entryPoint !== undefined)
    return {
      module: entryPoint,
      export: await exportOf(loader, type, require.resolve(entryPoint)),
    };
  const file = callers.get(type)?.at(-1)?.file;
  if (file === undefined)
    return { module: 'typeqom', export: await exportOf(loader, type, library) };
  const path = relative(outDir, file).replaceAll(sep, '/');
  const installed = packageOf(file);
  if (installed !== undefined) return { module: installed, export: undefined };
  const module = path.startsWith('../') ? path : `./${path}`;
  return { module, export: await exportOf(loader, type, file) };
}

/** The name under which a file exports a type's class. The class's own is best, `default` last. */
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

async function runJob({ entries, outDir, tsconfig, generatedTypes }: Job): Promise<JobResult> {
  let importsOutput = false;
  const read = (): string => ((importsOutput = true), generatedTypes);
  const standIn = { file: join(outDir, 'qom-types.ts'), read };
  const loader = new Loader({ tsconfig, expected: entries, standIn });
  await loader.load(library);
  recordStacks();
  containUserCode();
  // A standard part is not the user's type, though the user's import is what registers it.
  observeRegistrations((type) => callers.set(type, type.entryPoint ? [] : callersOf(new Error())));
  const missedNames = new Set<string>();
  addTypeLoader((name) => void missedNames.add(name));

  const failures: LoadProblem[] = [];
  const failed: string[] = [];
  const thrown = new Set<unknown>();
  for (const entry of entries) {
    await load(loader, entry).catch((error: unknown) => {
      failed.push(entry);
      // A module's error comes again from each module that imports it.
      if (!thrown.has(error)) failures.push(problemFromError(error, startOfFile(entry), 'Loading'));
      thrown.add(error);
    });
  }

  const locationOf = (type: Type): SourceLocation | undefined =>
    callers.get(type)?.find(isInUserCode);
  const announce = (type: Type): SourceLocation => {
    const reached = locationOf(type) ?? callers.get(type)?.[0] ?? startOfFile(library);
    report({ reached });
    return reached;
  };
  const types = await readRegistry(
    { locationOf, moduleOf: (type) => moduleOf(loader, outDir, type), announce },
    failures,
  );
  const mayRecover = importsOutput || [...missedNames].some((name) => registry.has(name));
  return { types, failures, retry: mayRecover ? failed : [] };
}

parentPort!.once('message', (job: Job) => {
  runJob(job).then(
    (result) => report({ result }),
    (error: unknown) => {
      const failure = problemFromError(
        error,
        startOfFile(job.entries[0] ?? library),
        'Reading the types',
      );
      report({ result: { types: [], failures: [failure], retry: [] } });
    },
  );
});
