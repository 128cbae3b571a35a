import type { ManifestType } from '../manifest/format';
import type { Problem } from '../project/problem';

export type Site = Pick<Problem, 'file' | 'line' | 'column'>;

/** What the worker is to load. Paths are absolute, with symbolic links resolved. */
export interface Job {
  readonly entries: readonly string[];
  readonly outDir: string;
  readonly tsconfig: string | undefined;
  /** The text that stands in for `qom-types.ts`. */
  readonly generatedTypes: string;
}

/** A type as the registry knows it, with the clues that lead to its source. */
export interface LoadedType {
  readonly type: ManifestType;
  /** The user's code that registered it. */
  readonly site: Site | undefined;
  readonly className: string;
  /** For each alias without a description of its own, the type and property that it forwards. */
  readonly aliases: ReadonlyMap<string, readonly [type: string, property: string]>;
}

export interface Failure extends Problem {
  /** The member at fault, in the class at this place. */
  readonly member?: string | undefined;
}

export interface Findings {
  readonly types: readonly LoadedType[];
  readonly failures: readonly Failure[];
  /** The entries that failed to load, if knowing more types might have saved them. */
  readonly retry: readonly string[];
}

/** The worker says where it is before each step, in case that step never ends. */
export type Report = { readonly reached: Site } | { readonly findings: Findings };

export function startOf(file: string): Site {
  return { file, line: 1, column: 1 };
}
