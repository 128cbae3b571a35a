// A load moves time, even backwards, and changes lines without an edge. Whatever follows those from
// outside the machine, as a wall clock or a waveform does, is told here.

import { systemSlot } from '../../object/core/slots';
import type { System } from '../../object/system/system';

interface LoadWatcher {
  /** Runs once the snapshot is accepted, while the machine is still as it was. */
  before(): void;
  after(): void;
}

const watchersOf = systemSlot(() => new Set<LoadWatcher>());

/** Calls a watcher around each load into a system. Returns a function that stops it. */
export function watchLoads(system: System, watcher: LoadWatcher): () => void {
  watchersOf(system).add(watcher);
  return () => void watchersOf(system).delete(watcher);
}

/** Runs the part of a load that changes the machine. */
export function asWatchedLoad(system: System, commit: () => void): void {
  const watchers = [...watchersOf(system)];
  for (const watcher of watchers) watcher.before();
  try {
    commit();
  } finally {
    for (const watcher of watchers) watcher.after();
  }
}
