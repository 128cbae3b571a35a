import { whenIdle } from '../../base/device-work';
import { QomError } from '../../base/error';
import { systemBusOf } from '../../device/buses';
import type { QomObject } from '../../object/core/qom-object';
import { systemSlot } from '../../object/core/slots';
import { stateOf } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { declareEvents, trace } from '../../object/system/trace';
import { isInReset, reset } from '../../reset/reset';
import { Machine, resetMachine } from './machine';

/** The guest has asked for a reset, which is about to run. */
export interface ResetRequestEvent {
  /** The device that asked first. */
  readonly object: QomObject;
}

declare module '../../object/system/trace' {
  interface TraceEvents {
    'reset-request': ResetRequestEvent;
  }
}
declareEvents('reset-request');

interface ResetRequests {
  pending: boolean;
  /** Runs in place of the reset. An emulator that must not reboot sets it. */
  instead: (() => void) | undefined;
}

export const resetRequestsOf = systemSlot((): ResetRequests => ({
  pending: false,
  instead: undefined,
}));

function findMachine(system: System): Machine | undefined {
  const top = stateOf(system.root).children?.get('machine')?.object;
  return top instanceof Machine ? top : undefined;
}

/** The machine of the system that an object belongs to. QEMU: `qdev_get_machine`. */
export function machineOf(object: object): Machine {
  const state = stateOf(object);
  const machine = findMachine(state.system);
  if (machine) return machine;
  throw new QomError(
    'no-machine',
    `The system of ${state.label()} has no machine. Make one with startMachine(), and ask no ` +
      'earlier than realize().',
  );
}

/**
 * Resets the machine on the guest's behalf, as a watchdog does, once the current access, timer or
 * reset is over. Further requests are ignored until that reset ends. Without a machine, it resets the system
 * bus. QEMU: `qemu_system_reset_request`.
 */
export function requestReset(object: QomObject): void {
  const { system } = stateOf(object);
  const request = resetRequestsOf(system);
  const target = (): QomObject => findMachine(system) ?? systemBusOf(system);
  if (request.pending || isInReset(target())) return;
  request.pending = true;
  whenIdle(() => {
    try {
      if (request.instead) return request.instead();
      trace(system, 'reset-request', { object });
      const top = target();
      if (top instanceof Machine) resetMachine(top);
      else reset(top);
    } finally {
      request.pending = false;
    }
  });
}
