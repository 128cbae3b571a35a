import { formatGuestLog } from '../hardware/guest-log';
import type { GuestLogClass } from '../hardware/guest-log';
import { formatMemoryMap } from '../hardware/memory/format';
import { startMachine } from '../hardware/start-machine';
import { System } from '../object/system';
import { onTrace } from '../object/trace';
import { pathOf } from '../object/tree';
import { typeInfo } from '../type/describe';
import { chooseMachine } from './machine';
import { loadModules } from './modules';
import { warn } from './report';
import { printLines } from './text';
import { formatTree } from './tree';

export interface RunOptions {
  readonly machine?: string;
  readonly memoryMap?: boolean;
  readonly trace?: readonly ('reset' | GuestLogClass)[];
}

/** `typeqom run` */
export async function run(modules: readonly string[], options: RunOptions): Promise<void> {
  await loadModules(modules);
  const type = chooseMachine(options.machine);
  const system = new System();
  onTrace(system, 'warning', ({ message }) => warn(message));
  for (const name of new Set(options.trace)) {
    if (name === 'reset') traceReset(system);
    else onTrace(system, name, (event) => printLines([formatGuestLog(name, event)]));
  }
  const machine = startMachine(type, {}, { system });
  // The map ends in an empty line, as QEMU's does.
  printLines(options.memoryMap ? formatMemoryMap(system).slice(0, -1) : formatTree(machine));
}

function traceReset(system: System): void {
  onTrace(system, 'reset-phase', ({ object, phase, resetType, className, method }) => {
    const where = pathOf(object) ?? `(${typeInfo(object).name})`;
    printLines([`reset ${resetType} ${phase.padEnd(5)} ${where} ${className}.${method}()`]);
  });
}
