import { show } from '../../base/arguments';
import type { QemuOptions } from './qemu-command';
import { eachUse, isOn, readMerged, readOptions, required, usageError } from './values';

type ClockName = 'wall' | 'manual';

/** Reads what `-accel`, the machine's `accel` and `-icount` say about virtual time. */
export function readTiming(
  options: QemuOptions,
  accelOfMachine: string | undefined,
): { clock: ClockName; noSleep: boolean } {
  const clock = clockOf(options.accel, accelOfMachine);
  return { clock, noSleep: skipsSleep(options.icount) && clock === 'wall' };
}

/** `qtest` means a manual clock and `tcg` the wall clock. As in QEMU, the first known name wins. */
function clockOf(texts: readonly string[] | undefined, ofMachine?: string): ClockName {
  const names = [
    ...eachUse('-accel', texts, (text) => required(readOptions(text, 'accel').values, 'accel')),
    ...(ofMachine?.split(':') ?? []),
  ];
  const chosen = names.find((name) => name === 'qtest' || name === 'tcg');
  if (chosen === undefined && names.length > 0) {
    throw usageError(`-accel: There is no accelerator ${show(names[0])}. Use qtest or tcg.`);
  }
  return chosen === 'qtest' ? 'manual' : 'wall';
}

/** Time always counts instructions here, at the CPU's own clock, so `shift` is only checked. */
function skipsSleep(texts: readonly string[] | undefined): boolean {
  const keys = { implied: 'shift', others: ['sleep', 'align'] };
  const noSleep = readMerged('-icount', texts, keys, (values) => {
    const { shift = 'auto', sleep } = values;
    if (!/^(auto|\d|10)$/.test(shift)) {
      throw usageError(`The shift must be auto or from 0 to 10, not ${show(shift)}.`);
    }
    if (isOn(values, 'align')) {
      throw usageError('An awake CPU is never slowed to the wall clock. Remove align=on.');
    }
    return sleep !== undefined && !isOn(values, 'sleep');
  });
  return noSleep ?? false;
}
