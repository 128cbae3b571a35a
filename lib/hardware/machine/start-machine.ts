import { checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { afterCleanUp } from '../../base/failures';
import { warnIfUnused } from '../../device/add-global';
import { realize } from '../../device/device';
import { systemBusRecordOf, systemDevicesOf } from '../../device/system-devices';
import { warnOfUnrealized } from '../../device/unrealized-uses';
import { beginChanges, takeChanges, undoChanges } from '../../object/core/journal';
import { checkSystem } from '../../object/core/slots';
import { nextSerial, stateOf } from '../../object/core/state';
import { build } from '../../object/create/build';
import type { OpenClass, OpenProps, Props } from '../../object/create/props';
import type { PropsNamed } from '../../object/properties/generated-names';
import { addEntries, globalsOf } from '../../object/system/globals';
import { onBehalfOf, System } from '../../object/system/system';
import { warn } from '../../object/system/trace';
import { detach } from '../../object/tree/lifetime';
import type { InstanceNamed } from '../../type/core/generated-types';
import { ownTypeOf } from '../../type/core/type';
import type { TypeRef } from '../../type/core/type-info';
import { refusePromise } from '../../type/hooks/chaining';
import { classOf, isA } from '../../type/queries/casts';
import { readyType } from '../../type/registry/class-init';
import { SysBusDevice } from '../common/sys-bus-device';
import { Machine, resetMachine } from './machine';

/** The options of `startMachine`. */
export interface StartMachineOptions<T extends Machine = Machine> {
  /** The default is a fresh one. Give your own to add globals or listeners first. */
  readonly system?: System;
  /** Runs once the machine is realized and before it is ready: the place for cold plug. */
  setup?(machine: T): void;
}

/**
 * Makes `/machine`, realizes it, calls `setup`, and cold-resets it. Devices made after that are
 * hotplugged. If a step throws, the system is left without a machine.
 * QEMU: `machine_run_board_init`.
 */
export function startMachine<T extends Machine>(
  type: new () => T,
  props?: NoInfer<Props<T>>,
  options?: StartMachineOptions<NoInfer<T>>,
): T;
/** The same for a class whose type is generic, or a union. */
export function startMachine<Class extends new () => Machine, Members, Keys extends PropertyKey>(
  type: OpenClass<Class, Members, Keys>,
  props?: NoInfer<OpenProps<Class, Members, Keys>>,
  options?: StartMachineOptions<NoInfer<InstanceType<Class>>>,
): InstanceType<Class>;
export function startMachine<Name extends string>(
  type: Name,
  props?: NoInfer<PropsNamed<Name>>,
  options?: StartMachineOptions<Machine & InstanceNamed<NoInfer<Name>, Machine>>,
): InstanceNamed<Name, Machine>;
export function startMachine(
  type: TypeRef,
  props?: object,
  options: StartMachineOptions = {},
): Machine {
  checkOptions(options, ['system', 'setup'], 'startMachine');
  const { compatProps } = classOf(readyType(type).class!, Machine);
  const { system = new System(), setup } = options;
  checkSystem(system);
  if (setup !== undefined && typeof setup !== 'function') {
    throw new QomError(
      'invalid-argument',
      `startMachine takes a function as setup, not ${show(setup)}.`,
    );
  }
  if (!Array.isArray(compatProps)) {
    throw new QomError(
      'invalid-argument',
      `The compatProps of '${readyType(type).name}' must be an array of { type, property, value }.`,
    );
  }
  const root = stateOf(system.root);
  if (root.children?.has('machine')) {
    throw new QomError(
      'duplicate-property',
      'This system has a /machine already, from an earlier startMachine() or realize(). ' +
        'Give each machine a new System().',
    );
  }

  const globals = globalsOf(system);
  const { entries } = globals;
  const since = nextSerial();
  const mark = beginChanges();
  try {
    addEntries(system, 'machine compat', compatProps);
    const buildOptions = { props, parent: root, name: 'machine' };
    const machine = build(readyType(type), system, buildOptions).object as Machine;
    systemBusRecordOf(system);
    realize(machine);
    const result: unknown = onBehalfOf(machine, () => setup?.(machine));
    refusePromise(result, { className: 'startMachine', method: 'setup' }, machine);
    systemDevicesOf(system).readyAt = nextSerial();
    globals.lenient = true;
    for (const entry of globals.entries) warnIfUnused(system, entry);
    warnOfUnrealized(stateOf(machine), true);
    warnOfUnpluggable(machine);
    resetMachine(machine);
    takeChanges(mark);
    return machine;
  } catch (error) {
    const occupant = root.children?.get('machine');
    const isTooEarly = occupant && !occupant.device;
    throw afterCleanUp(isTooEarly ? tooEarly(readyType(type).name, error) : error, (failures) => {
      undoChanges(takeChanges(mark), since, failures);
      globals.entries = entries;
      if (isTooEarly) detach(occupant);
    });
  }
}

/** Warns of each class in `pluggableSysBusTypes` that no system bus device could ever be. */
function warnOfUnpluggable(machine: Machine): void {
  const { system, type } = stateOf(machine);
  for (const listed of classOf(machine, Machine).pluggableSysBusTypes) {
    const own = typeof listed === 'function' ? ownTypeOf(listed) : undefined;
    if (!own || own.isInterface || isA(own.class!, SysBusDevice) || isA(SysBusDevice, listed))
      continue;
    warn(
      system,
      `The pluggableSysBusTypes of '${type.name}' lists '${own.name}' to no effect, since it is no ` +
        'SysBusDevice. Remove it; its own static userCreatable decides.',
    );
  }
}

/** The error for a constructor that used `/machine`, and so made a container under that name. */
function tooEarly(typeName: string, cause: unknown): QomError {
  return new QomError(
    'duplicate-property',
    `The constructor or postInit() of '${typeName}' used /machine before it was there. Move calls ` +
      "such as realize() and systemBusOf() to the machine's realize().",
    { cause },
  );
}
