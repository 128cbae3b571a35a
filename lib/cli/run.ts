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
  readonly trace?: 'reset';
}

/** `typeqom run` */
export async function run(modules: readonly string[], options: RunOptions): Promise<void> {
  await loadModules(modules);
  const type = chooseMachine(options.machine);
  const system = new System();
  onTrace(system, 'warning', ({ message }) => warn(message));
  if (options.trace === 'reset') traceReset(system);
  printLines(formatTree(startMachine(type, {}, { system })));
}

function traceReset(system: System): void {
  onTrace(system, 'reset-phase', ({ object, phase, resetType, className, method }) => {
    const where = pathOf(object) ?? `(${typeInfo(object).name})`;
    printLines([`reset ${resetType} ${phase.padEnd(5)} ${where} ${className}.${method}()`]);
  });
}
