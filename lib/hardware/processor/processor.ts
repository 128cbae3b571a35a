// What the core offers any CPU. A CPU is an ordinary device that calls `addProcessor`. It then gets
// a share in virtual time (`scheduler.ts`), and the monitor and the command can find it, without
// importing it, to load firmware (`firmware.ts`) or to debug (`debug.ts`). For speed, it may keep
// RAM in storage of its own (`direct-memory.ts`).

import type { QomObject } from '../../object/core/qom-object';
import type { Clock } from '../clocks/clock';
import type { ProcessorDebug } from './debug';
import type { ProcessorFirmware } from './firmware';

/** A CPU, as the core sees it. QEMU: `CPUClass`. */
export interface Processor {
  /** The clock whose cycles it takes. While that is stopped, so is the processor. */
  readonly clock: Clock;
  /** Only an awake processor is run. One that is asleep waits for an interrupt. */
  readonly state: 'off' | 'asleep' | 'awake';
  /**
   * Runs for `cycles` cycles, which is from 1 to 2 ** 30, and returns how many it took. It returns
   * early when it ceases to be awake, or after `endRun`.
   */
  run(cycles: number): number;
  /** During `run`: the cycles that it took before the present instruction. They give the time. */
  readonly cyclesRun: number;
  /** Makes `run` return after the present instruction, as when a device has set a timer. */
  endRun(): void;
  /** What `-kernel` and `-semihosting` use. */
  readonly firmware?: ProcessorFirmware;
  /** What a debugger and the traces use. */
  readonly debug?: ProcessorDebug;
}

/** Why a processor cannot go on. */
export type ProcessorStop =
  | { readonly reason: 'exit'; readonly status: number }
  | { readonly reason: 'lockup'; readonly message: string }
  | { readonly reason: 'breakpoint' | 'step' }
  | {
      readonly reason: 'watchpoint';
      readonly access: 'read' | 'write' | 'access';
      readonly address: number;
    };

/** A processor has called `reportStop`. `object` is the device that added it. */
export type ProcessorStopEvent = ProcessorStop & { readonly object: QomObject };
