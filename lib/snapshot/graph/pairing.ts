// Decides which live object takes each saved object's contents. A load writes into the object that
// is already in that place where it can, so that closures and readonly fields stay right.
//
// That would be wrong for a field that only borrows its object: restoring `mode = MODES.fast` must
// not overwrite `MODES.slow`. So the places that own their objects are paired first. A borrowed
// object that is left over is then matched with an equal constant, or copied.
import { RegisterGroup } from '../../hardware/registers/layout/register-group';
import { factsOf } from '../classes/class-facts';
import type { Usage } from '../classes/source';
import type { Commit, Loading } from '../core/parts';
import { libraryState } from '../hardware/library-state';
import { BufferPairs, bytesOf, isBuffer, isView } from './bytes';
import { isEqual, isOnlyData, isSameClass, savedClassName } from './compare';
import {
  CONTAINERS,
  describePlace,
  fieldsOf,
  isObject,
  itemsOf,
  keepOnly,
  measureOf,
  qomStateOf,
  shapeOf,
  within,
  writeField,
  writeItems,
} from './contents';
import type { Key, Place } from './contents';
import { findFunction, findPrototype, findSymbol, LIST_IT } from './find-code';
import { Known } from './known';
import type { Note, SavedGraph } from './read-graph';
import { isOptionalField, migrate, mismatch, unknownField } from './versions';
import type { Visit } from './visit';

export class Pairing {
  /** The live value for each saved one. */
  readonly targets = new Map<unknown, unknown>();
  /** Each restored object that has fields, outer ones first. */
  readonly restored: [object, Place][] = [];
  readonly commits: Commit[] = [];
  /** The place of the value in hand. */
  place!: Place;
  private readonly taken = new Set<unknown>();
  private readonly owned: Visit[] = [];
  private readonly borrowed: Visit[] = [];
  private readonly homeless: Visit[] = [];
  private readonly buffers = new BufferPairs();
  private readonly known: Known;
  private readonly notes: SavedGraph['notes'];
  private readonly prototypes = new Map<string, object | null>();

  constructor(
    private readonly graph: SavedGraph,
    private readonly loading: Loading,
  ) {
    this.notes = graph.notes;
    this.known = new Known(loading.objects);
  }

  run(): void {
    for (const { object } of this.loading.objects) this.taken.add(object);
    for (const [owner, saved] of this.graph.roots) {
      this.fill({ saved, live: owner.object, place: { owner } }, owner.object);
    }
    const steps: [Visit[], (visit: Visit) => void][] = [
      [this.owned, (visit): void => this.pairInPlace(visit)],
      [this.borrowed, (visit): void => this.pairBorrowed(visit)],
      [this.homeless, (visit): void => this.make(visit)],
    ];
    const done = [0, 0, 0];
    for (let at; (at = steps.findIndex(([queue], index) => done[index]! < queue.length)) >= 0;) {
      const [queue, step] = steps[at]!;
      const visit = queue[done[at]!++]!;
      this.place = visit.place;
      if (!this.targets.has(visit.saved)) step(visit);
    }
  }

  resolve(saved: unknown): unknown {
    return this.targets.has(saved) ? this.targets.get(saved) : saved;
  }

  private settle(saved: unknown, target: unknown): void {
    this.targets.set(saved, target);
    this.taken.add(target);
  }

  private pairInPlace(visit: Visit): void {
    const { saved, live, place } = visit;
    const note = this.notes.get(saved);
    if (note?.is === 'function') this.settle(saved, findFunction(note, live, place, this.known));
    else if (note?.is === 'host') this.settle(saved, live);
    else if (!isObject(live) || this.taken.has(live)) this.homeless.push(visit);
    else if (note?.is === 'library') {
      const [kind, mayBeConstant] = [this.kindOf(note), visit.usage?.holdsConstants];
      const fits =
        kind.matches(live) && (kind.fits?.(live, note.data, this.loading, mayBeConstant) ?? true);
      if (fits) this.restoreKind(saved, note, live);
      else this.homeless.push(visit);
    } else if (!isSameClass(saved, live, this.notes)) this.homeless.push(visit);
    else if (!CONTAINERS.has(shapeOf(saved))) {
      if (shapeOf(saved) !== 'RegExp' && this.buffers.claim(saved, live))
        this.restoreBytes(saved, live);
      else this.homeless.push(visit);
    } else if (Object.isExtensible(live) || this.fitsFixed(saved, live)) this.fill(visit, live);
    else this.borrowed.push(visit);
  }

  /** Whether a sealed or frozen object can become the saved one. */
  private fitsFixed(saved: object, live: object): boolean {
    if (Object.isFrozen(live)) return isEqual(saved, live, this.notes, false);
    return Reflect.ownKeys(saved).length === Reflect.ownKeys(live).length;
  }

  private pairBorrowed(visit: Visit): void {
    const { saved, live, place, usage } = visit;
    const decided = { ...visit, isDecided: true };
    const isData = (this.notes.get(saved)?.is ?? 'data') === 'data';
    if (!isData || !CONTAINERS.has(shapeOf(saved))) {
      const isBytes = isData && !isEqual(saved, live, this.notes);
      return isBytes ? void this.homeless.push(visit) : this.pairInPlace(decided);
    }
    const isMatch = (it: unknown): boolean => !this.taken.has(it) && isEqual(saved, it, this.notes);
    if (isMatch(live)) return this.fill(decided, live as object);
    const mayBeConstant = usage?.holdsConstants || usage?.isCompared || this.isFrozen(saved);
    const constant = mayBeConstant && [...this.known.constants(place.owner)].find(isMatch);
    if (constant) return this.fill({ ...decided, live: constant }, constant);
    const isOnly = isOnlyData(saved, this.notes, (it) => this.targets.has(it));
    if (usage?.holdsConstants && (usage.isCompared || !isOnly)) {
      throw mismatch(
        place,
        `held a constant that cannot be found, and a copy would not do. ${LIST_IT}`,
      );
    }
    const isFixed = isObject(live) && !Object.isExtensible(live);
    const needsLive =
      isObject(live) && !isFixed && (!isOnly || factsOf(live).hasPrivateFields || qomStateOf(live));
    if (needsLive) return this.pairInPlace(decided);
    this.make({ ...decided, live: undefined }, live);
  }

  private isFrozen(saved: object): boolean {
    const note = this.notes.get(saved);
    return note?.is === 'data' && note.isFrozen;
  }

  /** Makes an object for a saved one that no live one can stand for. */
  private make(visit: Visit, nearby: unknown = visit.live): void {
    const { saved, place } = visit;
    const note = this.notes.get(saved);
    if (note?.is === 'library') {
      const made = this.kindOf(note).make?.(note.data, this.loading);
      if (made) return this.restoreKind(saved, note, made);
      throw mismatch(
        place,
        `held a ${note.kind} that this machine has not made. Create it with the device`,
      );
    }
    const shape = shapeOf(saved);
    if (shape === 'RegExp') return this.settle(saved, saved);
    const isBytes = isView(shape) || isBuffer(shape);
    const target = isBytes ? this.buffers.make(saved) : CONTAINERS.get(shape)?.();
    if (!target)
      throw mismatch(place, `was given a ${shape} by a migration, which cannot be stored`);
    const name = savedClassName(saved, this.notes);
    if (!isBuffer(shape) && name !== factsOf(target).name) {
      // A value without a note comes from a migration, which has made it with its real class.
      const model = !note ? saved : isSameClass(saved, nearby, this.notes) ? nearby : undefined;
      const facts = model && factsOf(model);
      const isMakable = facts && !facts.hasPrivateFields && !qomStateOf(model);
      if (!note && !isMakable) return this.settle(saved, saved);
      Object.setPrototypeOf(target, isMakable ? facts.prototype : this.prototypeFor(name, place));
    }
    if (target instanceof RegisterGroup) {
      // The guest would go on reaching the old group, and never see this one.
      throw mismatch(
        place,
        `held the register group ${name}, which only the device can make. Declare it as it was, with the same class`,
      );
    }
    if (isBytes) this.restoreBytes(saved, target);
    else this.fill({ ...visit, live: undefined }, target);
  }

  private prototypeFor(name: string, place: Place): object | null {
    const key = `${place.owner.type.name} ${name}`;
    if (!this.prototypes.has(key)) this.prototypes.set(key, findPrototype(name, place, this.known));
    return this.prototypes.get(key)!;
  }

  private kindOf(note: Note & { is: 'library' }): (typeof libraryState.kinds)[number] {
    const kind = libraryState.kinds.find(({ name }) => name === note.kind);
    if (kind) return kind;
    throw mismatch(
      this.place,
      `held a '${note.kind}', which this release does not know. Upgrade typeqom`,
    );
  }

  private restoreKind(saved: object, note: Note & { is: 'library' }, live: object): void {
    this.settle(saved, live);
    this.commits.push(this.kindOf(note).prepare(live, note.data, this.loading));
  }

  private restoreBytes(saved: object, target: object): void {
    this.settle(saved, target);
    this.commits.push(() => bytesOf(target).set(bytesOf(saved)));
  }

  /** Plans to give `target` the saved contents, and queues the objects among them. */
  private fill(visit: Visit, target: object): void {
    const { saved, place } = visit;
    const isNew = visit.live !== target;
    const facts = factsOf(target);
    const note = this.notes.get(saved);
    this.settle(saved, target);
    this.restored.push([target, place]);
    if (note?.is === 'data') migrate(saved, note.class, facts, place);
    const liveFields = isNew ? new Map<Key, unknown>() : fieldsOf(target);
    const fields = new Map<Key, unknown>();
    for (const [savedKey, value] of fieldsOf(saved)) {
      if (facts.transient.has(savedKey as string)) continue;
      const key = this.leaf(
        savedKey,
        typeof savedKey === 'symbol' ? [...liveFields.keys()] : [],
        place,
      ) as Key;
      const isKnown = liveFields.has(key) || facts.isPlain || (isNew && !(key in target));
      if (!isKnown && !isOptionalField(target, key, place)) throw unknownField(target, key, place);
      fields.set(key, value);
      if (!isObject(value) && typeof value !== 'symbol') continue;
      const usage = facts.isPlain || typeof key === 'symbol' ? undefined : facts.usageOf(key);
      this.enqueue(value, liveFields.get(key), visit, key, usage, usage?.borrows);
    }
    const stale = [...liveFields.keys()].filter((key) => !fields.has(key));
    for (const key of facts.isPlain ? [] : stale) {
      if (typeof liveFields.get(key) === 'function') continue;
      this.loading.warn(
        `The snapshot lacks ${describePlace(within(place, key))}, which keeps its reset value.`,
      );
    }
    const items = this.enqueueItems(visit, isNew ? undefined : target);
    this.commits.push(() => {
      if (facts.isPlain) keepOnly(target, [...fields.keys()]);
      for (const [key, value] of fields) writeField(target, key, this.resolve(value));
      const resolved = items.map(([key, item]): [unknown, unknown] => [
        this.resolve(key),
        this.resolve(item),
      ]);
      writeItems(target, measureOf(saved), resolved);
      if (isNew && this.isFrozen(saved)) Object.freeze(target);
    });
  }

  private enqueueItems(visit: Visit, live: object | undefined): [unknown, unknown][] {
    const items = itemsOf(visit.saved);
    const liveItems = live && items.length > 0 ? itemsOf(live) : [];
    const byKey = new Map(liveItems);
    const { usage } = visit;
    items.forEach(([key, item], at) => {
      // A key that is an object has no name to look up, so it goes by its position.
      const [liveKey, liveItem] =
        isObject(key) && !byKey.has(key) ? (liveItems[at] ?? []) : [key, byKey.get(key)];
      if (key !== item) this.enqueue(key, liveKey, visit, at, usage, true);
      this.enqueue(item, liveItem, visit, key, usage, usage?.itemsBorrow);
    });
    return items;
  }

  private enqueue(
    saved: unknown,
    live: unknown,
    holder: Visit,
    key: unknown,
    usage?: Usage,
    borrows = false,
  ): void {
    if (typeof saved === 'symbol') this.leaf(saved, [live], within(holder.place, key));
    if (!isObject(saved) || qomStateOf(saved) || this.targets.has(saved)) return;
    const { isDecided } = holder;
    const queue = borrows && !isDecided ? this.borrowed : this.owned;
    queue.push({ saved, live, place: within(holder.place, key), usage, isDecided });
  }

  /** Gives the live symbol for a saved one, and any other value as it is. */
  private leaf(saved: unknown, nearby: unknown[], place: Place): unknown {
    if (this.notes.has(saved) && !this.targets.has(saved)) {
      this.targets.set(saved, findSymbol(saved as symbol, nearby, place, this.known));
    }
    return this.resolve(saved);
  }
}
