// Runs one object's reset methods outside any counted reset, so that nothing else takes part.

import { checkChoice } from '../base/arguments';
import { asDeviceWork } from '../base/device-work';
import { QomError } from '../base/error';
import type { ResetNode } from './node';
import type { Phase } from './phases';
import { targetOf } from './reset';
import type { ResetType } from './resettable';
import { Walk } from './walk';

const PHASES: readonly Phase[] = ['enter', 'hold', 'exit'];

const busy = new Set<ResetNode>();

/**
 * Runs the three phases on one object, and not on its children or buses.
 * QEMU: `device_legacy_reset`.
 */
export function resetAlone(object: object, type: ResetType = 'cold'): void {
  runAlone(object, PHASES, type);
}

/** Runs one phase on one object. Enter also restores its registers. QEMU: `ResettablePhases`. */
export function runResetPhase(
  object: object,
  phase: 'enter' | 'hold' | 'exit',
  type: ResetType = 'cold',
): void {
  checkChoice(phase, PHASES, 'a reset phase');
  runAlone(object, [phase], type);
}

function runAlone(object: object, phases: readonly Phase[], type: ResetType): void {
  const node = targetOf(object, type, 'reset');
  if (busy.has(node)) {
    throw new QomError(
      'reset-in-progress',
      `Cannot reset ${node.state.label()} from its own reset method, which would run again without ` +
        'end. Call the method that you need directly.',
    );
  }
  asDeviceWork(() => {
    const walk = new Walk(node, type);
    busy.add(node);
    for (const phase of phases) walk.failures.attempt(() => walk.runOnTop(phase));
    busy.delete(node);
    walk.failures.throwIfAny();
  });
}
