import { BUS_FAULT, DEBUG_MONITOR, HARD_FAULT, MEM_MANAGE } from '../nvic/numbers';
import { SV_CALL, USAGE_FAULT } from '../nvic/numbers';
import type { Fault } from '../state/core';

/** An instruction's faults, and those of entry and return. `SVC` is one that cannot be taken. */
export type Cause =
  | Fault
  | 'MUNSTKERR'
  | 'MSTKERR'
  | 'MLSPERR'
  | 'UNSTKERR'
  | 'STKERR'
  | 'LSPERR'
  | 'INVPC'
  | 'VECTTBL'
  | 'SVC';

const MMARVALID = 1 << 7;
const BFARVALID = 1 << 15;

/** Each cause's exception, its bits in CFSR, and its description, in which @ is its address. */
export const CAUSES: Readonly<Record<Cause, readonly [number, number, string]>> = {
  IACCVIOL: [MEM_MANAGE, 1 << 0, 'a fetch from memory that may not be executed'],
  DACCVIOL: [MEM_MANAGE, (1 << 1) | MMARVALID, 'an access to @ that the MPU forbids'],
  MUNSTKERR: [MEM_MANAGE, 1 << 3, 'a pop from @ that the MPU forbids, on exception return'],
  MSTKERR: [MEM_MANAGE, 1 << 4, 'a push to @ that the MPU forbids, on exception entry'],
  MLSPERR: [MEM_MANAGE, 1 << 5, 'a push of FP registers to @ that the MPU forbids'],
  IBUSERR: [BUS_FAULT, 1 << 8, 'a bus error on the fetch of an instruction'],
  PRECISERR: [BUS_FAULT, (1 << 9) | BFARVALID, 'a bus error on an access to @'],
  UNSTKERR: [BUS_FAULT, 1 << 11, 'a bus error on a pop from @, on exception return'],
  STKERR: [BUS_FAULT, 1 << 12, 'a bus error on a push to @, on exception entry'],
  LSPERR: [BUS_FAULT, 1 << 13, 'a bus error on a push of FP registers to @'],
  UNDEFINSTR: [USAGE_FAULT, 1 << 16, 'an undefined instruction'],
  INVSTATE: [USAGE_FAULT, 1 << 17, 'a jump to an address that lacks the Thumb bit'],
  INVPC: [USAGE_FAULT, 1 << 18, 'an exception return, with @, that does not fit the state'],
  NOCP: [USAGE_FAULT, 1 << 19, 'a use of an FPU or coprocessor that is absent, or off in CPACR'],
  UNALIGNED: [USAGE_FAULT, 1 << 24, 'an unaligned access to @'],
  DIVBYZERO: [USAGE_FAULT, 1 << 25, 'a division by zero'],
  VECTTBL: [HARD_FAULT, 0, 'a bus error on the read of the vector at @'],
  DEBUGEVT: [DEBUG_MONITOR, 0, 'a BKPT that no debugger or semihosting took'],
  SVC: [SV_CALL, 0, 'an SVC whose priority is too low to be taken'],
};
