import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stampOf } from '../loader/source/files';
import { generateProject, type GenerateResult } from './generate';
import { findEntry, openProject, type ProjectOptions } from './project/open-project';
import { TYPES_FILE } from './project/program';
import { findTsconfig, readConfig } from './project/tsconfig';

const POLL_MS = 300;

/** The options of `watch`. */
export interface WatchOptions extends ProjectOptions {
  /** Called after each run, with or without problems. */
  readonly onResult: (result: GenerateResult) => void;
  /** Called with whatever `generate` would have rejected with, or `onResult` threw. */
  readonly onError: (error: unknown) => void;
}

/** A running `watch`. */
export interface Watcher {
  /** Resolves once any run that is under way has ended. No callback follows the call. */
  close(): Promise<void>;
}

/**
 * Generates now, and again whenever a source or tsconfig file changes, appears or goes. It polls,
 * since change events miss editors' renames, new folders, and containers' mounts.
 */
export function watch(options: WatchOptions): Watcher {
  const closing = new AbortController();
  const done = loop(options, closing.signal);
  return {
    close: () => {
      closing.abort();
      return done;
    },
  };
}

async function loop(options: WatchOptions, signal: AbortSignal): Promise<void> {
  const pause = (ms: number): Promise<boolean> => sleep(ms, true, { signal }).catch(() => false);
  let hasChanged = (): boolean => true;
  for (let delay = 0; await pause(delay); delay = POLL_MS) {
    if (!hasChanged()) continue;
    // A stamp tells whether a file has changed. Each is taken before its file is read, so that an
    // edit during this run causes another.
    const listing = listProject(options);
    const stamps = new Map<string, string>();
    hasChanged = () =>
      [...stamps].some(([file, was]) => stampOf(file) !== was) || listProject(options) !== listing;
    try {
      const onInput = (file: string): void => {
        if (!stamps.has(file)) stamps.set(file, stampOf(file));
      };
      const result = await generateProject(openProject(options, onInput), {});
      if (!signal.aborted) options.onResult(result);
    } catch (error) {
      if (!signal.aborted) options.onError(error);
    }
  }
}

/** The names of the project's files as one string, to notice a file that appears or goes. */
function listProject({ project, entries = [] }: ProjectOptions): string {
  try {
    const named = entries.map(findEntry);
    const tsconfig = findTsconfig(project, named[0]);
    if (named.length > 0 || tsconfig === undefined) return [tsconfig, ...named].join('\n');
    const { files } = readConfig(tsconfig, () => undefined);
    return [tsconfig, ...files.filter((file) => basename(file) !== TYPES_FILE)].join('\n');
  } catch {
    // The run that follows meets the same error, and reports it.
    return 'broken';
  }
}
