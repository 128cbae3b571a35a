import type { AddressSpace, QomObject } from '../../../index';
import type { BkptOutcome, Core, DebugStop, ExceptionModel } from '../state/core';
import type { Features } from '../state/features';

/** What the engine needs from the device that owns it. */
export interface EngineOptions<Model extends ExceptionModel = ExceptionModel> {
  /** The device, which must be in `realize`. RAM gets its pages back when that is unrealized. */
  readonly owner: QomObject;
  readonly space: AddressSpace;
  readonly features: Features;
  /** How often a block is interpreted before it is translated. With `Infinity`, none is. */
  readonly threshold?: number;
  makeExceptions(core: Core): Model;
  bkpt(immediate: number): BkptOutcome;
  /** Told of a breakpoint or a watchpoint. The run then ends. */
  debugStop(stop: DebugStop): void;
  /** Told that a sleeping CPU may have ceased to be `idle`. */
  wake?(): void;
}
