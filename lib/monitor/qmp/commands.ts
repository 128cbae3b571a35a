import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { propertyNames, requireProperty } from '../../object/core/find-property';
import { QomObject } from '../../object/core/qom-object';
import type { ObjectState } from '../../object/core/state';
import { inspectType, type InspectedProperty } from '../../object/create/scratch-object';
import { removeObject } from '../../object/create/user-objects';
import { requirePath } from '../../object/paths/find-path';
import type { System } from '../../object/system/system';
import { listOf } from '../../type/kinds/compound';
import type { Kind } from '../../type/kinds/kind';
import { classOf, isA } from '../../type/queries/casts';
import { listTypes } from '../../type/queries/describe';
import { findType, unknownType } from '../../type/registry/lookup';
import { listEvents } from '../control/declared-events';
import { readRegisters } from '../control/device-registers';
import {
  deviceAdd,
  deviceDel,
  listDeviceProperties,
  machineName,
  objectAdd,
  qomGet,
  qomList,
  qomSet,
  tryReadProperty,
} from '../control/operations';
import { runStateOf } from '../control/run-state';
import { runHmp } from '../hmp/run-line';
import { anyJson } from '../json/value';
import { handlerOf, QmpError } from './handler';
import type { Handler, NoKinds, QmpCommand } from './handler';
import { MIGRATION_COMMANDS } from './migration-commands';
import { describeSchema } from './schema';
import * as shapes from './shapes';

/** A client's first command. It changes the connection's state, which is left to server.ts. */
export const NEGOTIATE = 'qmp_capabilities';
/** Limits `qom-list-get`, since a short request can name one large object many times over. */
const MAX_LISTED_VALUES = 2 ** 18;

/** Clients adapt to the version in `qemu`, so it is the release whose replies ours follow. */
export function describeVersion(): object {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A bundler inlines this file.
  const { version } = require('typeqom/package.json') as { version: string };
  return { qemu: { micro: 0, minor: 2, major: 7 }, package: `TypeQOM ${version}` };
}

/**
 * To add a built-in command, add an entry here. `args` and `optionalArgs` give the kind of each
 * argument. What `run` returns is the reply, whose shape comes second unless it is empty.
 * `object-add` and `device_add` check their own arguments, since most are the new object's properties.
 */
const BUILT_IN_COMMANDS: Readonly<Record<string, Handler>> = {
  [NEGOTIATE]: handlerOf({
    optionalArgs: { enable: listOf('str') },
    run({ enable }) {
      if (enable?.length) throw new QmpError(`Capability ${show(enable[0])} is not on offer.`);
    },
  }),
  stop: handlerOf({ run: (_, emulator) => emulator.stop() }),
  cont: handlerOf({ run: (_, emulator) => emulator.resume() }),
  system_reset: handlerOf({ run: (_, emulator) => emulator.reset() }),
  quit: handlerOf({ run: (_, emulator) => emulator.quit() }),
  'query-status': handlerOf(
    {
      run: (_, vm) => ({
        status: runStateOf(vm),
        singlestep: false,
        running: vm.status === 'running',
      }),
    },
    shapes.STATUS,
  ),
  'query-version': handlerOf({ run: describeVersion }, shapes.VERSION),
  'query-name': handlerOf({ run: (_, { name }) => ({ name }) }, { optional: { name: 'str' } }),
  'query-commands': handlerOf(
    {
      run: () => [...qmpCommands.keys()].map((name) => ({ name })),
    },
    [{ needed: { name: 'str' } }],
  ),
  'query-qmp-schema': handlerOf(
    { run: (_, { system }) => describeSchema(qmpCommands, listEvents(system)) },
    [shapes.SCHEMA_INFO],
  ),
  'query-machines': handlerOf(
    {
      run: () =>
        listTypes({ implements: 'machine' }).map(({ name }) => ({
          name: machineName(name),
          'cpu-max': 1,
          'hotpluggable-cpus': false,
          'numa-mem-supported': false,
          deprecated: false,
        })),
    },
    [shapes.MACHINE],
  ),
  'query-device-registers': handlerOf(
    { args: { path: 'str' }, run: ({ path }, { system }) => readRegisters(system, path) },
    [shapes.REGISTER],
  ),
  'human-monitor-command': handlerOf(
    {
      args: { 'command-line': 'str' },
      optionalArgs: { 'cpu-index': 'int' },
      run(args, emulator) {
        if (args['cpu-index']) throw new QmpError("Parameter 'cpu-index' must be 0.");
        return runHmp(emulator, args['command-line']);
      },
    },
    'str',
  ),

  'qom-list': handlerOf(
    {
      args: { path: 'str' },
      run: ({ path }, { system }) =>
        qomList(system, path).map(({ name, type }) => ({ name, type })),
    },
    [shapes.PROPERTY],
  ),
  'qom-list-get': handlerOf(
    {
      args: { paths: listOf('str') },
      run: ({ paths }, { system }) => listValues(system, paths),
    },
    [shapes.PROPERTY_VALUES],
  ),
  'qom-get': handlerOf(
    {
      args: { path: 'str', property: 'str' },
      run: ({ path, property }, { system }) => qomGet(system, path, property),
    },
    anyJson,
  ),
  'qom-set': handlerOf({
    args: { path: 'str', property: 'str', value: anyJson },
    run: ({ path, property, value }, { system }) => qomSet(system, path, property, value),
  }),
  'qom-list-types': handlerOf(
    {
      optionalArgs: { implements: 'str', abstract: 'bool' },
      run(filter) {
        if (filter.implements !== undefined && !findType(filter.implements)) return [];
        return listTypes(filter).map(({ name, parent, abstract }) => ({
          name,
          parent,
          abstract: abstract || undefined,
        }));
      },
    },
    [shapes.TYPE],
  ),
  'qom-list-properties': handlerOf(
    {
      args: { typename: 'str' },
      run({ typename }) {
        requireType(typename);
        if (!isA(classOf(typename), QomObject)) {
          throw new QmpError(`'${typename}' is an interface, and has no properties.`);
        }
        return inspectType(typename).properties.map(describeProperty);
      },
    },
    [shapes.PROPERTY],
  ),
  'device-list-properties': handlerOf(
    {
      args: { typename: 'str' },
      run({ typename }) {
        requireType(typename);
        return listDeviceProperties(typename).map((property) => ({
          ...describeProperty(property),
          // QEMU reports no default for a string property.
          'default-value': property.type === 'str' ? undefined : property.default,
        }));
      },
    },
    [shapes.PROPERTY],
  ),
  'object-add': {
    takes: { needed: { 'qom-type': 'str', id: 'str' } },
    returns: shapes.EMPTY,
    run: (args, { system }) => void objectAdd(system, args, 'json'),
  },
  'object-del': handlerOf({
    args: { id: 'str' },
    run({ id }, { system }) {
      try {
        removeObject(system, id);
      } catch (error) {
        // QEMU reports a missing object as a GenericError here, not as DeviceNotFound.
        const isMissing = error instanceof QomError && error.code === 'path-not-found';
        throw isMissing ? new QmpError(error.message) : error;
      }
    },
  }),
  device_add: {
    takes: { needed: { driver: 'str' }, optional: { bus: 'str', id: 'str' } },
    returns: shapes.EMPTY,
    run: (args, { machine }) => void deviceAdd(machine, args, 'text'),
  },
  device_del: handlerOf({
    args: { id: 'str' },
    run: ({ id }, { machine }) => deviceDel(machine, id),
  }),
  ...MIGRATION_COMMANDS,
};

/** The first release had no such commands, so a program may already use these names. Its own then win. */
const REPLACEABLE = ['query-device-registers', ...Object.keys(MIGRATION_COMMANDS)];

/** The built-in commands, and those from `addQmpCommand`. */
export const qmpCommands: Map<string, Handler> = new Map(Object.entries(BUILT_IN_COMMANDS));

/**
 * Adds a command to every QMP monitor in the process. Returns a function that removes it.
 * QEMU: `qmp_register_command`.
 *
 * ```ts
 * addQmpCommand('x-advance', {
 *   args: { ns: 'int' },
 *   run: ({ ns }, { system }) => advanceTime(system, ns),
 * });
 * ```
 */
export function addQmpCommand<
  const Needed extends Readonly<Record<string, Kind>> = NoKinds,
  const Optional extends Readonly<Record<string, Kind>> = NoKinds,
>(name: string, command: QmpCommand<Needed, Optional>): () => void {
  if (typeof name !== 'string' || !/^[A-Za-z_][\w.-]*$/.test(name)) {
    throw new QomError(
      'invalid-name',
      `${show(name)} cannot name a command. Start with a letter or '_', then use letters, ` +
        "digits, '-', '_' or '.'.",
    );
  }
  const builtIn = REPLACEABLE.includes(name) ? BUILT_IN_COMMANDS[name] : undefined;
  if (qmpCommands.get(name) !== builtIn) {
    throw new QomError('duplicate-command', `QMP has a command '${name}' already. Rename yours.`);
  }
  const handler = handlerOf(command, anyJson);
  qmpCommands.set(name, handler);
  return () => {
    if (qmpCommands.get(name) !== handler) return;
    if (builtIn) qmpCommands.set(name, builtIn);
    else qmpCommands.delete(name);
  };
}

function requireType(name: string): void {
  if (!findType(name)) throw new QmpError(unknownType(name).message, 'DeviceNotFound');
}

function describeProperty({ name, type, description }: InspectedProperty): object {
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
      throw new QmpError(`${message} Ask for fewer paths at once.`);
    }
    return { properties: names.map((name) => describeValue(owner, name)) };
  });
}

function describeValue(owner: ObjectState, name: string): object {
  return { name, type: requireProperty(owner, name).typeName, value: tryReadProperty(owner, name) };
}
