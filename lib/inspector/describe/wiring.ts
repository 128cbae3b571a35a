import { devicesOn, systemBusOf } from '../../device/buses';
import { Bus } from '../../device/device';
import { Clock, clockNodeOf } from '../../hardware/clocks/clock';
import type { ClockNode } from '../../hardware/clocks/propagation';
import { inverses, TARGETS, type Line } from '../../hardware/lines/line';
import { OutputProperty } from '../../hardware/lines/output-property';
import { MemoryRegion } from '../../hardware/memory/region/memory-region';
import { stateOf, type ObjectState, type Property } from '../../object/core/state';
import type { Connection, Terminal } from '../model';
import { propertiesOf, type ObjectIds } from './objects';

/** Lists every link, bus, line and clock that leads from one object to another. */
export function describeWiring(states: readonly ObjectState[], ids: ObjectIds): Connection[] {
  const terminal = (state: ObjectState, port = ''): Terminal =>
    ids.has(state) ? { object: ids.get(state), port } : { port: state.label() };

  /** An input or a device's clock is a QOM object itself, but is drawn as a port of its parent. */
  const portOf = (state: ObjectState): Terminal =>
    ids.has(state.parent) ? terminal(state.parent!, state.name) : terminal(state);

  const clockEnd = ({ state, port }: ClockNode): Terminal =>
    port ? portOf(state) : terminal(state);

  function fromLine(from: Terminal, line: Line, inverted = false): Connection[] {
    return [...line[TARGETS].keys()].flatMap((target): Connection[] => {
      const isFunction = typeof target === 'function';
      const inverse = isFunction && inverses.get(target);
      if (inverse) return fromLine(from, inverse, !inverted);
      const to = isFunction ? { port: 'a function' } : portOf(stateOf(target));
      return [{ kind: 'irq', from, to, level: line.level, inverted }];
    });
  }

  function fromProperty(state: ObjectState, property: Property): Connection[] {
    const from = terminal(state, property.name);
    if (property instanceof OutputProperty) return fromLine(from, property.line);
    if (property.role !== 'link' || isBookkeeping(state, property)) return [];
    const target = targetOf(state, property);
    return target ? [{ kind: 'link', from, to: terminal(target) }] : [];
  }

  function fromBus(bus: Bus): Connection[] {
    const state = stateOf(bus);
    const kind = bus === systemBusOf(state.system) ? 'sysbus' : 'bus';
    const connections = devicesOn(bus)
      .reverse()
      .map((device): Connection => ({
        kind,
        from: terminal(state),
        to: terminal(stateOf(device)),
      }));
    if (kind === 'sysbus' || !state.parent) return connections;
    return [{ kind, from: terminal(state.parent), to: terminal(state) }, ...connections];
  }

  function fromClock(clock: Clock): Connection[] {
    const node = clockNodeOf(clock);
    if (!node.source) return [];
    return [{ kind: 'clock', from: clockEnd(node.source), to: clockEnd(node), hz: clock.hz }];
  }

  return states.flatMap((state) => [
    ...propertiesOf(state).flatMap((property) => fromProperty(state, property)),
    ...(state.object instanceof Bus ? fromBus(state.object) : []),
    ...(state.object instanceof Clock ? fromClock(state.object) : []),
  ]);
}

/** Whether a link is one of the library's own, which only repeat a bus or the memory map. */
function isBookkeeping({ object }: ObjectState, { name }: Property): boolean {
  if (object instanceof Bus) return /^child\[\d+\]$/.test(name);
  return name === (object instanceof MemoryRegion ? 'container' : 'parent_bus');
}

function targetOf(owner: ObjectState, link: Property): ObjectState | undefined {
  try {
    return link.resolve?.(owner);
  } catch {
    // The object's list of properties shows the error.
    return undefined;
  }
}
