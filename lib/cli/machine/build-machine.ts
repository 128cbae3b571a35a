import { addGlobal } from '../../device/add-global';
import { Machine } from '../../hardware/machine/machine';
import { addChardev } from '../../hardware/serial/chardev';
import { startMachine } from '../../hardware/machine/start-machine';
import { parseJson } from '../../monitor/json/parser';
import { deviceAdd, machineName, objectAdd } from '../../monitor/control/operations';
import type { Arguments, Form } from '../../monitor/control/operations';
import { parseProperty } from '../../object/properties/by-name';
import { Assignment } from '../../object/create/props';
import { create } from '../../object/create/create';
import type { System } from '../../object/system/system';
import { classOf, isA } from '../../type/queries/casts';
import { listTypes } from '../../type/queries/describe';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { blame, checkKeys, eachUse, readOptions, required, usageError } from '../options/values';
import type { Values } from '../options/values';
import { HostChardev } from '../back-ends/host-chardev';
import type { Plan } from '../options/run-config';

/** Starts the machine that the options describe. Its back ends are in place, but not open. */
export function buildMachine(system: System, { options, machine, ports }: Plan): Machine {
  const type = chooseMachine(machine.type);
  eachUse('-global', options.global, (text) => addGlobal(system, ...readGlobal(text)));
  for (const id of ports.keys()) addChardev(system, id, create(HostChardev, {}, { system }));
  eachUse('-object', options.object, (text) => objectAdd(system, ...read(text, 'qom-type')));
  return startMachine(type, assignments(machine.props), {
    system,
    setup: (board) =>
      void eachUse('-device', options.device, (text) => deviceAdd(board, ...read(text, 'driver'))),
  });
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
    const [only, rival] = types.filter((type) => !yieldsToAny(type, types));
    if (only !== undefined && rival === undefined) return only;
    throw usageError(`The modules define ${types.length} machines. ${choices}`);
  }
  const advice = didYouMean(machineName(name), all.map(machineName)) || ` ${choices}`;
  throw new QomError('no-machine', `There is no machine '${name}'.${advice}`);
}

function yieldsToAny(type: string, types: readonly string[]): boolean {
  if (!classOf(type, Machine).yieldsToSubtypes) return false;
  return types.some((other) => other !== type && isA(classOf(other), type));
}

function read(text: string, impliedKey: string): [Arguments, Form] {
  if (text.startsWith('{')) return [parseJson(text) as Arguments, 'json'];
  return [readOptions(text, impliedKey).values, 'text'];
}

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

function assignments(props: Values): Record<string, Assignment> {
  const assign = (name: string, text: string): Assignment =>
    new Assignment(({ object }) => {
      try {
        parseProperty(object, name, text);
      } catch (error) {
        throw blame(`-machine ${name}=${text}`, error);
      }
    });
  return Object.fromEntries(
    Object.entries(props).map(([name, text]) => [name, assign(name, text)]),
  );
}
