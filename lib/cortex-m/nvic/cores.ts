import type { Features } from '../state/features';

/** What sets one core apart from the others. */
export interface CoreModel {
  readonly features: Features;
  /** The CPUID register. */
  readonly cpuid: number;
  /** The feature registers, from ID_PFR0 to ID_ISAR4. ARMv6-M has none. */
  readonly featureIds: readonly number[];
  readonly mpuRegions: number;
  /** Whether Thread mode can be unprivileged. */
  readonly hasPrivilege: boolean;
  /** Whether the silicon has VTOR. It works on every core, as it does in QEMU. */
  readonly hasVtor: boolean;
}

const V6 = { features: { v7: false, dsp: false, fpu: false }, featureIds: [] };
const V7 = {
  featureIds: [
    0x30, 0x200, 0x10_0000, 0, 0x30, 0, 0, 0, 0x0114_1110, 0x0211_1000, 0x2111_2231, 0x0111_1110,
    0x0131_0102,
  ],
  mpuRegions: 8,
  hasPrivilege: true,
  hasVtor: true,
};

export type CoreName = 'cortex-m0' | 'cortex-m0plus' | 'cortex-m3' | 'cortex-m4';

/** The ID values are those that QEMU shows. It has no Cortex-M0+, so that one is r0p1. */
export const CORES: Readonly<Record<CoreName, CoreModel>> = {
  'cortex-m0': { ...V6, cpuid: 0x410c_c200, mpuRegions: 0, hasPrivilege: false, hasVtor: false },
  'cortex-m0plus': { ...V6, cpuid: 0x410c_c601, mpuRegions: 8, hasPrivilege: true, hasVtor: true },
  'cortex-m3': { ...V7, cpuid: 0x410f_c231, features: { v7: true, dsp: false, fpu: false } },
  'cortex-m4': { ...V7, cpuid: 0x410f_c240, features: { v7: true, dsp: true, fpu: true } },
};
