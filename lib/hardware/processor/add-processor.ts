import { checkCallback } from '../../base/arguments';
import { whenIdle } from '../../base/device-work';
import { QomError } from '../../base/error';
import type { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { declareEvents, trace } from '../../object/system/trace';
import { recordConnection } from '../common/connections';
import { systemAt } from '../common/system-at';
import { timelineOf } from '../time/timeline';
import { whenOwnerStops } from '../time/timer';
import type { Processor, ProcessorStop, ProcessorStopEvent } from './processor';
import { schedulerOf, Share } from './scheduler';

declare module '../../object/system/trace' {
  interface TraceEvents {
    'processor-stop': ProcessorStopEvent;
  }
}
declareEvents('processor-stop');

/**
 * Gives a processor its share in virtual time, until `owner` is unrealized. Call it in `realize`.
 * QEMU: `qemu_init_vcpu`.
 */
export function addProcessor(owner: QomObject, processor: Processor): void {
  const state = stateOf(owner);
  if (state.life === 'constructing') {
    throw new QomError(
      'invalid-argument',
      `${state.type.className} calls addProcessor() while it is being constructed. Move the call ` +
        'to realize().',
    );
  }
  for (const method of ['run', 'endRun'] as const) {
    checkCallback(processor?.[method], `A processor's ${method}`);
  }
  const { shares } = schedulerOf(state.system);
  const share = new Share(state, processor);
  const remove = (): void => void shares.delete(share);
  shares.add(share);
  whenOwnerStops(state, remove);
  recordConnection(remove);
}

/** The processors of a system, or of an object's system, oldest first. QEMU: `CPU_FOREACH`. */
export function processorsOf(systemOrObject: object): Processor[] {
  return [...schedulerOf(systemAt(systemOrObject)).shares].map(({ processor }) => processor);
}

/**
 * Says that a processor has woken or been turned on, so that an idle emulator runs it.
 * QEMU: `qemu_cpu_kick`.
 */
export function wakeProcessor(owner: QomObject): void {
  const timeline = timelineOf(stateOf(owner).system);
  if (timeline.isRunning) timeline.runner!.endRun();
  else timeline.onAlarmSet?.();
}

/**
 * Says why a processor cannot go on. `advanceTime` returns after the present instruction, and
 * listeners for `'processor-stop'` hear of it. QEMU: `qemu_system_debug_request`.
 */
export function reportStop(owner: QomObject, stop: ProcessorStop): void {
  const { system } = stateOf(owner);
  timelineOf(system).endAdvance();
  whenIdle(() => trace(system, 'processor-stop', { ...stop, object: owner }));
}
