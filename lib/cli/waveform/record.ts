// `--vcd`. A device changes a register by plain assignment, which no event reports. So every signal
// is read at the end of each instant, just before virtual time moves on. A device is also read at
// each of its trace events, to show a change that is undone within one instant.

import { whenIdle } from '../../base/device-work';
import { groupBy } from '../../base/group-by';
import { timelineOf } from '../../hardware/time/timeline';
import { stateOf } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { onTrace, warn } from '../../object/system/trace';
import { watchLoads } from '../../snapshot/core/load-watchers';
import { openFileStream } from '../back-ends/file-stream';
import { eachUse } from '../options/values';
import { scopesBelow, signalsOf, type ObjectSignal } from './signals';
import { VcdWriter } from './vcd-writer';

/** How far, in the host's time, the file may lag behind an idle machine. */
const FLUSH_MS = 200;

/** Writes a system's waveform to `path`, if there is one. Returns a function that ends the file. */
export function recordWaveform(system: System, path: string | undefined): () => void {
  if (path === undefined) return () => {};
  const [file] = eachUse('--vcd', [path], () => openFileStream(path, false));
  const timeline = timelineOf(system);
  const signals: ObjectSignal[] = [];
  const scopes = scopesBelow(stateOf(system.root), (signal) => signals.push(signal));
  if (signals.length === 0) warn(system, `--vcd ${path}: There is no line, clock or register.`);
  const writer = new VcdWriter((text) => file!.write(text), scopes, timeline.now);

  // A file's times may never decrease, so they run ahead by this much once a load has gone back.
  let lead = 0n;
  let timeAtLoad = 0n;
  let isSampling = false;
  function sample(some: readonly ObjectSignal[] = []): void {
    // A getter may read another device over the bus, which would start a sample of its own.
    if (isSampling) return;
    isSampling = true;
    for (const signal of some) writer.update(signal, timeline.now + lead);
    isSampling = false;
  }
  function flush(): void {
    sample(signals);
    writer.moveTo(timeline.now + lead);
    writer.flush();
  }

  const byOwner = groupBy(signals, ({ owner }) => owner);
  const sampleObject = ({ object }: { object: object }): void =>
    sample(byOwner.get(stateOf(object)));
  // An event comes before the device's own code has run. One later look serves any number of them.
  const due = new Set<readonly ObjectSignal[]>();
  const sampleLater = (event: { object: object }): void => {
    const own = byOwner.get(stateOf(event.object));
    if (!own || due.has(own) || isSampling) return;
    due.add(own);
    whenIdle(() => {
      due.delete(own);
      sample(own);
    });
  };
  const stops = [
    // A wire is watched directly, since `line-change` does not name a device that only passes it on.
    ...signals.flatMap((signal) => signal.wire?.watch(() => sample([signal])) ?? []),
    onTrace(system, 'clock-change', sampleObject),
    onTrace(system, 'register-access', sampleObject),
    onTrace(system, 'register-access', sampleLater),
    onTrace(system, 'line-change', sampleLater),
    onTrace(system, 'timer-fire', sampleLater),
    onTrace(system, 'reset-phase', sampleObject),
    onTrace(system, 'machine-reset', () => sample(signals)),
    watchLoads(system, {
      before() {
        flush();
        timeAtLoad = timeline.now + lead;
        // The reset with which a load starts is no part of the machine's history.
        isSampling = true;
      },
      after() {
        isSampling = false;
        lead = timeAtLoad > timeline.now ? timeAtLoad - timeline.now : 0n;
        writer.moveTo(timeline.now + lead);
        writer.comment(`Loaded a snapshot of virtual time ${timeline.now} ns.`);
        sample(signals);
      },
    }),
    onTrace(system, 'realize', ({ object }) => {
      const state = stateOf(object);
      if (byOwner.has(state) || !state.isInTree()) return;
      if (signalsOf(state).every(({ owner }) => byOwner.has(owner))) return;
      warn(
        system,
        `--vcd ${path}: ${state.label()} is left out, since a VCD file declares its signals at ` +
          'the start. Add the device with -device to record it.',
      );
    }),
  ];
  timeline.beforeMove = (): void => sample(signals);
  const interval = setInterval(flush, FLUSH_MS).unref();

  function finish(): void {
    for (const stop of stops) stop();
    timeline.beforeMove = undefined;
    clearInterval(interval);
    process.off('exit', finish);
    flush();
  }
  // The waveform matters most when an error ends the run.
  process.on('exit', finish);
  flush();
  return finish;
}
