// Levels are written straight to the wires, so no listener or device sees an edge.

import { show } from '../../../base/arguments';
import { Irq } from '../../../hardware/lines/irq';
import { inverses, Line, TARGETS } from '../../../hardware/lines/line';
import { OutputProperty } from '../../../hardware/lines/output-property';
import { WIRE } from '../../../hardware/lines/wire';
import type { ObjectState } from '../../../object/core/state';
import type { Data } from '../../core/data';
import type { ObjectPart, ValueKind } from '../../core/parts';
import { Reader } from '../../core/reader';

function restoreLevel(line: Line | Irq, level: boolean): void {
  line[WIRE].level = level;
  line[WIRE].restored = { level };
  if (line instanceof Irq) return;
  // Nothing else may hold the line that `invert` made.
  for (const target of line[TARGETS].keys()) {
    const inverse = typeof target === 'function' && inverses.get(target);
    if (inverse) restoreLevel(inverse, !level);
  }
}

export const lineKind: ValueKind<Line> = {
  name: 'line',
  matches: (value) => value instanceof Line,
  save: ({ level }) => ({ level }),
  prepare(line, data, loading) {
    const level = new Reader(data, 'a line', loading).boolean('level');
    return () => restoreLevel(line, level);
  },
};

/** An object's outputs by name, whether or not a field holds them. An input's own name is ''. */
function linesByName({ object, extras }: ObjectState): Map<Data, Line | Irq> {
  const lines = new Map<Data, Line | Irq>();
  if (object instanceof Irq) lines.set('', object);
  for (const property of extras?.properties?.values() ?? []) {
    if (property instanceof OutputProperty) lines.set(property.name, property.line);
  }
  return lines;
}

export const levelsPart: ObjectPart = {
  name: 'levels',
  save(state) {
    const high = [...linesByName(state)].filter(([, { level }]) => level).map(([name]) => name);
    return high.length > 0 ? { high } : undefined;
  },
  prepare(state, data, loading) {
    const lines = linesByName(state);
    const high = new Set(
      data === undefined ? [] : new Reader(data, 'a line', loading).list('high'),
    );
    for (const name of high) {
      if (!lines.has(name)) loading.refuse(`has no line ${show(name)}, which the snapshot raises`);
    }
    if (lines.size === 0) return undefined;
    return () => lines.forEach((line, name) => restoreLevel(line, high.has(name)));
  },
};
