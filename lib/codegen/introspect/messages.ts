// What the generator and its worker thread send each other.
import type { LoadedType } from '../manifest/assemble';
import type { Problem, SourceLocation } from '../project/problem';

/** What the worker is to load. Paths are absolute, with symbolic links resolved. */
export interface Job {
  readonly entries: readonly string[];
  readonly outDir: string;
  readonly tsconfig: string | undefined;
  /** What a module gets when it imports `qom-types.ts`, in place of the file on disk. */
  readonly generatedTypes: string;
}

export interface LoadProblem extends Problem {
  /** The class member at fault. The main thread, which has the parsed source, finds its line. */
  readonly member?: string | undefined;
}

export interface JobResult {
  readonly types: readonly LoadedType[];
  readonly failures: readonly LoadProblem[];
  /** The entries that failed, if they might load once the types of the others are known. */
  readonly retry: readonly string[];
}

/** The worker sends `reached` before it runs user code, so that a hang can be given a location. */
export type WorkerMessage = { readonly reached: SourceLocation } | { readonly result: JobResult };
