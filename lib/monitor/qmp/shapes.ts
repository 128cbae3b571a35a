// The shapes of the JSON in requests and replies, from which schema.ts builds the schema.

import { enumOf } from '../../type/kinds/compound';
import type { Kind } from '../../type/kinds/kind';
import { anyJson } from '../json/value';

/** A value of a kind, an object, or an array, which is written as its item's shape in brackets. */
export type Shape = Kind | ObjectShape | [item: Shape];

export interface ObjectShape {
  readonly needed?: Readonly<Record<string, Shape>>;
  readonly optional?: Readonly<Record<string, Shape>>;
}

/** The reply of a command that only acts. Clients tell such commands from queries by it. */
export const EMPTY: ObjectShape = {};

export const STATUS: Shape = {
  needed: {
    running: 'bool',
    singlestep: 'bool',
    status: enumOf('RunState', [
      'prelaunch',
      'running',
      'paused',
      'shutdown',
      'postmigrate',
      'debug',
    ]),
  },
};

export const VERSION: Shape = {
  needed: { qemu: { needed: { major: 'int', minor: 'int', micro: 'int' } }, package: 'str' },
};

export const MACHINE: Shape = {
  needed: {
    name: 'str',
    'cpu-max': 'int',
    'hotpluggable-cpus': 'bool',
    'numa-mem-supported': 'bool',
    deprecated: 'bool',
  },
};

export const TYPE: Shape = {
  needed: { name: 'str' },
  optional: { abstract: 'bool', parent: 'str' },
};

export const PROPERTY: Shape = {
  needed: { name: 'str', type: 'str' },
  optional: { description: 'str', 'default-value': anyJson },
};

export const PROPERTY_VALUES: Shape = {
  needed: { properties: [{ needed: { name: 'str', type: 'str' }, optional: { value: anyJson } }] },
};

const BIT_FIELD: Shape = {
  needed: { name: 'str', highest: 'int', lowest: 'int', value: 'uint64' },
  optional: { 'value-name': 'str' },
};

export const REGISTER: Shape = {
  needed: { name: 'str', offset: 'int', bits: 'int', fields: [BIT_FIELD] },
  optional: { value: 'uint64', error: 'str' },
};

export const SCHEMA_INFO: Shape = {
  needed: {
    name: 'str',
    'meta-type': enumOf('MetaType', ['builtin', 'enum', 'array', 'object', 'command', 'event']),
  },
  optional: {
    'json-type': 'str',
    values: ['str'],
    'element-type': 'str',
    members: [{ needed: { name: 'str' }, optional: { type: 'str', default: anyJson } }],
    'arg-type': 'str',
    'ret-type': 'str',
  },
};
