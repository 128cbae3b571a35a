import type { DownCounter } from '../../../hardware/time/down-counter';
import { timelineOf } from '../../../hardware/time/timeline';
import type { Data } from '../../core/data';
import type { Commit } from '../../core/parts';
import type { Reader } from '../../core/reader';

/** A counter as it was last worked out, with its part of a tick. Its timer is saved with the rest. */
export function saveCounter(counter: DownCounter): Data {
  const mode = counter['mode'] ?? null;
  return {
    mode,
    count: counter['settled'],
    reload: counter.reload,
    divider: counter.divider,
    muted: counter.muted,
    elapsed: mode ? counter['timeline'].now - counter['since'] : 0n,
    progress: counter['progress'],
    unitsPerCycle: counter['unitsPerCycle'],
    unitsPerNanosecond: counter['unitsPerNanosecond'],
  };
}

/** The commit expects the counter to be stopped, and virtual time to be restored. */
export function prepareCounter(counter: DownCounter, saved: Reader): Commit {
  const elapsed = saved.bigint('elapsed');
  const fields = {
    mode: saved.choice('mode', ['periodic', 'one-shot', null]) ?? undefined,
    settled: saved.integer('count'),
    reloadValue: saved.integer('reload'),
    cyclesPerTick: saved.integer('divider', 1),
    isMuted: saved.boolean('muted'),
    progress: saved.bigint('progress'),
    unitsPerCycle: saved.bigint('unitsPerCycle', 1n),
    unitsPerNanosecond: saved.bigint('unitsPerNanosecond'),
  };
  return () => {
    const timeline = timelineOf(counter['owner'].system);
    Object.assign(counter, fields, { timeline, since: timeline.now - elapsed });
  };
}

/** Has a restored counter that is running follow its clock and its owner again. */
export function resumeCounter(counter: DownCounter): void {
  if (counter['mode']) counter['release'] ??= counter['subscribe']();
}
