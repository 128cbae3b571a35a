// The operations on objects that QMP, HMP and the command line share.

import { show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { Device } from '../../device/device';
import { removeDevice } from '../../device/unplug';
import { addDevice } from '../../hardware/machine/add-device';
import type { Machine } from '../../hardware/machine/machine';
import { propertyLabel, requireProperty } from '../../object/core/find-property';
import type { ObjectState } from '../../object/core/state';
import { Assignment } from '../../object/create/props';
import { defaultOf, withScratchObject } from '../../object/create/scratch-object';
import type { InspectedProperty } from '../../object/create/scratch-object';
import { addObject } from '../../object/create/user-objects';
import { requirePath } from '../../object/paths/find-path';
import { listProperties } from '../../object/properties/by-name';
import { resolveFrom } from '../../object/system/resolve-path';
import { systemOf, type System } from '../../object/system/system';
import { isBuiltInKind, originalKind } from '../../type/kinds/kind';
import { classOf, isA, tryCast } from '../../type/queries/casts';
import { typeInfo, type PropertyDescription } from '../../type/queries/describe';
import { printJson } from '../json/printer';
import { fromJson, toJson } from '../json/property-values';
import { isJsonObject } from '../json/value';
import './none-machine';

/** How values are given: as strictly typed JSON, or as text in QEMU's syntax (`1M`, `off`). */
export type Form = 'json' | 'text';

export type Arguments = Readonly<Record<string, unknown>>;

/** Every device has these properties, so `listDeviceProperties` leaves them out. */
const COMMON_TO_DEVICES = ['type', 'realized', 'hotplugged', 'hotpluggable', 'parent_bus'];

/** A machine type's name as users give it, without its `-machine`. */
export function machineName(type: string): string {
  return type.replace(/-machine$/, '');
}

/** Adds a device. Arguments other than `driver`, `id` and `bus` set its properties. */
export function deviceAdd(machine: Machine, args: Arguments, form: Form): Device {
  const { driver, id, bus, ...props } = args;
  const type = textArgument('driver', driver);
  checkDeviceType(type);
  return addDevice(machine, type, assignments(props, form), {
    id: id === undefined ? undefined : textArgument('id', id),
    bus: bus === undefined ? undefined : textArgument('bus', bus),
  });
}

/** Removes the device that has this id, or is at this path. */
export function deviceDel(machine: Machine, id: string): void {
  const peripheral = requirePath(systemOf(machine), '/machine/peripheral', undefined);
  const object = resolveFrom(peripheral.object, id);
  const device = tryCast(object, Device);
  if (device) return removeDevice(device);
  throw new QomError(
    'bad-cast',
    `${show(id)} is a '${typeInfo(object).name}', not a device. Give a device's id or path.`,
  );
}

/** Adds an object. Arguments other than `qom-type` and `id` set its properties. */
export function objectAdd(system: System, args: Arguments, form: Form): object {
  const { 'qom-type': type, id, ...props } = args;
  return addObject(system, textArgument('qom-type', type), assignments(props, form), {
    id: textArgument('id', id),
  });
}

export function qomList(system: System, path: string): PropertyDescription[] {
  return listProperties(requirePath(system, path, undefined).object);
}

/** A property's value, ready for `printJson`. Links and children read as paths. */
export function qomGet(system: System, path: string, name: string): unknown {
  return readProperty(ownerAt(system, path), name);
}

export function qomSet(
  system: System,
  path: string,
  name: string,
  value: unknown,
  form: Form = 'json',
): void {
  writeProperty(ownerAt(system, path), name, value, form);
}

function readProperty(owner: ObjectState, name: string): unknown {
  const property = requireProperty(owner, name);
  return property.kind ? toJson(property.kind, property.get(owner)) : property.print(owner);
}

/** Reads a property for a listing. A value that cannot be read or printed is undefined. */
export function tryReadProperty(owner: ObjectState, name: string): unknown {
  try {
    const value = readProperty(owner, name);
    printJson(value);
    return value;
  } catch {
    return undefined;
  }
}

/** Lists a concrete device type's properties, with each default as `qomGet` would return it. */
export function listDeviceProperties(type: string): InspectedProperty[] {
  checkDeviceType(type);
  if (typeInfo(type).abstract) {
    throw new QomError('abstract-type', `Device type '${type}' is abstract. Name a subtype.`);
  }
  return withScratchObject(type, (scratch) =>
    listProperties(scratch.object)
      .filter(({ name }) => !COMMON_TO_DEVICES.includes(name))
      .map((described) => {
        const found = defaultOf(scratch, described);
        if (found.default === undefined) return described;
        return { ...described, ...found, default: tryReadProperty(scratch, described.name) };
      }),
  );
}

function checkDeviceType(type: string): void {
  if (isA(classOf(type), Device)) return;
  throw new QomError(
    'bad-cast',
    `'${type}' is not a type of device. 'device_add help' lists them.`,
  );
}

/** Finds the object at a path. QMP's clients expect an ambiguous path to count as not found. */
function ownerAt(system: System, path: string): ObjectState {
  try {
    return requirePath(system, path, undefined);
  } catch (error) {
    if (!(error instanceof QomError) || error.code !== 'ambiguous-path') throw error;
    throw new QomError('path-not-found', error.message, { cause: error });
  }
}

function writeProperty(owner: ObjectState, name: string, value: unknown, form: Form): void {
  const property = requireProperty(owner, name);
  const { kind } = property;
  if (form === 'text') {
    if (typeof value === 'string') return property.parse(owner, value);
    // QMP's `device_add` treats a number or boolean as text too, as QEMU's does.
    const isScalar = value !== null && !Array.isArray(value) && !isJsonObject(value);
    if (isScalar && kind && isBuiltInKind(originalKind(kind))) {
      const text = typeof value === 'boolean' ? (value ? 'on' : 'off') : printJson(value);
      return property.parse(owner, text);
    }
  }
  let converted = value;
  try {
    if (kind) converted = fromJson(kind, value);
    else if (typeof value !== 'string') throw new TypeError(`expected a path, not ${show(value)}`);
  } catch (cause) {
    // For a read-only property, go on: `set` below throws the more useful error.
    if (property.writable) {
      const label = `${propertyLabel(owner, name)} is of type ${property.typeName}`;
      throw new QomError('invalid-value', `${label}: ${messageOf(cause)}.`, { cause });
    }
  }
  property.set(owner, converted);
}

/** Wraps each value, so that it is converted once the new object, and so its kind, is known. */
function assignments(props: Arguments, form: Form): Record<string, Assignment> {
  return Object.fromEntries(
    Object.entries(props).map(([name, value]) => [
      name,
      new Assignment((owner) => writeProperty(owner, name, value, form)),
    ]),
  );
}

function textArgument(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  const problem = value === undefined ? 'is missing' : `must be a string, not ${show(value)}`;
  throw new QomError('invalid-argument', `Parameter '${name}' ${problem}.`);
}
