// Turns the fields of a machine's objects into a flat list of nodes, in which a reference is a
// node's number. That keeps sharing and cycles, and no depth can overflow the stack.
// docs/tools/snapshot-format.md lists the forms.
import { QomError } from '../../base/error';
import { Chardev } from '../../hardware/serial/chardev';
import { asCallback } from '../../object/core/callbacks';
import type { ObjectState } from '../../object/core/state';
import { System } from '../../object/system/system';
import { factsOf, type ClassFacts } from '../classes/class-facts';
import { hashOf, textOf } from '../classes/source';
import type { Data } from '../core/data';
import type { Saving } from '../core/parts';
import { libraryState } from '../hardware/library-state';
import { bytesOf, isBuffer, isPooled, isView } from './bytes';
import { CONTAINERS, describePlace, fieldsOf, isObject, itemsOf, measureOf } from './contents';
import { qomStateOf, shapeOf, within, type Place } from './contents';
import { findsOfType } from './known';

const HOST_EMITTERS = ['Stream', 'Socket', 'Server', 'ChildProcess', 'Worker', 'FileHandle'];

export function unsavable(place: Place, problem: string): QomError {
  const fix = place.outer
    ? ' Mark the member @transient() to leave it out, and if it matters, store it as data in a ' +
      '@beforeSave() method and rebuild it in an @afterLoad() method.'
    : '';
  const text = problem.replace(/\.$/, '');
  return new QomError('unsavable-state', `Cannot save: ${describePlace(place)} ${text}.${fix}`);
}

/** Whether an object stands for something of the host's, such as a socket or a timeout. */
function isHostObject(value: object, facts: ClassFacts): boolean {
  if (facts.isPlain) return false;
  if (facts.extends('EventEmitter')) return HOST_EMITTERS.some((name) => facts.extends(name));
  return '_onTimeout' in value || '_onImmediate' in value || facts.extends('EventTarget');
}

export class GraphWriter {
  readonly nodes: Data[] = [];
  readonly classes: Data[] = [];
  readonly ids = new Map<unknown, number>();
  /** The place of the value that is being saved. */
  place!: Place;
  private readonly queue: [unknown, Place][] = [];
  private readonly classIds = new Map<ClassFacts, number>();
  private readonly bufferIds = new Map<object, number>();

  /** The objects of the tree become the first nodes, in their order. */
  constructor(private readonly saving: Saving) {
    for (const owner of saving.objects) this.refer(owner.object, { owner });
  }

  write(): void {
    for (const owner of this.saving.objects) this.runHooks(owner.object, owner);
    for (const [value, place] of this.queue) {
      this.place = place;
      this.nodes.push(this.node(value, place));
    }
  }

  private runHooks(value: object, owner: ObjectState): void {
    for (const method of factsOf(value).beforeSave) {
      asCallback(owner, () => (value as Record<string, () => unknown>)[method]!());
    }
  }

  private refer(value: unknown, place: Place): Data {
    if (!this.ids.has(value)) this.ids.set(value, this.queue.push([value, place]) - 1);
    return [this.ids.get(value)!];
  }

  private value(value: unknown, holder: Place, key: unknown): Data {
    switch (typeof value) {
      case 'undefined':
        return [];
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', String(value)];
      case 'string':
        // UTF-8 has no way to write half of a surrogate pair, but JSON has.
        return /\p{Surrogate}/u.test(value) ? ['string', JSON.stringify(value)] : value;
      case 'boolean':
      case 'bigint':
        return value;
      default:
        return value === null ? null : this.refer(value, within(holder, key));
    }
  }

  private node(value: unknown, place: Place): Data {
    const finds = findsOfType(place.owner.type);
    if (typeof value === 'symbol') {
      finds.addConstant(value);
      return ['symbol', value.description ?? '', Symbol.keyFor(value) !== undefined];
    }
    if (!isObject(value)) return this.code(value as () => void, place);
    const kind = libraryState.kinds.find((each) => each.matches(value));
    if (kind) return ['library', kind.name, kind.save(value, this.saving)];
    const state = qomStateOf(value);
    if (place.outer && (value instanceof System || value instanceof Chardev)) return ['host'];
    if (state?.finalized) throw unsavable(place, `holds a '${state.type.name}' that was finalized`);
    if (state && place.outer && state.system !== this.saving.system && state.isInTree()) {
      throw unsavable(place, `holds ${state.label()} of another system`);
    }
    const [shape, facts] = [shapeOf(value), factsOf(value)];
    if (!state) finds.prototypes.add(facts.prototype);
    if (isBuffer(shape) || isView(shape)) return this.bytes(value, shape, facts);
    if (shape === 'RegExp') {
      const { source, flags, lastIndex } = value as RegExp;
      return ['regexp', source, flags, lastIndex];
    }
    if (!CONTAINERS.has(shape) || isHostObject(value, facts)) {
      const name = shape === 'Object' ? facts.name : shape;
      throw unsavable(
        place,
        `holds ${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}, which cannot be stored`,
      );
    }
    if (place.outer) this.runHooks(value, place.owner);
    return this.container(value, shape, facts, place);
  }

  private container(value: object, shape: string, facts: ClassFacts, place: Place): Data {
    const fields: Data[] = [];
    for (const [key, held] of fieldsOf(value)) {
      fields.push(this.value(key, place, key), this.value(held, place, key));
      if (isObject(held) && typeof key === 'string')
        this.rememberConstants(held, facts, key, place);
    }
    const items: Data[] = [];
    for (const [key, held] of itemsOf(value, shape)) {
      items.push(this.value(key, place, key), this.value(held, place, key));
    }
    const measure = this.value(measureOf(value, shape), place, undefined);
    return ['object', shape, this.classId(facts), Object.isFrozen(value), measure, fields, items];
  }

  /** Notes the constants that a field points to, so that a load here can point to them again. */
  private rememberConstants(held: object, facts: ClassFacts, key: string, place: Place): void {
    if (facts.isPlain) return;
    const { borrows, itemsBorrow, holdsConstants } = facts.usageOf(key);
    const items = itemsBorrow ? itemsOf(held).map(([, item]) => item) : [];
    for (const each of borrows ? [held, ...items] : items) {
      if (!isObject(each) || qomStateOf(each) || !CONTAINERS.has(shapeOf(each))) continue;
      const isFlat = (): boolean => ![...fieldsOf(each).values()].some(isObject);
      if (holdsConstants || (Object.isFrozen(each) && isFlat())) {
        findsOfType(place.owner.type).addConstant(each);
      }
    }
  }

  private code(code: () => void, place: Place): Data {
    const [text, facts] = [textOf(code), factsOf(place.owner.object)];
    const handler = facts.handlerThatMakes(text);
    if (handler) {
      throw unsavable(place, `holds a function that ${handler}() made, and code cannot be stored`);
    }
    return ['function', String(code.name), hashOf(text), facts.sourceHash];
  }

  private bytes(value: object, shape: string, facts: ClassFacts): Data {
    const bytes = bytesOf(value);
    const standsAlone = ArrayBuffer.isView(value) && isPooled(value);
    const home = standsAlone ? bytes.slice() : bytes;
    if (!this.bufferIds.has(home.buffer)) this.bufferIds.set(home.buffer, this.bufferIds.size);
    const buffer = [this.bufferIds.get(home.buffer)!, home.buffer.byteLength, home.byteOffset];
    return ['bytes', shape, this.classId(facts), ...buffer, home];
  }

  private classId(facts: ClassFacts): number {
    if (!this.classIds.has(facts)) {
      const versions = facts.versions.map(({ name, version }) => [name, version]);
      this.classIds.set(facts, this.classes.push([facts.name, versions]) - 1);
    }
    return this.classIds.get(facts)!;
  }
}
