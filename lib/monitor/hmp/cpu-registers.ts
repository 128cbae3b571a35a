import { processorsOf } from '../../hardware/processor/add-processor';
import type { System } from '../../object/system/system';
import { debugTargetOf } from '../control/debug-target';
import type { Emulator } from '../control/emulator';
import { HmpValueError, type HmpArguments } from './arguments';

/** Reads the arguments of `info registers`: `-a` for every CPU, or the number of one. */
export function readCpus(line: HmpArguments): (vm: Emulator) => string[] {
  const wantsAll = line.flag('-a');
  const wanted = line.match(/^\d+/);
  return ({ system }) => {
    const lines = processorsOf(system).flatMap(({ debug }, index) =>
      debug && (wantsAll || index === Number(wanted ?? 0))
        ? ['', `CPU#${index}`, ...debug.formatRegisters()]
        : [],
    );
    if (lines.length > 0 || wantsAll) return lines;
    return [wanted === undefined ? 'No CPU available' : `CPU#${wanted} not available`];
  };
}

/** The value of `$name` in an expression. */
export function registerValue(system: System, name: string): bigint {
  const target = debugTargetOf(system);
  if (target?.registers.some((register) => register.name === name))
    return target.readRegister(name);
  throw new HmpValueError('unknown register');
}
