// CONTROL, FAULTMASK and the views of the xPSR, as MRS and MSR see them.

import type { Nvic } from '../nvic/nvic';
import { Special } from '../state/special';
import { Word, isPrivileged, readApsr, writeNzcvq } from '../state/words';

export const CONTROL_NPRIV = 1;
export const CONTROL_SPSEL = 2;
export const CONTROL_FPCA = 4;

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
  if (sysm === Special.Control) return words[Word.Control]!;
  if (sysm === Special.Faultmask) return isPrivileged(words) ? words[Word.Faultmask]! : 0;
  if (sysm >= Special.Msp) return 0;
  const ipsr = sysm & VIEW_HAS_IPSR ? words[Word.Ipsr]! : 0;
  return sysm & VIEW_LACKS_APSR ? ipsr : ipsr | readApsr(words);
}

/** A bit that the core lacks, or that needs more privilege, ignores the write. */
export function writeSpecial(
  words: Int32Array,
  nvic: Nvic,
  sysm: number,
  mask: number,
  value: number,
): void {
  const { features } = nvic.core;
  if (sysm < VIEW_LACKS_APSR) {
    if (mask & 2) writeNzcvq(words, value);
    if (mask & 1 && features.dsp) words[Word.Ge] = (value >>> 16) & 0xf;
  }
  if (!isPrivileged(words)) return;
  if (sysm === Special.Faultmask && features.v7) {
    // The handlers for HardFault and the NMI can clear it, but not set it.
    if (!(value & 1) || nvic.table.activePriority >= 0) words[Word.Faultmask] = value & 1;
  }
  if (sysm === Special.Control) writeControl(words, nvic, value);
}

/** Sets those bits of CONTROL that the core has. Handler mode always uses the main stack. */
export function writeControl(words: Int32Array, { core }: Nvic, value: number): void {
  let writable = words[Word.Ipsr] === 0 ? CONTROL_SPSEL : 0;
  if (core.hasPrivilege) writable |= CONTROL_NPRIV;
  if (core.features.fpu) writable |= CONTROL_FPCA;
  setControl(words, value & writable);
}
