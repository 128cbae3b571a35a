import { QomError } from '../../base/error';
import { busTypeOf } from '../../device/bus-membership';
import { Device } from '../../device/device';
import { isUserCreatable } from '../../hardware/machine/add-device';
import { Machine } from '../../hardware/machine/machine';
import { inspectType, type InspectedProperty } from '../../object/create/scratch-object';
import { UserCreatable } from '../../object/create/user-creatable';
import { classOf } from '../../type/queries/casts';
import { listTypes, type TypeDescription } from '../../type/queries/describe';
import { readyType } from '../../type/registry/class-init';
import { printJson } from '../json/printer';
import { listDeviceProperties, machineName } from './operations';

/** The types that `-device` can add to at least one type of machine. */
export function listDeviceTypes(): TypeDescription[] {
  const pluggable = listTypes({ implements: Machine }).flatMap(
    ({ name }) => classOf(readyType(name).class!, Machine).pluggableSysBusTypes,
  );
  return listTypes({ implements: Device }).filter(({ name }) =>
    isUserCreatable(readyType(name), pluggable),
  );
}

/** The types that `-object` takes. */
export function listObjectTypes(): TypeDescription[] {
  return listTypes({ implements: UserCreatable });
}

/** The lines of `-device help`, or of `-device TYPE,help`. The caller escapes them. */
export function formatDeviceHelp(type?: string): string[] {
  if (type !== undefined) return formatOptions(type, listDeviceProperties(type));
  const lines = listDeviceTypes().map(({ name, description }) => {
    const bus = busTypeOf(readyType(name))?.name;
    return [`name "${name}"`, bus && `bus ${bus}`, description && `desc "${description}"`]
      .filter(Boolean)
      .join(', ');
  });
  return ['Uncategorized devices:', ...lines];
}

/** The lines of `-object help`, or of `-object TYPE,help`. */
export function formatObjectHelp(type?: string): string[] {
  if (type === undefined) {
    return ['List of user creatable objects:', ...listObjectTypes().map(({ name }) => `  ${name}`)];
  }
  if (!readyType(type).conformsTo(readyType(UserCreatable))) {
    throw new QomError(
      'not-user-creatable',
      `A '${type}' is not a user creatable object. Ask for help without a type to list them.`,
    );
  }
  return formatOptions(type, listSettable(type));
}

/** The lines of `-machine help`, or of `-machine TYPE,help`. `type` ends in `-machine`. */
export function formatMachineHelp(type?: string): string[] {
  if (type !== undefined) return formatOptions(type, listSettable(type));
  const lines = listTypes({ implements: Machine }).map(({ name, description = '' }) =>
    `${machineName(name).padEnd(20)} ${description}`.trimEnd(),
  );
  return ['Supported machines are:', ...lines.sort()];
}

/** The properties that a user may give to a new object. */
export function listSettable(type: string): InspectedProperty[] {
  return inspectType(type).properties.filter(
    ({ name, writable }) => writable && name !== 'realized',
  );
}

function formatOptions(type: string, properties: readonly InspectedProperty[]): string[] {
  if (properties.length === 0) return [`There are no options for ${type}.`];
  return [`${type} options:`, ...properties.map(formatOption).sort()];
}

function formatOption(property: InspectedProperty): string {
  const { name, type, description = '', default: value, defaultText } = property;
  const option = `  ${name}=<${type}>`;
  if (!description && defaultText === undefined) return option;
  const described = `${option.padEnd(24)} - ${description}`;
  if (defaultText === undefined) return described;
  const isScalar = ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
  return `${described} (default: ${printJson(isScalar ? value : defaultText)})`;
}
