// A global property sets one property on every new object of a type, as QEMU's `-global` does. Compat
// properties are the same, but come from the machine or the accelerator, and are applied first.
import { checkOptions, checkText, show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { checkPropertyName } from '../../base/names';
import { checkTarget } from '../../type/core/declarations';
import type { TypeRef } from '../../type/core/type-info';
import { nameOfRef, registry } from '../../type/registry/lookup';
import { hasProperty, requireProperty } from '../core/find-property';
import { checkSystem, systemSlot } from '../core/slots';
import type { ObjectState } from '../core/state';
import type { System } from './system';
import { warn } from './trace';

/** A default for one property of every new object of a type. QEMU: `GlobalProperty`. */
export interface GlobalProperty {
  readonly type: TypeRef;
  readonly property: string;
  /** The value as text, in the syntax of `parseProperty`. */
  readonly value: string;
  /** Whether to skip objects that lack the property, which is otherwise an error. */
  readonly optional?: boolean;
}

/** Where an entry comes from. Entries are applied in this order, so a later source wins. */
const SOURCES = ['accelerator compat', 'machine compat', 'global'] as const;

export interface GlobalEntry extends GlobalProperty {
  readonly type: string;
  readonly source: (typeof SOURCES)[number];
  used: boolean;
}

interface Globals {
  entries: readonly GlobalEntry[];
  /**
   * Set once the machine runs. A bad global is then only a warning, so that hotplug still works.
   */
  lenient: boolean;
}

export const globalsOf = systemSlot((): Globals => ({ entries: [], lenient: false }));

/**
 * Adds defaults that the machine's `compatProps`, and then globals, can override. QEMU:
 * `object_set_accelerator_compat_props`.
 */
export function addAcceleratorCompat(system: System, props: readonly GlobalProperty[]): void {
  addEntries(system, 'accelerator compat', props);
}

export function addEntries(
  system: System,
  source: GlobalEntry['source'],
  props: readonly GlobalProperty[],
): void {
  checkSystem(system);
  if (!Array.isArray(props)) {
    throw new QomError(
      'invalid-argument',
      `The ${source} properties must be an array of { type, property, value }, not ${show(props)}.`,
    );
  }
  const added = props.map((entry: GlobalProperty): GlobalEntry => {
    checkOptions(entry, ['type', 'property', 'value', 'optional'], `Each ${source} property`);
    checkPropertyName(entry.property);
    const label = `The ${source} property ${show(entry.property)}`;
    checkTarget(entry.type, label);
    checkText(entry.value, label);
    return { ...entry, type: nameOfRef(entry.type), source, used: false };
  });
  const globals = globalsOf(system);
  const rank = (entry: GlobalEntry): number => SOURCES.indexOf(entry.source);
  globals.entries = [...globals.entries, ...added].sort((a, b) => rank(a) - rank(b));
}

export function applyGlobals(state: ObjectState): void {
  const globals = globalsOf(state.system);
  if (globals.entries.length > 0) applyEntries(state, globals);
}

function applyEntries(state: ObjectState, globals: Globals): void {
  for (const entry of globals.entries) {
    const type = registry.get(entry.type);
    if (!type || !state.type.conformsTo(type)) continue;
    if (entry.optional && !hasProperty(state, entry.property)) continue;
    entry.used = true;
    try {
      requireProperty(state, entry.property).parse(state, entry.value);
    } catch (cause) {
      const setting = `${entry.source} ${entry.type}.${entry.property}=${entry.value}`;
      const message = `Cannot apply ${setting}. ${messageOf(cause)}`;
      const code = cause instanceof QomError ? cause.code : 'invalid-value';
      if (globals.lenient && entry.source === 'global') warn(state.system, message);
      else throw new QomError(code, message, { cause });
    }
  }
}
