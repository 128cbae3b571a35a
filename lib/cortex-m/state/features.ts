/** What a core has beyond ARMv6-M, which every core has. */
export interface Features {
  /** ARMv7-M: the whole of Thumb-2, unaligned accesses and the configurable faults. */
  readonly v7: boolean;
  /** The DSP instructions of ARMv7E-M, and the GE flags. */
  readonly dsp: boolean;
  /** The single-precision FPU. */
  readonly fpu: boolean;
}

export type Feature = keyof Features;
