// Learns a project's types by running it, since only the registry knows what a factory or a class
// hook defines. The modules run in a worker thread (`worker/`), which has a registry of its own and
// can be stopped if it hangs. QEMU: `qom-list-types` and `qom-list-properties`.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../base/error';
import { assembleManifest, type LoadedType } from '../manifest/assemble';
import { TypeSources } from '../manifest/doc-comments';
import type { Manifest } from '../manifest/format';
import type { Project } from '../project/open-project';
import { problemAt, startOfFile, type Problem } from '../project/problem';
import { renderTypes } from '../render/typings';
import type { Job, JobResult, LoadProblem, WorkerMessage } from './messages';

/** How long one module or one constructor may run. */
const TIMEOUT_SECONDS = 30;

const workerFile = join(
  dirname(require.resolve('typeqom/package.json')),
  'dist/lib/codegen/introspect/worker/main.js',
);

/** Runs the project's modules, and gives either their manifest or the problems met. */
export async function introspect(
  project: Project,
): Promise<{ manifest?: Manifest; loaded?: readonly LoadedType[]; problems: Problem[] }> {
  const sources = new TypeSources(project);
  let entries = project.entries.map((entry) => realpathSync(entry));
  let manifest = assembleManifest([], sources);
  // A module that needs `qom-types.ts`, or a type from a later module, fails in the first round. It
  // is retried last, with typings made from the others, for as long as fewer modules fail.
  for (let failedBefore = Infinity; ;) {
    const { outDir, tsconfig } = project;
    const job = { entries, outDir, tsconfig, generatedTypes: renderTypes(manifest) };
    const { types: loaded, failures, retry } = await runJob(job);
    manifest = assembleManifest(loaded, sources);
    if (failures.length === 0) {
      // Node's own resolution needs `.js` on imports, while jest and webpack stumble over it.
      const style = project.resolvesLikeNode ? {} : { extensionlessImports: true as const };
      const { version, types } = manifest;
      return { manifest: { version, ...style, types }, loaded, problems: [] };
    }
    if (retry.length === 0 || retry.length >= failedBefore) {
      return { problems: failures.map((failure) => pointAtMember(failure, sources)) };
    }
    failedBefore = retry.length;
    const late = new Set(retry);
    entries = [...entries.filter((entry) => !late.has(entry)), ...retry];
  }
}

/** Runs a job in a new thread. A hang or a crash is blamed on the last location that it reached. */
function runJob(job: Job): Promise<JobResult> {
  // What the user's code prints is no part of the generator's report, so it is discarded.
  const worker = new Worker(workerFile, { stdout: true, stderr: true });
  worker.stdout.resume();
  worker.stderr.resume();
  worker.postMessage(job);
  return new Promise((resolve) => {
    let location = startOfFile(job.entries[0] ?? job.outDir);
    let quietSeconds = 0;
    const finish = (result: JobResult): void => {
      clearInterval(watchdog);
      resolve(result);
      void worker.terminate();
    };
    const abandon = (reason: string): void => {
      const message = `${reason} Move that work out of top levels and constructors.`;
      finish({ types: [], failures: [{ ...location, code: 'load-failed', message }], retry: [] });
    };
    // Ticks are counted, not time, since this thread may have been too busy to hear the worker.
    const watchdog = setInterval(() => {
      if (++quietSeconds < TIMEOUT_SECONDS) return;
      abandon(`This code was still running after ${TIMEOUT_SECONDS} seconds.`);
    }, 1000);
    worker.on('message', (report: WorkerMessage) => {
      quietSeconds = 0;
      if ('result' in report) finish(report.result);
      else if ('reached' in report) location = report.reached;
    });
    worker.on('error', (error) => abandon(`This code crashed its thread: ${messageOf(error)}.`));
    worker.on('exit', () => abandon('This code ended its thread.'));
  });
}

/** Moves a problem from its class to the member at fault, if the worker named one. */
function pointAtMember({ member, ...problem }: LoadProblem, sources: TypeSources): Problem {
  const node = member === undefined ? undefined : sources.sourceAt(problem)?.members.get(member);
  return node ? problemAt(node, problem.code, problem.message) : problem;
}
