// A snapshot holds no code, so a class, a function, a symbol or a constant in it is only a
// description. A load looks for the real thing in the live machine, among what classes have
// declared, and among what earlier saves in this process have met.
import type { ObjectState } from '../../object/core/state';
import type { Type } from '../../type/core/type';
import { factsFor, factsOf } from '../classes/class-facts';
import { registeredPrototypes } from '../classes/options';
import { libraryState } from '../hardware/library-state';
import { CONTAINERS, fieldsOf, isObject, itemsOf, qomStateOf, shapeOf } from './contents';

const BUILT_IN = [Object, Array, Map, Set, Date, Error, RangeError, TypeError, SyntaxError];
/** How many constants are remembered for one type, so that a long run cannot pile them up. */
const MOST_CONSTANTS = 1024;

/** What has been met in the fields of some objects. */
export class Finds {
  readonly prototypes = new Set<object | null>();
  readonly values = new Set<unknown>();

  addConstant(value: unknown): void {
    if (this.values.size < MOST_CONSTANTS) this.values.add(value);
  }
}

const savedByType = new WeakMap<Type, Finds>();

/** What saves have met in the objects of a type. It holds nothing that belongs to one machine. */
export function findsOfType(type: Type): Finds {
  if (!savedByType.has(type)) savedByType.set(type, new Finds());
  return savedByType.get(type)!;
}

function* inside(value: object): Generator<unknown> {
  for (const field of fieldsOf(value)) yield* field;
  for (const item of itemsOf(value)) yield* item;
}

/** Walks from `roots` as far as the next QOM object. */
function explore(roots: Iterable<unknown>, owner: ObjectState): Finds {
  const finds = new Finds();
  const add = (value: unknown): void => {
    const isLeaf = typeof value === 'function' || typeof value === 'symbol';
    if (isLeaf || (isObject(value) && !qomStateOf(value))) finds.values.add(value);
    if (typeof value === 'function' && isObject(value.prototype))
      finds.prototypes.add(value.prototype);
  };
  for (const root of roots) add(root);
  for (const value of finds.values) {
    if (!isObject(value) || value === owner.system) continue;
    if (libraryState.kinds.some((kind) => kind.matches(value))) continue;
    finds.prototypes.add(Object.getPrototypeOf(value) as object | null);
    if (CONTAINERS.has(shapeOf(value))) for (const each of inside(value)) add(each);
  }
  return finds;
}

/** The searches of one load. Each is made only when a saved value has no live counterpart. */
export class Known {
  private readonly own = new Map<ObjectState, Finds>();
  private readonly shared = new Map<Type, Finds>();

  constructor(private readonly objects: readonly ObjectState[]) {}

  /** What the object's fields hold now. */
  private ownOf(owner: ObjectState): Finds {
    if (!this.own.has(owner)) this.own.set(owner, explore(inside(owner.object), owner));
    return this.own.get(owner)!;
  }

  /** What the object's class and its helpers' classes offer to all their objects. */
  private sharedOf(owner: ObjectState): Finds {
    if (!this.shared.has(owner.type)) {
      const saved = findsOfType(owner.type);
      const helpers = [...this.ownOf(owner).prototypes, ...saved.prototypes].map(factsFor);
      const classes = [factsOf(owner.object), ...helpers.filter((facts) => !facts.isNative)];
      const constants = classes.flatMap((facts) => facts.constants());
      this.shared.set(owner.type, explore([...constants, ...saved.values], owner));
    }
    return this.shared.get(owner.type)!;
  }

  constants(owner: ObjectState): Iterable<unknown> {
    return this.sharedOf(owner).values;
  }

  /** The functions or symbols that `fits` accepts, from the nearest source that has any. */
  leaves(owner: ObjectState, fits: (value: unknown) => boolean): unknown[] {
    const own = [...this.ownOf(owner).values].filter(fits);
    return own.length > 0 ? own : [...this.constants(owner)].filter(fits);
  }

  /** The prototypes of this name, from the nearest source that has any. */
  prototypes(owner: ObjectState, name: string): (object | null)[] {
    const { Buffer } = globalThis as { Buffer?: { prototype: object } };
    const sources: (() => Iterable<object | null>)[] = [
      () => [null, ...[...BUILT_IN, Buffer ?? Object].map(({ prototype }) => prototype)],
      () => this.ownOf(owner).prototypes,
      () => findsOfType(owner.type).prototypes,
      () => this.sharedOf(owner).prototypes,
      () => registeredPrototypes,
      () => this.objects.flatMap((each) => [...this.ownOf(each).prototypes]),
    ];
    for (const source of sources) {
      const found = [...new Set(source())].filter((each) => factsFor(each).name === name);
      if (found.length > 0) return found;
    }
    return [];
  }
}
