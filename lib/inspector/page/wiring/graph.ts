import type { Connection, ConnectionKind, ObjectId } from '../../model';
import type { Board } from '../state/board';

/** The most that a whole and a partial diagram show. More is slow to lay out and hard to read. */
const WHOLE = { nodes: 80, arrows: 160 };
const NEAR = { nodes: 36, arrows: 100 };

/** All connections of one kind from one object to another. */
export interface Arrow {
  readonly kind: ConnectionKind;
  readonly from: ObjectId;
  readonly to: ObjectId;
  readonly connections: Connection[];
}

export interface Subgraph {
  readonly nodes: readonly ObjectId[];
  readonly arrows: readonly Arrow[];
}

/** A graph whose nodes are objects, and whose arrows are their connections of the chosen kinds. */
export class WiringGraph {
  readonly whole: Subgraph;
  /** How many connections lack an object at one end. */
  readonly looseEnds: number = 0;
  private readonly arrowsAt = new Map<ObjectId, Arrow[]>();

  constructor(
    private readonly board: Board,
    kinds: ReadonlySet<ConnectionKind>,
  ) {
    const arrows = new Map<string, Arrow>();
    for (const connection of board.data.connections) {
      const { kind } = connection;
      const [from, to] = [connection.from.object, connection.to.object];
      if (!kinds.has(kind)) continue;
      if (from === undefined || to === undefined) {
        this.looseEnds++;
        continue;
      }
      const key = `${kind} ${from} ${to}`;
      if (!arrows.has(key)) arrows.set(key, { kind, from, to, connections: [] });
      arrows.get(key)!.connections.push(connection);
    }
    for (const arrow of arrows.values()) {
      for (const id of new Set([arrow.from, arrow.to])) {
        if (!this.arrowsAt.has(id)) this.arrowsAt.set(id, []);
        this.arrowsAt.get(id)!.push(arrow);
      }
    }
    const nodes = [...this.arrowsAt.keys()].sort((a, b) => a - b);
    this.whole = { nodes, arrows: [...arrows.values()] };
  }

  get fitsWhole(): boolean {
    return this.whole.nodes.length <= WHOLE.nodes && this.whole.arrows.length <= WHOLE.arrows;
  }

  neighbours(id: ObjectId): ObjectId[] {
    const ends = this.arrowsAt.get(id)?.map(({ from, to }) => (from === id ? to : from));
    return [...new Set(ends)];
  }

  /** Picks the connected objects in the selected subtree, and their neighbours, up to `NEAR`. */
  near(selected: ObjectId): Subgraph {
    const nodes = new Set<ObjectId>();
    const arrows: Arrow[] = [];
    const isFull = (): boolean => nodes.size >= NEAR.nodes || arrows.length >= NEAR.arrows;
    const add = (id: ObjectId): void => {
      if (nodes.has(id) || isFull()) return;
      nodes.add(id);
      arrows.push(...this.arrowsAt.get(id)!.filter((it) => nodes.has(it.from) && nodes.has(it.to)));
    };
    for (const centre of this.centresFor(selected)) {
      if (isFull()) break;
      add(centre);
      this.neighbours(centre).forEach(add);
    }
    // Neighbours' neighbours come next, except through a hub, such as an interrupt controller.
    for (const id of [...nodes]) {
      const further = this.neighbours(id);
      if (further.length <= 4) further.forEach(add);
    }
    return { nodes: [...nodes].sort((a, b) => a - b), arrows };
  }

  /** Finds the connected objects in the selected subtree or, if it has none, in an ancestor's. */
  private centresFor(selected: ObjectId): ObjectId[] {
    for (const top of this.board.lineage(selected)) {
      const within = this.whole.nodes.filter((id) => this.board.isWithin(id, top));
      if (within.length > 0) return within;
    }
    return [];
  }
}
