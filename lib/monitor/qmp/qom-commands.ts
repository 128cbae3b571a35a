import { requirePath } from '../../object/paths/find-path';
import type { InspectedProperty } from '../../object/create/specimen';
import { propertyNames, requireProperty } from '../../object/core/find-property';
import { QomObject } from '../../object/core/qom-object';
import type { ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { removeObject } from '../../object/create/user-objects';
import { classOf, isA } from '../../type/queries/casts';
import { listOf } from '../../type/kinds/compound';
import { listTypes } from '../../type/queries/describe';
import { QomError } from '../../base/error';
import { findType, unknownType } from '../../type/registry/lookup';
import {
  deviceAdd,
  deviceDel,
  listDeviceProperties,
  listTypeProperties,
  objectAdd,
  qomGet,
  qomList,
  qomSet,
  tryReadProperty,
} from '../control/operations';
import { anyJson, handlerOf, QmpRefusal } from './handler';
import type { Handler } from './handler';

/** A short request can name one large object many times over. */
const MAX_LISTED_VALUES = 2 ** 18;

/** The commands that look at, and change, types and objects. */
export const qomCommands: Readonly<Record<string, Handler>> = {
  'qom-list': handlerOf({
    args: { path: 'str' },
    run: ({ path }, { system }) => qomList(system, path).map(({ name, type }) => ({ name, type })),
  }),
  'qom-list-get': handlerOf({
    args: { paths: listOf('str') },
    run: ({ paths }, { system }) => listValues(system, paths),
  }),
  'qom-get': handlerOf({
    args: { path: 'str', property: 'str' },
    run: ({ path, property }, { system }) => qomGet(system, path, property),
  }),
  'qom-set': handlerOf({
    args: { path: 'str', property: 'str', value: anyJson },
    run: ({ path, property, value }, { system }) => qomSet(system, path, property, value),
  }),
  'qom-list-types': handlerOf({
    optionalArgs: { implements: 'str', abstract: 'bool' },
    run(filter) {
      if (filter.implements !== undefined && !findType(filter.implements)) return [];
      return listTypes(filter).map(({ name, parent, abstract }) => ({
        name,
        parent,
        abstract: abstract || undefined,
      }));
    },
  }),
  'qom-list-properties': handlerOf({
    args: { typename: 'str' },
    run({ typename }) {
      requireType(typename);
      if (!isA(classOf(typename), QomObject)) {
        throw new QmpRefusal(
          'GenericError',
          `'${typename}' is an interface, and has no properties.`,
        );
      }
      return listTypeProperties(typename).map(describe);
    },
  }),
  'device-list-properties': handlerOf({
    args: { typename: 'str' },
    run({ typename }) {
      requireType(typename);
      return listDeviceProperties(typename).map((property) => ({
        ...describe(property),
        // As in QEMU, whose strings have no defaults.
        'default-value': property.type === 'str' ? undefined : property.default,
      }));
    },
  }),
  'object-add': (args, { system }) => void objectAdd(system, args, 'json'),
  'object-del': handlerOf({
    args: { id: 'str' },
    run({ id }, { system }) {
      try {
        removeObject(system, id);
      } catch (error) {
        const isMissing = error instanceof QomError && error.code === 'path-not-found';
        throw isMissing ? new QmpRefusal('GenericError', error.message) : error;
      }
    },
  }),
  device_add: (args, { machine }) => void deviceAdd(machine, args, 'text'),
  device_del: handlerOf({
    args: { id: 'str' },
    run: ({ id }, { machine }) => deviceDel(machine, id),
  }),
};

function requireType(name: string): void {
  if (!findType(name)) throw new QmpRefusal('DeviceNotFound', unknownType(name).message);
}

function describe({ name, type, description }: InspectedProperty): object {
  return { name, type, description };
}

function listValues(system: System, paths: readonly string[]): object[] {
  let count = 0;
  return paths.map((path) => {
    const owner = requirePath(system, path, undefined);
    const names = propertyNames(owner);
    count += names.length;
    if (count > MAX_LISTED_VALUES) {
      const message = `The reply exceeds the limit of ${MAX_LISTED_VALUES} properties.`;
      throw new QmpRefusal('GenericError', `${message} Ask for fewer paths at once.`);
    }
    return { properties: names.map((name) => describeValue(owner, name)) };
  });
}

function describeValue(owner: ObjectState, name: string): object {
  return { name, type: requireProperty(owner, name).typeName, value: tryReadProperty(owner, name) };
}
