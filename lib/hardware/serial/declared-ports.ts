import { checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { ObjectState } from '../../object/core/state';
import { checkDeclarations, declareProperty } from '../../type/core/declarations';
import { addExtension } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import type { ValueInfo } from '../../type/core/type-info';
import { CHANNEL } from './channel';
import { BINDING, SerialPort, type PortBinding } from './serial-port';

/** A field that holds a `SerialPort`: what `@serial` declares. */
export interface SerialInfo {
  readonly member: string;
  /** The property that names its back end. The default is `chardev`. */
  readonly name?: string | undefined;
}

declare module '../../type/core/type-info' {
  interface TypeInfo {
    readonly serial?: readonly SerialInfo[];
  }
}

const DEFAULT_NAME = 'chardev';

/** Types whose chardev properties have been added. `check` runs again if a definition failed. */
const hasProperties = new WeakSet<Type>();

addExtension<ObjectState>({
  key: 'serial',
  check(type) {
    if (!type.lineage.some(({ name }) => name === 'device')) {
      throw new QomError(
        'bad-parent',
        `Type '${type.name}' has a serial port, which connects at realize. Have it extend Device.`,
      );
    }
    if (hasProperties.has(type)) return;
    const added = type.info.serial!.map((port) =>
      declareProperty(idProperty(type, port), type.name),
    );
    type.declarations = [...type.declarations, ...added];
    hasProperties.add(type);
    checkDeclarations(type);
  },
  prepare(type) {
    const ports = type.lineage.flatMap(({ info }) => info.serial ?? []);
    return {
      constructed(owner): void {
        for (const port of ports) claimPort(owner, port);
      },
      realizing({ object }): void {
        for (const { member } of ports) bindingOf(object, member).attach();
      },
      entering({ object }): void {
        for (const { member } of ports) {
          const { chardev } = bindingOf(object, member);
          if (chardev) chardev[CHANNEL].deviceWaits = false;
        }
      },
    };
  },
});

/** The names of the properties that choose a type's back ends. */
export function chardevPropertiesOf(type: Type): string[] {
  return type.lineage
    .flatMap(({ info }) => info.serial ?? [])
    .map(({ name = DEFAULT_NAME }) => name);
}

/** The property that holds the id of a port's back end. */
function idProperty(type: Type, port: SerialInfo): ValueInfo {
  const label = `A serial port of type '${type.name}'`;
  checkOptions(port, ['member', 'name'], label);
  const { member, name = DEFAULT_NAME } = port;
  if (typeof member !== 'string') {
    throw new QomError('invalid-argument', `${label} needs its member.`);
  }
  return {
    name,
    kind: 'str',
    description: 'The id of its character back end',
    get: (object) => bindingOf(object, member).id,
    set: (object, id: string) => bindingOf(object, member).choose(id),
  };
}

function claimPort(owner: ObjectState, { member, name = DEFAULT_NAME }: SerialInfo): void {
  const binding = bindingOf(owner.object, member);
  if (binding.owner) {
    throw new QomError(
      'in-use',
      `${owner.type.className}.${member} holds a port of ${binding.owner.label()}. Give each field its ` +
        'own new SerialPort(), and one @serial.',
    );
  }
  binding.owner = owner;
  binding.name = name;
  // This lets create() take the id under the field's name, which is the name that types know.
  owner.classState.namesByMember.set(member, name);
}

function bindingOf(object: object, member: string): PortBinding {
  const port: unknown = Reflect.get(object, member);
  if (port instanceof SerialPort) return port[BINDING];
  throw new QomError(
    'wrong-type',
    `${object.constructor.name}.${member} must be a SerialPort, not ${show(port)}. Write ` +
      `readonly ${member} = new SerialPort({ … }).`,
  );
}
