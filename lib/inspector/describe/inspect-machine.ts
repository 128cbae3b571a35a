import { boardOf } from '../../device/system-devices';
import type { Machine } from '../../hardware/machine/machine';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import { stateOf } from '../../object/core/state';
import type { ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { onTrace } from '../../object/system/trace';
import type { ResetPhaseEvent } from '../../reset/phases';
import { describeMemory } from './memory';
import { describeObjects } from './objects';
import { describeWiring } from './wiring';
import type { Inspection } from '../model';
import { listObjects } from './tables';

type Step = Pick<ResetPhaseEvent, 'phase' | 'className' | 'method'> & { state: ObjectState };

/** Has `start` start a machine in `system`, and describes it and the reset that it began with. */
export function inspectMachine(system: System, start: () => Machine): Inspection {
  const steps: Step[] = [];
  const stopRecording = onTrace(system, 'reset-phase', ({ object, phase, className, method }) => {
    // Until the machine is ready, a reset is one that a realize hook makes by hand.
    if (boardOf(system).readyAt === Infinity) return;
    steps.push({ state: stateOf(object), phase, className, method });
  });
  let machine: Machine;
  try {
    machine = start();
  } finally {
    stopRecording();
  }

  // System memory joins the tree at its first use.
  addressSpaceOf(system);
  const states = listObjects(system);
  const ids = new Map(states.map((state, id) => [state, id]));
  return {
    machine: ids.get(stateOf(machine))!,
    ...describeObjects(states, ids),
    connections: describeWiring(states, ids),
    spaces: describeMemory(system, ids),
    reset: steps.map(({ state, ...step }) => ({
      ...step,
      object: ids.get(state) ?? state.type.name,
    })),
  };
}
