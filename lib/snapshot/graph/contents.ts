// Reads and writes what one object holds, whatever its shape. Saving and loading both go through here.
import type { QomObject } from '../../object/core/qom-object';
import type { ObjectState } from '../../object/core/state';
import { LinkProperty } from '../../object/properties/link';
import type { PreparedClass } from '../../object/properties/prepared-class';
import { peekRecord } from '../../type/core/instance';
import { factsOf } from '../classes/class-facts';

export type Key = string | symbol;

/** Starts the key under which a link from `addLink`, which has no member, stands among the fields. */
const LINK = 'link ';

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

export const qomStateOf = (value: unknown): ObjectState | undefined =>
  peekRecord(value) as ObjectState | undefined;

/** The built-in class behind a value, such as `Map`. Unlike `instanceof`, it works across realms. */
export function shapeOf(value: object): string {
  if (Array.isArray(value)) return 'Array';
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === 'Object' || tag === 'Error') return 'Object';
  // A class of the user's may have given itself a tag.
  const { chain, source } = factsOf(value);
  const hasOwnTag = source.includes('toStringTag') && !source.includes('[native code]');
  return hasOwnTag && chain.length > 0 ? 'Object' : tag;
}

/** The links that were added to one object, and that can be pointed elsewhere. */
function addedLinks({ extras }: ObjectState): LinkProperty[] {
  return [...(extras?.properties?.values() ?? [])].filter(
    (it): it is LinkProperty => it.writable && !it.removedBy && it.constructor === LinkProperty,
  );
}

/** Every link of an object whose target is among its fields. */
export function linksOf(state: ObjectState): LinkProperty[] {
  const declared = [...state.classState.properties.values()].filter(
    (it): it is LinkProperty => it instanceof LinkProperty && !it.isComputed,
  );
  return [...declared, ...addedLinks(state)];
}

/** The members of an object that are state. An array's items are not among them. */
export function fieldsOf(value: object): Map<Key, unknown> {
  const fields = new Map<Key, unknown>();
  const facts = factsOf(value);
  const state = qomStateOf(value);
  const isArray = Array.isArray(value);
  for (const key of Reflect.ownKeys(value)) {
    if (typeof key === 'symbol') {
      if (state && key.description?.startsWith('typeqom')) continue;
    } else if (isArray && (key === 'length' || String(Number(key) >>> 0) === key)) continue;
    else if (facts.transient.has(key)) continue;
    const field = Object.getOwnPropertyDescriptor(value, key)!;
    if ('value' in field) fields.set(key, field.value);
  }
  const add = (member: string): void => {
    if (!facts.transient.has(member)) fields.set(member, Reflect.get(value, member));
  };
  facts.accessors.forEach(add);
  if (!state) return fields;
  for (const [member, { storage }] of (state.classState as PreparedClass).pairs) {
    if (storage.form === 'accessor') add(member);
  }
  for (const link of addedLinks(state)) fields.set(LINK + link.name, link.get(state));
  return fields;
}

/** Writes a field past the checks of a property, and never through a setter such as `__proto__`. */
export function writeField(target: object, key: Key, value: unknown): void {
  const own = Object.getOwnPropertyDescriptor(target, key);
  if (own) {
    if (!Object.is(own.value, value)) Reflect.defineProperty(target, key, { value });
    return;
  }
  const state = qomStateOf(target);
  if (state && typeof key === 'string') {
    const { storage } =
      (state.classState as PreparedClass).pairs.get(key) ??
      addedLinks(state).find(({ name }) => LINK + name === key) ??
      {};
    if (storage?.write) return storage.write(target as QomObject, value);
  }
  if (factsOf(target).accessors.includes(key as string)) Reflect.set(target, key, value);
  else defineField(target, key, value);
}

/** Deletes a plain object's other fields, and any that are out of order, since order is state too. */
export function keepOnly(target: object, keys: readonly Key[]): void {
  const present = [...fieldsOf(target).keys()];
  const firstWrong = present.findIndex((key, at) => key !== keys[at]);
  if (firstWrong >= 0)
    for (const key of present.slice(firstWrong)) Reflect.deleteProperty(target, key);
}

export function defineField(target: object, key: Key, value: unknown): void {
  const field = { value, writable: true, enumerable: true, configurable: true };
  Reflect.defineProperty(target, key, field);
}

/** An array's indices and items without its holes, a map's keys and values, or a set's items twice. */
export function itemsOf(value: object, shape = shapeOf(value)): [unknown, unknown][] {
  if (shape === 'Map') return [...Map.prototype.entries.call(value)] as [unknown, unknown][];
  if (shape === 'Set') return [...Set.prototype.entries.call(value)] as [unknown, unknown][];
  if (!Array.isArray(value)) return [];
  const indices = Object.keys(value).filter((key) => String(Number(key) >>> 0) === key);
  return indices.map((key) => [Number(key), value[Number(key)]]);
}

/** The one number that a container has besides its items and fields. */
export function measureOf(value: object, shape = shapeOf(value)): number {
  if (Array.isArray(value)) return value.length;
  return shape === 'Date' ? Date.prototype.getTime.call(value) : 0;
}

export function writeItems(target: object, measure: number, items: [unknown, unknown][]): void {
  const shape = shapeOf(target);
  if (shape === 'Date') Date.prototype.setTime.call(target, measure);
  else if (Array.isArray(target)) {
    Reflect.set(target, 'length', items.length === measure ? measure : 0);
    for (const [index, item] of items) Reflect.set(target, index as number, item);
    Reflect.set(target, 'length', measure);
  } else if (shape === 'Map') {
    Map.prototype.clear.call(target);
    for (const [key, item] of items) Map.prototype.set.call(target, key, item);
  } else if (shape === 'Set') {
    Set.prototype.clear.call(target);
    for (const [item] of items) Set.prototype.add.call(target, item);
  }
}

/** Makes an empty object of each shape that has fields and items. */
export const CONTAINERS = new Map<string, () => object>([
  ['Object', (): object => ({})],
  ['Array', (): object => []],
  ['Map', (): object => new Map()],
  ['Set', (): object => new Set()],
  ['Date', (): object => new Date(0)],
]);

/** Where a value sits, as a chain back to a QOM object. It is spelled out only for a message. */
export interface Place {
  readonly owner: ObjectState;
  readonly outer?: Place;
  readonly key?: unknown;
}

export const within = (outer: Place, key: unknown): Place => ({ owner: outer.owner, outer, key });

const MOST_STEPS_SHOWN = 12;

export function describePlace(place: Place): string {
  const steps: string[] = [];
  for (let at = place; at.outer; at = at.outer) {
    const { key } = at;
    const isName = typeof key === 'string' && /^[A-Za-z_$][\w$ -]*$/.test(key);
    steps.push(isName ? `.${key}` : `[${isObject(key) ? '…' : String(key)}]`);
  }
  const shown = steps.reverse().slice(0, MOST_STEPS_SHOWN).join('').replace(/^\./, '');
  const more = steps.length > MOST_STEPS_SHOWN ? '…' : '';
  const owner = place.owner.label();
  return shown ? `the member '${shown}${more}' of ${owner}` : owner;
}
