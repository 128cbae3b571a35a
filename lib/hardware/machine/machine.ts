// A machine is a whole board, and the top of lib/hardware, whose other folders give what devices
// are made of: memory, registers, lines, clocks, time and serial ports. This folder starts a
// machine, adds a user's devices to it and resets it, as QEMU's hw/core/machine.c and system/ do.

import { REALIZE_HOOKS, type Device, type HotplugHandler } from '../../device/device';
import { Realizable } from '../../device/records';
import { systemDevicesOf } from '../../device/system-devices';
import { unrealizeAndLeaveBuses } from '../../device/unrealize';
import { QomObject } from '../../object/core/qom-object';
import { ownState, structure } from '../../object/core/state';
import { makeContainer } from '../../object/create/container-at';
import { globalsOf, type GlobalProperty } from '../../object/system/globals';
import { declareEvents, isTraced, trace } from '../../object/system/trace';
import { resetRootOf } from '../../reset/hierarchy';
import { checkResetType } from '../../reset/reset';
import { Resettable, type ResetType } from '../../reset/resettable';
import { resetWithHandlers } from '../../reset/system-reset';
import type { TypeRef } from '../../type/core/type-info';
import { cast } from '../../type/queries/casts';
import { registerBuiltIn } from '../../type/registry/register';

/** A machine has been reset through `resetMachine`. */
export interface MachineResetEvent {
  readonly machine: Machine;
  readonly resetType: ResetType;
}

declare module '../../object/system/trace' {
  interface TraceEvents {
    'machine-reset': MachineResetEvent;
  }
}
declareEvents('machine-reset');

class MachineRecord extends Realizable {
  readonly role = 'machine';

  override realizing(): void {
    const { state } = this;
    if (state.path() !== '/machine') return;
    const machine = state.object as Machine;
    systemDevicesOf(state.system).machineHandlerFor = (device): HotplugHandler | undefined =>
      machine['hotplugHandlerFor'](device as Device);
    resetRootOf(state.system).owner = state;
    structure.version++;
  }

  unparented(): void {
    const { state } = this;
    const resetRoot = resetRootOf(state.system);
    try {
      unrealizeAndLeaveBuses(this);
    } finally {
      // The system is free for another machine.
      if (resetRoot.owner === state) {
        resetRoot.owner = resetRoot.systemBus = undefined;
        systemDevicesOf.reset(state.system);
        const globals = globalsOf(state.system);
        globals.lenient = false;
        globals.entries = globals.entries.filter(({ source }) => source !== 'machine compat');
      }
    }
  }
}

/**
 * The type `machine`: a whole board, at `/machine`. Name a subtype `NAME-machine`.
 * QEMU: `MachineState`.
 */
export abstract class Machine extends QomObject {
  /** Defaults for the devices of this version of the board. Globals override them. */
  static compatProps: readonly GlobalProperty[] = [];
  /** The kinds of `SysBusDevice` that `addDevice` may add, since the board knows how to wire them. */
  static pluggableSysBusTypes: readonly TypeRef[] = [];
  /** Whether `typeqom run`, given no machine's name, passes it over for a machine that extends it. */
  static yieldsToSubtypes: boolean = false;

  constructor() {
    super();
    const state = ownState(this);
    state.device = new MachineRecord(state);
    for (const name of ['unattached', 'peripheral', 'peripheral-anon']) {
      makeContainer(state.system, state, name);
    }
  }

  /** Hook: builds and wires the board. Children that it leaves unrealized are realized after it. */
  protected realize(): void {}

  /** Hook: undoes what `realize` did, beyond adding children and properties. */
  protected unrealize(): void {}

  /** Hook: resets everything. Override it to act before or after `super.machineReset(type)`. */
  protected machineReset(type: ResetType): void {
    resetWithHandlers(this, type);
  }

  /** Chooses the handler for a device, ahead of its bus's. One on no bus needs this to hotplug. */
  protected hotplugHandlerFor(_device: Device): HotplugHandler | undefined {
    return undefined;
  }

  /** Has the last word on whether `addDevice` may plug a device into the running machine. */
  protected allowsHotplug(_device: Device): boolean {
    return true;
  }
}

registerBuiltIn({
  name: 'machine',
  class: Machine,
  abstract: true,
  interfaces: [Resettable],
  hooks: [...REALIZE_HOOKS, { method: 'machineReset' }],
});

/** Resets a machine through its `machineReset` hook. QEMU: `qemu_system_reset`. */
export function resetMachine(machine: Machine, type: ResetType = 'cold'): void {
  checkResetType(type);
  cast(machine, Machine)['machineReset'](type);
  const { system } = ownState(machine);
  if (isTraced(system, 'machine-reset'))
    trace(system, 'machine-reset', { machine, resetType: type });
}
