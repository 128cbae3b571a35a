import { qomType } from '../../../index';
import type { CoreName } from '../nvic/cores';
import { CortexM } from './cpu';

/** Arm's Cortex-M0: ARMv6-M, with no MPU and no unprivileged mode. */
@qomType('cortex-m0-arm-cpu', { description: 'A Cortex-M0 core' })
export class CortexM0 extends CortexM {
  override readonly coreName = 'cortex-m0';
}

/** Arm's Cortex-M0+: ARMv6-M, with an MPU. */
@qomType('cortex-m0plus-arm-cpu', { description: 'A Cortex-M0+ core' })
export class CortexM0Plus extends CortexM {
  override readonly coreName = 'cortex-m0plus';
}

/** Arm's Cortex-M3: ARMv7-M. */
@qomType('cortex-m3-arm-cpu', { description: 'A Cortex-M3 core' })
export class CortexM3 extends CortexM {
  override readonly coreName = 'cortex-m3';
}

/** Arm's Cortex-M4: ARMv7E-M, with the single-precision FPU. */
@qomType('cortex-m4-arm-cpu', { description: 'A Cortex-M4 core' })
export class CortexM4 extends CortexM {
  override readonly coreName = 'cortex-m4';
}

export const CPU_CLASSES: Readonly<Record<CoreName, new () => CortexM>> = {
  'cortex-m0': CortexM0,
  'cortex-m0plus': CortexM0Plus,
  'cortex-m3': CortexM3,
  'cortex-m4': CortexM4,
};
