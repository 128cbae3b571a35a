import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Loader } from '../../loader/loader';
import { messageOf } from '../../base/error';
import { type Failure, type Findings, type Job, type Report, startOf } from './messages';
import { assembleManifest } from '../manifest/assemble';
import type { Manifest } from '../manifest/format';
import { type Problem, problemAt } from '../project/problem';
import type { Project } from '../project/open-project';
import { renderTypes } from '../render/typings';
import { SourceFacts } from '../manifest/doc-comments';

/** How long one module or one constructor may run. */
const PATIENCE_SECONDS = 30;

const workerFile = join(
  dirname(require.resolve('typeqom/package.json')),
  'dist/lib/codegen/introspect/worker/main.js',
);

/**
 * Runs the project's modules and describes their types. The work starts at once, in another thread,
 * so the caller can do its own before it waits. There is a manifest only if there is no problem.
 */
export async function collectFacts(
  project: Project,
  firstWorker: Worker = startWorker(),
): Promise<{ manifest?: Manifest; problems: Problem[] }> {
  const sources = new SourceFacts(project);
  let entries = project.entries.map((entry) => realpathSync(entry));
  let manifest = assembleManifest([], sources);
  // Earlier output is never read. A module that needs the table of types, or a type from a later
  // module, fails at first, and runs again after the others with the table of what they defined.
  for (let failedBefore = Infinity, worker = firstWorker; ; worker = startWorker()) {
    const { outDir, tsconfig } = project;
    const job = { entries, outDir, tsconfig, generatedTypes: renderTypes(manifest) };
    const { types, failures, retry } = await runJob(worker, job);
    manifest = assembleManifest(types, sources);
    if (failures.length === 0)
      return {
        manifest: { version: manifest.version, ...importStyle(project), types: manifest.types },
        problems: [],
      };
    if (retry.length === 0 || retry.length >= failedBefore) {
      return { problems: distinct(failures.map((failure) => locate(failure, sources))) };
    }
    failedBefore = retry.length;
    const late = new Set(retry);
    entries = [...entries.filter((entry) => !late.has(entry)), ...retry];
  }
}

/** Node's own resolution needs `.js` on imports, while jest and webpack stumble over it. */
function importStyle({ resolvesLikeNode }: Project): Pick<Manifest, 'extensionlessImports'> {
  return resolvesLikeNode ? {} : { extensionlessImports: true };
}

/** A thread for `collectFacts`. It takes a while to get ready, so start it early. */
export function startWorker(): Worker {
  const worker = new Worker(workerFile, {
    // What the user's code prints is no part of the generator's report.
    stdout: true,
    stderr: true,
    // The compiler makes much short-lived garbage.
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  });
  worker.stdout.resume();
  worker.stderr.resume();
  return worker;
}

function runJob(worker: Worker, job: Job): Promise<Findings> {
  worker.postMessage(job);
  const unreached = new Set(job.entries);
  void compileAhead(unreached, job.tsconfig);
  return new Promise((resolve) => {
    let place = startOf(job.entries[0] ?? job.outDir);
    let quietSeconds = 0;
    const finish = (findings: Findings): void => {
      clearInterval(watchdog);
      unreached.clear();
      resolve(findings);
      void worker.terminate();
    };
    const abandon = (reason: string): void => {
      const message = `${reason} Move that work out of top levels and constructors.`;
      finish({ types: [], failures: [{ ...place, code: 'load-failed', message }], retry: [] });
    };
    // Ticks are counted, not time, since this thread may have been too busy to hear the worker.
    const watchdog = setInterval(() => {
      if (++quietSeconds < PATIENCE_SECONDS) return;
      abandon(`This code was still running after ${PATIENCE_SECONDS} seconds.`);
    }, 1000);
    worker.on('message', (report: Report) => {
      quietSeconds = 0;
      if ('findings' in report) finish(report.findings);
      else if ('reached' in report) place = report.reached;
      unreached.delete(place.file);
    });
    worker.on('error', (error) => abandon(`This code crashed its thread: ${messageOf(error)}.`));
    worker.on('exit', () => abandon('This code ended its thread.'));
  });
}

/** While it waits, this thread compiles from the last module backwards, until it meets the worker. */
async function compileAhead(unreached: ReadonlySet<string>, tsconfig?: string): Promise<void> {
  const expected = [...unreached].reverse();
  const loader = new Loader({ tsconfig, expected });
  for (const file of expected) {
    await setImmediate();
    if (!unreached.has(file)) return;
    try {
      loader.compile(file);
    } catch {
      // The worker meets the same error, and reports it.
    }
  }
}

function locate({ member, ...problem }: Failure, sources: SourceFacts): Problem {
  const node =
    member === undefined ? undefined : sources.definitionAt(problem)?.members.get(member);
  return node ? problemAt(node, problem.code, problem.message) : problem;
}

/** A constructor that throws does so for each subtype too. */
function distinct(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}
