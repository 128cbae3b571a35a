import { systemDevicesOf } from '../../device/system-devices';
import type { Machine } from '../../hardware/machine/machine';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import { stateOf, walkTree, type ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { onTrace } from '../../object/system/trace';
import type { ResetPhaseEvent } from '../../reset/phases';
import type { Inspection } from '../model';
import { describeMemory } from './memory';
import { describeObjects } from './objects';
import { describeWiring } from './wiring';

type Step = Pick<ResetPhaseEvent, 'phase' | 'className' | 'method'> & { state: ObjectState };

/** Calls `start` to start a machine, records its first reset, and then describes the machine. */
export function inspectMachine(system: System, start: () => Machine): Inspection {
  const steps: Step[] = [];
  const stopRecording = onTrace(system, 'reset-phase', ({ object, phase, className, method }) => {
    // A reset before the machine is ready comes from a realize hook, and is not the machine's own.
    if (systemDevicesOf(system).readyAt === Infinity) return;
    steps.push({ state: stateOf(object), phase, className, method });
  });
  let machine: Machine;
  try {
    machine = start();
  } finally {
    stopRecording();
  }

  // System memory is created at its first use, and the page must show it even if it is empty.
  addressSpaceOf(system);
  const states: ObjectState[] = [];
  walkTree(stateOf(system.root), (state) => states.push(state));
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
