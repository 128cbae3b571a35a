import { messageOf } from '../../base/error';
import { Clock } from '../../hardware/clocks/clock';
import { Irq } from '../../hardware/lines/irq';
import type { ObjectState, Property } from '../../object/core/state';
import type { Type } from '../../type/core/type';
import type {
  Declaration,
  Inspection,
  ObjectEntry,
  PropertyValue,
  RegisterEntry,
  TypeEntry,
} from '../model';
import { describeRegisters } from './registers';

/** Maps each object in the tree to its `ObjectId`. */
export type ObjectIds = ReadonlyMap<ObjectState | undefined, number>;

type Objects = Pick<Inspection, 'objects' | 'types' | 'declarations' | 'layouts'>;

/** A list that holds equal entries once. `positionOf` adds an entry if it is new. */
class SharedTable<Entry> {
  readonly entries: Entry[] = [];
  private readonly positions = new Map<string, number>();

  positionOf(entry: Entry): number {
    const key = JSON.stringify(entry);
    if (!this.positions.has(key)) this.positions.set(key, this.entries.push(entry) - 1);
    return this.positions.get(key)!;
  }
}

/** Describes each object in the tree, with its type, properties and registers. */
export function describeObjects(states: readonly ObjectState[], ids: ObjectIds): Objects {
  const types = new SharedTable<TypeEntry>();
  const declarations = new SharedTable<Declaration>();
  const layouts = new SharedTable<readonly RegisterEntry[]>();

  const typeId = (type: Type): number =>
    types.positionOf({
      name: type.name,
      className: type.className,
      parent: type.parent && typeId(type.parent),
      interfaces: type.interfaces.map(({ name }) => name),
      description: type.info.description,
    });

  const objects = states.map((state): ObjectEntry => {
    const { object } = state;
    const registers = describeRegisters(object);
    return {
      name: state.name,
      parent: ids.get(state.parent),
      type: typeId(state.type),
      properties: propertiesOf(state).map((property) => ({
        declaration: declarations.positionOf(declarationOf(state, property)),
        ...read(state, property, ids),
      })),
      registers: registers && { ...registers, layout: layouts.positionOf(registers.layout) },
      hz: object instanceof Clock ? object.hz : undefined,
      level: object instanceof Irq ? object.level : undefined,
    };
  });
  return {
    objects,
    types: types.entries,
    declarations: declarations.entries,
    layouts: layouts.entries,
  };
}

/** Lists an object's properties, except its children and `type`, which the page shows elsewhere. */
export function propertiesOf({ classState, extras }: ObjectState): Property[] {
  return [...classState.properties.values(), ...(extras?.properties?.values() ?? [])].filter(
    ({ name }) => name !== 'type',
  );
}

function declarationOf({ type }: ObjectState, property: Property): Declaration {
  const { name, typeName, role, writable, description } = property;
  const owner = type.lineage.find((each) => each.declarations.some((it) => it.name === name));
  const notes = [...(role === 'alias' ? ['alias'] : []), ...(writable ? [] : ['read-only'])];
  return { name, type: typeName, owner: owner?.name, notes, description };
}

function read(
  owner: ObjectState,
  property: Property,
  ids: ObjectIds,
): Omit<PropertyValue, 'declaration'> {
  if (!property.readable) return {};
  try {
    const target = property.resolve?.(owner);
    if (!target) return { value: property.print(owner) };
    return ids.has(target) ? { value: '', target: ids.get(target) } : { value: target.label() };
  } catch (error) {
    return { value: { error: messageOf(error) } };
  }
}
