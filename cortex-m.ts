// Importing this module registers `armv7m` and the types of its parts.
import './index';
import { finishLoading } from './lib/type/registry/loading-cortex-m';

export { Armv7m } from './lib/cortex-m/devices/armv7m';
export { BitBand } from './lib/cortex-m/devices/bit-band';
export { CortexM } from './lib/cortex-m/devices/cpu';
export { CortexM0, CortexM0Plus, CortexM3, CortexM4 } from './lib/cortex-m/devices/cpu-types';
export { Dwt } from './lib/cortex-m/devices/dwt';
export { SysTick } from './lib/cortex-m/devices/systick';
export { Nvic, type InterruptState } from './lib/cortex-m/nvic/nvic';

// Every part must be exported above this line.
finishLoading();
