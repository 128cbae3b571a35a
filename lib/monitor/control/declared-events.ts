// What each event carries. `query-qmp-schema` reports it, and an emulator checks it as it emits.

import { checkOptions, show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { systemSlot } from '../../object/core/slots';
import type { System } from '../../object/system/system';
import { warn } from '../../object/system/trace';
import { enumOf } from '../../type/kinds/compound';
import { resolveKind, type Kind } from '../../type/kinds/kind';
import { anyJson, isJsonObject } from '../json/value';

/** The members of an event's data, each with its kind. */
export interface QmpEvent {
  readonly data?: Readonly<Record<string, Kind>>;
  readonly optionalData?: Readonly<Record<string, Kind>>;
}

const resetCause = enumOf('ResetCause', ['host-qmp-system-reset', 'guest-reset']);

export const MIGRATION_STATUS: Kind = enumOf('MigrationStatus', [
  'setup',
  'active',
  'completed',
  'failed',
]);

const BUILT_IN_EVENTS = new Map<string, QmpEvent>([
  ['STOP', {}],
  ['RESUME', {}],
  ['RESET', { data: { guest: 'bool', reason: resetCause } }],
  // The reason is no enum, since `Emulator.quit` takes any text.
  ['SHUTDOWN', { data: { guest: 'bool', reason: 'str' } }],
  ['DEVICE_DELETED', { data: { path: 'str' }, optionalData: { device: 'str' } }],
]);

/** A program may already declare events of these names. Its own then win. */
const REPLACEABLE_EVENTS = new Map<string, QmpEvent>([
  ['MIGRATION', { data: { status: MIGRATION_STATUS } }],
]);

const addedEvents = new Map<string, QmpEvent>();
/** The events that were raised without a declaration, each with its latest members' names. */
const undeclaredEventsOf = systemSlot(() => new Map<string, readonly string[]>());

/**
 * Declares an event for `query-qmp-schema`, in every monitor in the process. Data that does not fit
 * is still sent, with a warning. Returns a function that removes the declaration.
 *
 * ```ts
 * addQmpEvent('DOOR_OPENED', { data: { door: 'uint8' } });
 * ```
 */
export function addQmpEvent(name: string, event: QmpEvent = {}): () => void {
  checkOptions(event, ['data', 'optionalData'], 'A QMP event');
  const { data = {}, optionalData = {} } = event;
  if (typeof name !== 'string' || name === '' || ![data, optionalData].every(isJsonObject)) {
    throw new QomError(
      'invalid-argument',
      "addQmpEvent takes a name and the kinds of its data: 'OPENED', { data: { door: 'uint8' } }.",
    );
  }
  if (BUILT_IN_EVENTS.has(name) || addedEvents.has(name)) {
    throw new QomError('duplicate-event', `QMP has an event ${show(name)} already. Rename yours.`);
  }
  for (const kind of Object.values({ ...optionalData, ...data })) resolveKind(kind);
  const declared = { data, optionalData };
  addedEvents.set(name, declared);
  return () => void (addedEvents.get(name) === declared && addedEvents.delete(name));
}

/** Checks an event against its declaration, or else remembers it for the schema. */
export function noteEvent(
  system: System,
  name: string,
  given: Readonly<Record<string, unknown>> = {},
): void {
  const declared = addedEvents.get(name);
  if (!declared) return void undeclaredEventsOf(system).set(name, Object.keys(given));
  const { data = {}, optionalData } = declared;
  const kinds = new Map(Object.entries({ ...optionalData, ...data }));
  for (const key of new Set([...Object.keys(data), ...Object.keys(given)])) {
    if (given[key] === undefined && !Object.hasOwn(data, key)) continue;
    try {
      const kind = kinds.get(key);
      if (!kind) throw new TypeError('it is not declared');
      resolveKind(kind).check(given[key]);
    } catch (error) {
      const member = `The member ${show(key)} of the event ${name}`;
      warn(system, `${member} does not fit its addQmpEvent(): ${messageOf(error)}`);
    }
  }
}

/** Every event that is declared, or that this system has raised. */
export function listEvents(system: System): Map<string, QmpEvent> {
  const undeclared = [...undeclaredEventsOf(system)].map(([name, keys]): [string, QmpEvent] => [
    name,
    { optionalData: Object.fromEntries(keys.map((key) => [key, anyJson])) },
  ]);
  return new Map([...undeclared, ...REPLACEABLE_EVENTS, ...BUILT_IN_EVENTS, ...addedEvents]);
}
