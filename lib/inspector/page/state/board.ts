import type {
  Connection,
  Inspection,
  ObjectEntry,
  ObjectId,
  RegisterEntry,
  TypeEntry,
} from '../../model';

/** The inspected machine, with lookups for the views. Each array is indexed by `ObjectId`. */
export class Board {
  readonly paths: string[] = [];
  readonly depths: number[] = [];
  readonly children: ObjectId[][];
  /** The connections that begin or end at each object. */
  readonly connections: Connection[][];
  /** Each object's last descendant. Ids are depth-first, so a subtree is a range of them. */
  private readonly ends: ObjectId[];

  constructor(readonly data: Inspection) {
    const { objects, connections } = data;
    this.children = objects.map(() => []);
    this.connections = objects.map(() => []);
    for (const [id, { name, parent }] of objects.entries()) {
      this.paths.push(`${parent ? this.paths[parent] : ''}/${name}`);
      this.depths.push(parent === undefined ? 0 : this.depths[parent]! + 1);
      if (parent !== undefined) this.children[parent]!.push(id);
    }
    this.ends = [...objects.keys()];
    for (let id = objects.length - 1; id >= 0; id--) {
      this.ends[id] = this.ends[this.children[id]!.at(-1) ?? id]!;
    }
    for (const connection of connections) {
      for (const id of new Set([connection.from.object, connection.to.object])) {
        if (id !== undefined) this.connections[id]!.push(connection);
      }
    }
  }

  object(id: ObjectId): ObjectEntry {
    return this.data.objects[id]!;
  }

  typeOf(id: ObjectId): TypeEntry {
    return this.data.types[this.object(id).type]!;
  }

  /** Lists the object's type, that type's parent, and so on. */
  typeChain(id: ObjectId): TypeEntry[] {
    const chain = [this.typeOf(id)];
    for (const { parent } of chain) if (parent !== undefined) chain.push(this.data.types[parent]!);
    return chain;
  }

  layoutOf(id: ObjectId): readonly RegisterEntry[] {
    const { registers } = this.object(id);
    return registers ? this.data.layouts[registers.layout]! : [];
  }

  /** Lists the object, its parent, and so on up to the root. */
  lineage(id: ObjectId): ObjectId[] {
    const ids = [id];
    for (const each of ids) {
      const { parent } = this.object(each);
      if (parent !== undefined) ids.push(parent);
    }
    return ids;
  }

  isWithin(id: ObjectId | string | undefined, top: ObjectId): boolean {
    return typeof id === 'number' && id >= top && id <= this.ends[top]!;
  }

  /** Gives the object's path without the `/machine/` that nearly all start with. */
  shortPath(id: ObjectId): string {
    return this.paths[id]!.replace(/^\/machine\//, '');
  }
}
