import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { addGlobal } from '../../device/add-global';
import { SysBusDevice } from '../../hardware/common/sys-bus-device';
import { Machine } from '../../hardware/machine/machine';
import { startMachine } from '../../hardware/machine/start-machine';
import { addChardev } from '../../hardware/serial/chardev';
import { migrateIn } from '../../monitor/control/migration';
import { deviceAdd, machineName, objectAdd } from '../../monitor/control/operations';
import type { Arguments, Form } from '../../monitor/control/operations';
import { parseJson } from '../../monitor/json/parser';
import { create } from '../../object/create/create';
import { Assignment } from '../../object/create/props';
import { parseProperty } from '../../object/properties/by-name';
import type { System } from '../../object/system/system';
import { classOf, isA } from '../../type/queries/casts';
import { listTypes } from '../../type/queries/describe';
import { registry } from '../../type/registry/lookup';
import { HostChardev } from '../back-ends/host-chardev';
import { loadImages } from '../firmware/load-images';
import { isLoader } from '../firmware/loader-device';
import type { RunConfig } from '../options/run-config';
import {
  optionError,
  checkKeys,
  eachUse,
  readOptions,
  required,
  usageError,
} from '../options/values';
import type { Values } from '../options/values';
import { openDrives, reportUnusedDrives } from './drives';
import { registerLoneDeviceMachine } from './lone-device-machine';
import { ramProps, settleRam } from './ram';

/** The arguments of one `-device`, and the option to name if it fails. */
interface DeviceOption {
  readonly option: string;
  readonly args: Arguments;
  readonly form: Form;
}

/** Creates and starts the machine that the options describe. Its chardevs are not connected yet. */
export function buildMachine(system: System, config: RunConfig): Machine {
  const { options, machine, ram, ports, incoming } = config;
  const given = eachUse('-device', options.device, (text, option): DeviceOption[] => {
    if (isLoader(text)) return [];
    const [args, form] = readArguments(text, 'driver');
    return [{ option, args, form }];
  }).flat();
  const { type, devices } = planMachine(machine.type, given);
  eachUse('-global', options.global, (text) => addGlobal(system, ...readGlobal(text)));
  for (const id of ports.keys()) addChardev(system, id, create(HostChardev, {}, { system }));
  const drives = openDrives(system, config.drives);
  eachUse('-object', options.object, (text) =>
    objectAdd(system, ...readArguments(text, 'qom-type')),
  );
  const props = { ...(ram && ramProps(ram)), ...assignments(machine.props) };
  const started = startMachine(type, props, {
    system,
    setup(board) {
      if (ram) settleRam(board, ram);
      for (const { option, args, form } of devices) {
        try {
          deviceAdd(board, args, form);
        } catch (error) {
          throw optionError(option, error);
        }
      }
    },
  });
  reportUnusedDrives(system, drives);
  loadImages(started, options);
  if (incoming) eachUse('-incoming', [`file:${incoming}`], () => migrateIn(started, incoming));
  return started;
}

/** Chooses the machine and its devices. A `SysBusDevice` that has no board gets a stand-in. */
function planMachine(
  name: string | undefined,
  devices: readonly DeviceOption[],
): { type: string; devices: readonly DeviceOption[] } {
  const hasBoard = listTypes({ implements: Machine }).some((it) => it.name !== 'none-machine');
  const lone = listTypes({ implements: SysBusDevice }).map((it) => it.name);
  if (name !== undefined || hasBoard) {
    const type = chooseMachine(name);
    const needsBoard = devices.some(({ args }) => lone.some((it) => it === args.driver));
    return {
      type: type === 'none-machine' && needsBoard ? registerLoneDeviceMachine() : type,
      devices,
    };
  }
  if (devices.length > 0) return { type: registerLoneDeviceMachine(), devices };
  // A standard part runs alone only if -device names it, since importing one registers them all.
  const own = lone.filter((it) => !registry.get(it)?.entryPoint);
  const choices = own.length > 0 ? own : lone;
  const [driver, rival] = choices;
  if (driver === undefined) return { type: chooseMachine(name), devices };
  if (rival !== undefined) {
    throw new QomError(
      'no-machine',
      `The modules define no machine. Choose a device to run alone with --device: ${choices.join(', ')}.`,
    );
  }
  const args = { driver, id: 'device' };
  return planMachine(name, [{ option: `-device ${driver}`, args, form: 'text' }]);
}

/** The type that `-machine name` means, or the modules' only machine if there is no name. */
export function chooseMachine(name: string | undefined): string {
  const all = listTypes({ implements: 'machine' }).map((type) => type.name);
  const chosen = all.find((type) => type === `${name}-machine`) ?? all.find((it) => it === name);
  if (name !== undefined && chosen !== undefined) return chosen;
  const types = all.filter((type) => type !== 'none-machine');
  const names = types.map(machineName);
  if (types.length === 0) {
    throw new QomError(
      'no-machine',
      "The modules define no machine. Add one: @qomType('my-machine') class MyBoard extends Machine {}" +
        ' or start the empty one with --machine none.',
    );
  }
  const choices = `Choose with --machine: ${names.join(', ')}.`;
  if (name === undefined) {
    const [only, rival] = types.filter((type) => !isOnlyByName(type) && !yieldsToAny(type, types));
    if (only !== undefined && rival === undefined) return only;
    throw usageError(`The modules define ${types.length} machines. ${choices}`);
  }
  const advice = didYouMean(machineName(name), all.map(machineName)) || ` ${choices}`;
  throw new QomError('no-machine', `There is no machine '${name}'.${advice}`);
}

/** Whether a machine's own class, and not an ancestor, sets the static `onlyByName`. */
function isOnlyByName(type: string): boolean {
  return Object.getOwnPropertyDescriptor(classOf(type), 'onlyByName')?.value === true;
}

/** Whether `type` asks to be passed over in favour of a subtype, and `types` has one. */
function yieldsToAny(type: string, types: readonly string[]): boolean {
  if (!classOf(type, Machine).yieldsToSubtypes) return false;
  return types.some((other) => other !== type && isA(classOf(other), type));
}

/** Reads the value of `-device` or `-object`, which is JSON or `type,key=value,...`. */
function readArguments(text: string, impliedKey: string): [Arguments, Form] {
  if (text.startsWith('{')) return [parseJson(text) as Arguments, 'json'];
  return [readOptions(text, impliedKey).values, 'text'];
}

/** Reads either form of `-global`. QEMU: `qemu_global_option`. */
function readGlobal(text: string): [type: string, property: string, value: string] {
  // In the short form the value is literal, commas and all.
  const [, type, property, value] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(text) ?? [];
  if (type && property && value !== undefined) return [type, property, value];
  if (!/(^|,)driver=/.test(text)) {
    throw usageError('Write TYPE.PROPERTY=VALUE, or driver=TYPE,property=PROPERTY,value=VALUE.');
  }
  const { values } = readOptions(text);
  checkKeys(values, ['driver', 'property', 'value']);
  const given = values.value ?? required(values, 'value');
  return [required(values, 'driver'), required(values, 'property'), given];
}

/** Turns the text of `-machine`'s properties into props, each parsed once the machine exists. */
function assignments(props: Values): Record<string, Assignment> {
  const assign = (name: string, text: string): Assignment =>
    new Assignment(({ object }) => {
      try {
        parseProperty(object, name, text);
      } catch (error) {
        throw optionError(`-machine ${name}=${text}`, error);
      }
    });
  return Object.fromEntries(
    Object.entries(props).map(([name, text]) => [name, assign(name, text)]),
  );
}
