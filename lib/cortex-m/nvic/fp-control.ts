import { RegisterGroup, beforeWrite, onWrite, register } from '../../../index';
import type { Controller } from './controller';

/** Room for the FP registers is reserved at FPCAR, and they have not been written there. */
export const FPCCR_LSPACT = 1 << 0;
/** These record the state of the CPU at the time when that room was reserved. */
export const FPCCR_USER = 1 << 1;
export const FPCCR_THREAD = 1 << 3;
export const FPCCR_HFRDY = 1 << 4;
export const FPCCR_MMRDY = 1 << 5;
export const FPCCR_BFRDY = 1 << 6;
export const FPCCR_MONRDY = 1 << 8;
/** This one is reserved before ARMv8-M, but QEMU sets it. */
export const FPCCR_UFRDY = 1 << 10;
/** Stacking of the FP registers waits until a handler uses the FPU. */
export const FPCCR_LSPEN = 1 << 30;
/** An FP instruction sets CONTROL.FPCA. */
export const FPCCR_ASPEN = 1 << 31;

const MEDIA_FEATURES = [0x1011_0021, 0x1100_0011, 0];

/** The FPU's memory-mapped registers. Without an FPU, they read as zero. */
export class FpControl extends RegisterGroup<Controller> {
  @register(0x0, { mask: 0xc000_017b, resetFrom: 'resetFpccr' }) fpccr = 0;
  @register(0x4, { mask: 0xffff_fff8 }) fpcar = 0;
  @register(0x8, { mask: 0x07c0_0000 }) fpdscr = 0;
  @register(0xc, { count: 3 }) mvfr(index: number): number {
    return this.exists() ? MEDIA_FEATURES[index]! : 0;
  }

  get resetFpccr(): number {
    return this.exists() ? (FPCCR_ASPEN | FPCCR_LSPEN) >>> 0 : 0;
  }

  @beforeWrite('fpccr', 'fpcar', 'fpdscr')
  protected exists(): boolean {
    return this.owner.core.features.fpu;
  }

  @onWrite('fpccr')
  protected tellCpu(value: number): void {
    this.fpccr = (value & ~FPCCR_UFRDY) >>> 0;
    this.owner.listener?.controlsChanged();
  }
}
