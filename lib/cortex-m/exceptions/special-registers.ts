// The registers of MRS and MSR. The caller looks for exceptions that a write has unmasked.

import type { Nvic } from '../nvic/nvic';
import { Word, isPrivileged, readApsr, writeNzcvq } from '../state/words';

export const CONTROL_NPRIV = 1;
export const CONTROL_SPSEL = 2;
export const CONTROL_FPCA = 4;

/** The values of an instruction's SYSm field. Those below MSP are views of the xPSR. */
export const MSP = 8;
export const PSP = 9;
export const PRIMASK = 16;
export const BASEPRI = 17;
const BASEPRI_MAX = 18;
export const FAULTMASK = 19;
export const CONTROL = 20;

const VIEW_HAS_IPSR = 1;
const VIEW_LACKS_APSR = 4;

/** The word that holds the process stack pointer, or else the main one. */
export function stackWord(words: Int32Array, isProcess: boolean): number {
  return ((words[Word.Control]! & CONTROL_SPSEL) !== 0) === isProcess ? Word.Sp : Word.OtherSp;
}

/** Sets CONTROL, and changes stacks if SPSEL changes. */
export function setControl(words: Int32Array, control: number): void {
  if ((words[Word.Control]! ^ control) & CONTROL_SPSEL) {
    const sp = words[Word.Sp]!;
    words[Word.Sp] = words[Word.OtherSp]!;
    words[Word.OtherSp] = sp;
  }
  words[Word.Control] = control;
  words[Word.FpuReady] = 0;
}

export function readSpecial(words: Int32Array, sysm: number): number {
  if (sysm < MSP) {
    const ipsr = sysm & VIEW_HAS_IPSR ? words[Word.Ipsr]! : 0;
    return sysm & VIEW_LACKS_APSR ? ipsr : ipsr | readApsr(words);
  }
  if (sysm === CONTROL) return words[Word.Control]!;
  if (!isPrivileged(words)) return 0;
  switch (sysm) {
    case MSP:
    case PSP:
      return words[stackWord(words, sysm === PSP)]!;
    case PRIMASK:
      return words[Word.Primask]!;
    case BASEPRI:
    case BASEPRI_MAX:
      return words[Word.Basepri]!;
    case FAULTMASK:
      return words[Word.Faultmask]!;
    default:
      return 0;
  }
}

export function writeFlags(
  words: Int32Array,
  { core }: Nvic,
  sysm: number,
  mask: number,
  value: number,
): void {
  if (sysm >= MSP || sysm & VIEW_LACKS_APSR) return;
  if (mask & 2) writeNzcvq(words, value);
  if (mask & 1 && core.features.dsp) words[Word.Ge] = (value >>> 16) & 0xf;
}

/** Writes a register that needs privilege. One that the core lacks ignores the write. */
export function writePrivileged(words: Int32Array, nvic: Nvic, sysm: number, value: number): void {
  const { features, hasPrivilege } = nvic.core;
  switch (sysm) {
    case MSP:
    case PSP:
      words[stackWord(words, sysm === PSP)] = value & ~3;
      return;
    case PRIMASK:
      words[Word.Primask] = value & 1;
      return;
    case BASEPRI:
    case BASEPRI_MAX: {
      const priority = value & nvic.priorityMask;
      const raises = priority !== 0 && priority < (words[Word.Basepri]! || Infinity);
      if (features.v7 && (sysm === BASEPRI || raises)) words[Word.Basepri] = priority;
      return;
    }
    case FAULTMASK:
      // The handlers for HardFault and the NMI can clear it, but not set it.
      if (features.v7 && !(value & 1 && nvic.table.activePriority < 0)) {
        words[Word.Faultmask] = value & 1;
      }
      return;
    case CONTROL: {
      let writable = words[Word.Ipsr] === 0 ? CONTROL_SPSEL : 0;
      if (hasPrivilege) writable |= CONTROL_NPRIV;
      if (features.fpu) writable |= CONTROL_FPCA;
      setControl(words, (words[Word.Control]! & ~writable) | (value & writable));
    }
  }
}
