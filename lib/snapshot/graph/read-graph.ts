// Turns a snapshot's nodes into ordinary values that belong to no machine: plain objects, arrays,
// maps and typed arrays. A migration edits those, and pairing then matches them with live ones.
import { QomError } from '../../base/error';
import type { ObjectState } from '../../object/core/state';
import type { Data } from '../core/data';
import { bytesOf, isBuffer, isView, makeView } from './bytes';
import { CONTAINERS, defineField, writeItems } from './contents';

/** The most bytes that the buffers behind all typed arrays may claim together. */
const MOST_BUFFER_BYTES = 2 ** 30;

export interface SavedClass {
  readonly name: string;
  readonly versions: ReadonlyMap<string, number>;
}

/** What a plain value cannot say about itself. For all but `data`, the value is an empty stand-in. */
export type Note =
  | { readonly is: 'data'; readonly class: SavedClass; readonly isFrozen: boolean }
  | { readonly is: 'library'; readonly kind: string; readonly data: Data }
  | {
      readonly is: 'function';
      readonly name: string;
      readonly hash: number;
      readonly build: number;
    }
  | { readonly is: 'host' };

export interface SavedGraph {
  /** The value of each node. That of an object of the tree is the live object. */
  readonly values: readonly unknown[];
  /** The saved fields of each object of the tree. */
  readonly roots: ReadonlyMap<ObjectState, object>;
  readonly notes: ReadonlyMap<unknown, Note>;
}

export function malformed(what: string): QomError {
  return new QomError('invalid-snapshot', `The snapshot is damaged: ${what}. Save it again.`);
}

export function listIn(data: Data | undefined): readonly Data[] {
  if (Array.isArray(data)) return data as readonly Data[];
  throw malformed('a list is missing');
}

export function textIn(data: Data | undefined): string {
  if (typeof data === 'string') return data;
  throw malformed('a name is missing');
}

function countIn(data: unknown, end = 2 ** 32): number {
  if (Number.isInteger(data) && (data as number) >= 0 && (data as number) < end)
    return data as number;
  throw malformed('a number is out of range');
}

class GraphReader {
  readonly notes = new Map<unknown, Note>();
  values: unknown[] = [];
  private readonly buffers = new Map<number, ArrayBuffer>();
  private allocated = 0;

  constructor(private readonly classes: readonly SavedClass[]) {}

  /** Makes a node's value, without what it holds. */
  shell([form, ...rest]: readonly Data[]): unknown {
    const [first, second, third] = rest;
    switch (form) {
      case 'object': {
        const make = CONTAINERS.get(textIn(first));
        if (!make) throw malformed('an object has an unknown shape');
        return this.noted(make(), {
          is: 'data',
          class: this.classAt(second),
          isFrozen: third === true,
        });
      }
      case 'bytes':
        return this.noted(this.bytes(rest), {
          is: 'data',
          class: this.classAt(second),
          isFrozen: false,
        });
      case 'library':
        return this.noted({}, { is: 'library', kind: textIn(first), data: second ?? null });
      case 'function':
        return this.noted(
          {},
          { is: 'function', name: textIn(first), hash: countIn(second), build: countIn(third) },
        );
      case 'host':
        return this.noted({}, { is: 'host' });
      case 'symbol':
        return second === true
          ? Symbol.for(textIn(first))
          : this.noted(Symbol(textIn(first)), { is: 'host' });
      case 'regexp':
        return Object.assign(new RegExp(textIn(first), textIn(second)), {
          lastIndex: countIn(third),
        });
      default:
        throw malformed('a value has an unknown form');
    }
  }

  fill(target: object, [, , , , measure, fields, items]: readonly Data[]): void {
    for (const [key, value] of this.pairs(fields)) {
      const isKey = typeof key === 'symbol' || typeof key === 'string';
      if (!isKey || Object.hasOwn(target, key)) throw malformed('a field has a bad name');
      defineField(target, key, value);
    }
    const [size, held] = [this.value(measure), this.pairs(items)];
    if (typeof size !== 'number') throw malformed('a length is missing');
    if (Array.isArray(target)) for (const [index] of held) countIn(index, countIn(size));
    writeItems(target, size, held);
  }

  private noted<Value>(value: Value, note: Note): Value {
    this.notes.set(value, note);
    return value;
  }

  private classAt(index: Data | undefined): SavedClass {
    return this.classes[countIn(index, this.classes.length)]!;
  }

  private pairs(data: Data | undefined): [unknown, unknown][] {
    const flat = listIn(data);
    const pairs: [unknown, unknown][] = [];
    for (let at = 0; at < flat.length; at += 2)
      pairs.push([this.value(flat[at]), this.value(flat[at + 1])]);
    return pairs;
  }

  private value(data: Data | undefined): unknown {
    if (data !== undefined && (typeof data !== 'object' || data === null)) return data;
    const [first, text] = listIn(data);
    if (first === undefined) return undefined;
    if (first === 'number') return Number(textIn(text));
    if (first === 'string') return textIn(JSON.parse(textIn(text)) as Data);
    return this.values[countIn(first, this.values.length)];
  }

  private bytes([form, , id, size, offset, bytes]: readonly Data[]): object {
    const shape = textIn(form);
    if (!ArrayBuffer.isView(bytes) || !(isView(shape) || isBuffer(shape))) {
      throw malformed('a typed array has no bytes');
    }
    let buffer = this.buffers.get(countIn(id));
    if (!buffer) {
      this.allocated += countIn(size, Infinity);
      if (this.allocated > MOST_BUFFER_BYTES)
        throw malformed('its typed arrays pass the limit of 1 GiB');
      this.buffers.set(id as number, (buffer = new ArrayBuffer(size as number)));
    }
    const value = isView(shape) ? makeView(shape, buffer, countIn(offset), bytes.length) : buffer;
    bytesOf(value).set(bytes);
    return value;
  }
}

/** `objects` are the live objects that the first nodes stand for. */
export function readGraph(
  classes: Data | undefined,
  data: Data | undefined,
  objects: readonly ObjectState[],
): SavedGraph {
  const savedClasses = listIn(classes)
    .map(listIn)
    .map(([name, versions]) => ({
      name: textIn(name),
      versions: new Map(
        listIn(versions)
          .map(listIn)
          .map(([of, number]) => [textIn(of), countIn(number)]),
      ),
    }));
  const reader = new GraphReader(savedClasses);
  const nodes = listIn(data).map(listIn);
  if (objects.some((_, id) => nodes[id]?.[0] !== 'object' || nodes[id][1] !== 'Object')) {
    throw malformed('an object has no fields');
  }
  try {
    const shells = nodes.map((node) => reader.shell(node));
    reader.values = shells.map((shell, id) => objects[id]?.object ?? shell);
    nodes.forEach((node, id) => node[0] === 'object' && reader.fill(shells[id] as object, node));
    const roots = new Map(objects.map((state, id) => [state, shells[id] as object]));
    return { values: reader.values, roots, notes: reader.notes };
  } catch (error) {
    // The constructors of views and patterns refuse bad arguments with errors of their own.
    throw error instanceof QomError ? error : malformed('a value cannot be decoded');
  }
}
