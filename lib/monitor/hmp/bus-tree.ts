import { messageOf } from '../../base/error';
import { busesOf, busOf, devicesOn, systemBusOf } from '../../device/buses';
import { Bus, Device } from '../../device/device';
import { busRecordOf } from '../../device/records';
import { idOf } from '../../device/system-devices';
import { listClocks } from '../../hardware/clocks/declared-clocks';
import { hex64 } from '../../hardware/common/integers';
import { listGpios } from '../../hardware/lines/find-gpio';
import { mmioRegionsOf } from '../../hardware/memory/map/mmio';
import { chardevPropertiesOf } from '../../hardware/serial/declared-ports';
import { stateOf, walkTree, type ObjectState, type Property } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { typeInfo } from '../../type/queries/describe';

const UNMAPPED = 2n ** 64n - 1n;
const FREQUENCY_UNITS = ['Hz', 'KHz', 'MHz', 'GHz', 'THz'];
const SIZE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** The lines of `info qtree`: the system bus and all under it, then any bus outside that tree. */
export function formatBusTree(system: System): string[] {
  const systemBus = systemBusOf(system);
  const roots = new Set([systemBus]);
  walkTree(stateOf(system.root), ({ object, parent }) => {
    const isNested = parent?.object instanceof Device && busOf(parent.object) !== undefined;
    if (object instanceof Bus && !isNested) roots.add(object);
  });
  return [...roots].flatMap(formatBus);
}

function formatBus(bus: Bus): string[] {
  return indentUnder(`bus: ${busRecordOf(bus).name}`, [
    `type ${typeInfo(bus).name}`,
    ...devicesOn(bus).flatMap(formatDevice),
  ]);
}

function formatDevice(device: Device): string[] {
  const state = stateOf(device);
  const chardevs = chardevPropertiesOf(state.type);
  return indentUnder(`dev: ${state.type.name}, id "${idOf(state) ?? ''}"`, [
    ...listGpios(device).map(
      ({ direction, name = '', lines }) => `gpio-${direction} "${name}" ${lines.length}`,
    ),
    ...listClocks(device).map(
      ({ direction, name, clock }) =>
        `clock-${direction} "${name}" freq_hz=${scaled(clock.hz, 1000, FREQUENCY_UNITS)}`,
    ),
    ...[...state.classState.properties.values()]
      // As in QEMU, list only settings. A getter reports state, and may have side effects.
      .filter(({ name, kind, isComputed }) => kind && (!isComputed || chardevs.includes(name)))
      .map((property) => `${property.name} = ${formatValue(state, property)}`),
    ...mmioRegionsOf(device).map(
      ({ address = UNMAPPED, size }) => `mmio ${hex64(address)}/${hex64(size)}`,
    ),
    ...busesOf(device).flatMap(formatBus),
  ]);
}

function indentUnder(heading: string, lines: readonly string[]): string[] {
  return [heading, ...lines.map((line) => `  ${line}`)];
}

function formatValue(owner: ObjectState, property: Property): string {
  try {
    const value = property.get(owner);
    if (typeof value === 'boolean' || property.typeName === 'number') return String(value);
    if (typeof value === 'number' && property.typeName === 'size') {
      return `${value} (${scaled(value, 1024, SIZE_UNITS)})`;
    }
    if (typeof value === 'bigint' || Number.isInteger(value)) {
      const integer = BigInt(value as number | bigint);
      return `${integer} (0x${BigInt.asUintN(64, integer).toString(16)})`;
    }
    return JSON.stringify(property.print(owner));
  } catch (error) {
    // One value that cannot be printed should not hide the rest of the machine.
    return `<${messageOf(error)}>`;
  }
}

/** Three significant digits, in the largest unit that keeps them below 1000. */
function scaled(value: number, step: number, units: readonly string[]): string {
  let unit = 0;
  for (; value >= 1000 && unit < units.length - 1; unit++) value /= step;
  return `${Number(value.toPrecision(3))} ${units[unit]}`;
}
