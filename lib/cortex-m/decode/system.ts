// Hints, barriers, and the instructions that reach the exception model.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Helper } from '../ir/statements';
import { Sleep, Word } from '../state/words';
import { V7, type Nibble } from './operands';
import { specialRegisters } from './special-registers';

const sleep: Helper = (core, until) => core.sleep(until);
const breakpoint: Helper = (core, immediate) => core.breakpoint(immediate);
const supervisorCall: Helper = (core) => core.exceptions.supervisorCall();

const nothing = (): void => {};

function waitForEvent(b: Builder): void {
  b.when(
    b.get(Word.Event),
    () => b.set(Word.Event, 0),
    () => b.call(sleep, Sleep.UntilEvent),
  );
}

const hint = (name: string, op: Nibble | '----', meaning: (b: Builder) => void): Encoding[] => [
  encoding(`${name} T1`, `1011 1111 ${op} 0000`, meaning),
  encoding(`${name} T2`, `11110 0 111 01 0 1111 1000 0000 0000 ${op}`, meaning, V7),
];

export const system: readonly Encoding[] = [
  ...hint('WFE', '0010', waitForEvent),
  ...hint('WFI', '0011', (b) => b.call(sleep, Sleep.UntilInterrupt)),
  ...hint('SEV', '0100', (b) => b.set(Word.Event, 1)),
  ...hint('NOP, YIELD', '----', nothing),
  encoding('DBG', '11110 0 111 01 0 1111 1000 0000 ---- ----', nothing, V7),

  // Every access and every change of state takes effect at once, so a barrier has nothing to do.
  encoding('DSB', '11110 0 111 01 1 1111 1000 1111 0100 ----', nothing),
  encoding('DMB', '11110 0 111 01 1 1111 1000 1111 0101 ----', nothing),
  encoding('ISB', '11110 0 111 01 1 1111 1000 1111 0110 ----', nothing),

  ...specialRegisters,
  // No Cortex-M has this instruction, but QEMU ignores it.
  encoding('SETEND', '1011 0110 0101 - 000', nothing),
  encoding('SVC', '1101 1111 --------', (b) => b.call(supervisorCall)),
  encoding('BKPT', '1011 1110 iiiiiiii', (b, { i }) => b.call(breakpoint, i), {
    unconditional: true,
  }),
  encoding('UDF T1', '1101 1110 --------', (b) => b.raise('UNDEFINSTR')),
  encoding('UDF T2', '11110 1111111 ---- 1010 ------------', (b) => b.raise('UNDEFINSTR')),
];
