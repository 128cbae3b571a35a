import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';
import type { ObjectId } from '../model';
import type { Board } from './board';
import { captionOf, KIND_NAMES } from './connections';
import { shorten } from './format';
import type { Arrow, Subgraph } from './wiring-graph';

/** The widths of a character in the style sheet's two sizes of monospace. */
const [TITLE_WIDTH, CAPTION_WIDTH] = [7.3, 6.1];
const MAX_CHARACTERS = 34;

export interface Box extends Point {
  readonly id: ObjectId;
  readonly title: string;
  readonly caption: string;
  readonly width: number;
  readonly height: number;
}

export interface Track extends Point {
  readonly arrow: Arrow;
  readonly caption: string;
  readonly points: readonly Point[];
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly tracks: readonly Track[];
}

/** Places boxes and arrows so that signals run from left to right. Each point is a centre. */
export function layOut(board: Board, { nodes, arrows }: Subgraph): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 8, ranksep: 44, marginx: 20, marginy: 20 });
  const boxes = nodes.map((id) => {
    const title = shorten(board.shortPath(id), MAX_CHARACTERS);
    const caption = shorten(board.typeOf(id).name, MAX_CHARACTERS);
    const width = Math.max(title.length * TITLE_WIDTH, caption.length * CAPTION_WIDTH) + 16;
    const box = { id, title, caption, width, height: 34, x: 0, y: 0 };
    graph.setNode(String(id), box);
    return box;
  });
  const tracks = arrows.map((arrow) => {
    const { kind, from, to, connections } = arrow;
    const caption =
      connections.length > 1
        ? `${connections.length} × ${KIND_NAMES[kind]}`
        : shorten(captionOf(connections[0]!), MAX_CHARACTERS);
    const track = { arrow, caption, points: [], x: 0, y: 0 };
    const room = { width: caption.length * CAPTION_WIDTH, height: 12, labelpos: 'c' } as const;
    graph.setEdge(String(from), String(to), Object.assign(track, room), kind);
    return track;
  });
  // It writes the positions into the boxes and tracks.
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, tracks };
}
