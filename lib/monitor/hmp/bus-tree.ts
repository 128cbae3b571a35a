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
import { humanText, scaled } from '../../object/properties/human-text';
import type { System } from '../../object/system/system';
import { originalKind } from '../../type/kinds/kind';
import { typeInfo } from '../../type/queries/describe';

const UNMAPPED = 2n ** 64n - 1n;
const FREQUENCY_UNITS = ['Hz', 'KHz', 'MHz', 'GHz', 'THz'];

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
    // A list shows here as the text that would set it.
    const isList = 'item' in originalKind(property.kind!);
    return isList ? JSON.stringify(property.print(owner)) : humanText(owner, property);
  } catch (error) {
    // One value that cannot be printed should not hide the rest of the machine.
    return `<${messageOf(error)}>`;
  }
}
