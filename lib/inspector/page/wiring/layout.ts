import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';
import type { ObjectId } from '../../model';
import type { Board } from '../state/board';
import { captionOf } from '../views/connections';
import { shorten } from '../widgets/format';
import type { Arrow, Subgraph } from './graph';

/** The widths of a character in the style sheet's two sizes of monospace. */
const [TITLE_WIDTH, CAPTION_WIDTH] = [7.3, 6.1];
const MAX_CHARACTERS = 34;
const BOX_HEIGHT = 34;
/** The room for each arrow on the side of a box. */
const PIN_PITCH = 10;

export interface Box extends Point {
  readonly id: ObjectId;
  readonly title: string;
  readonly caption: string;
  width: number;
  readonly height: number;
}

/** The course of an arrow, like a track on a circuit board. Its caption is at `x` and `y`. */
export interface Track extends Point {
  readonly arrow: Arrow;
  readonly caption: string;
  readonly width: number;
  points: Point[];
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly tracks: readonly Track[];
}

/** Positions boxes and arrows so that signals run from left to right. `x` and `y` are centres. */
export function layOut(board: Board, { nodes, arrows }: Subgraph): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 4, ranksep: 72, marginx: 16, marginy: 16 });
  const boxes = nodes.map((id) => {
    const title = shorten(board.shortPath(id), MAX_CHARACTERS);
    const caption = shorten(board.typeOf(id).name, MAX_CHARACTERS);
    const width = Math.max(title.length * TITLE_WIDTH, caption.length * CAPTION_WIDTH) + 16;
    const pins = (end: 'from' | 'to'): number => arrows.filter((it) => it[end] === id).length;
    const height = Math.max(BOX_HEIGHT, PIN_PITCH * (1 + Math.max(pins('from'), pins('to'))));
    const box = { id, title, caption, width, height, x: 0, y: 0 };
    graph.setNode(String(id), box);
    return box;
  });
  const tracks = arrows.map((arrow): Track => {
    const caption = shorten(captionOf(arrow.connections), MAX_CHARACTERS);
    const room = { width: caption.length * CAPTION_WIDTH, height: 12, labelpos: 'c' } as const;
    const track = { arrow, caption, ...room, points: [], x: 0, y: 0 };
    graph.setEdge(String(arrow.from), String(arrow.to), track, arrow.kind);
    return track;
  });
  // Dagre writes the positions into the boxes and tracks that it was given.
  layout(graph);
  straighten(boxes, tracks);
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, tracks };
}

/**
 * Makes dagre's layout look like a schematic. The boxes of a column get one width, an arrow crosses
 * each column horizontally, and it meets a box at its own pin instead of aiming at the centre.
 */
function straighten(boxes: readonly Box[], tracks: readonly Track[]): void {
  const columns = new Map<number, number>();
  const widthAt = (x: number): number => columns.get(Math.round(x)) ?? 0;
  for (const { x, width } of [...boxes, ...tracks]) {
    columns.set(Math.round(x), Math.max(widthAt(x), width));
  }
  const boxOf = (id: ObjectId): Box => boxes.find((box) => box.id === id)!;
  for (const box of boxes) box.width = widthAt(box.x);

  const pins: { box: Box; side: number; point: Point; towards: Point }[] = [];
  const addPin = (box: Box, side: number, towards: Point): Point => {
    const point = { x: box.x + (side * box.width) / 2, y: box.y };
    pins.push({ box, side, point, towards });
    return point;
  };
  for (const track of tracks) {
    const [from, to] = [boxOf(track.arrow.from), boxOf(track.arrow.to)];
    if (from === to) continue;
    const heading = Math.sign(to.x - from.x);
    const way = track.points
      .slice(1, -1)
      .flatMap(({ x, y }) =>
        [-heading, heading].map((to) => ({ x: x + (to * widthAt(x)) / 2, y })),
      );
    track.points = [addPin(from, heading, way[0]!), ...way, addPin(to, -heading, way.at(-1)!)];
  }
  pins.sort((a, b) => a.towards.y - b.towards.y);
  for (const pin of pins) {
    const { box, side, point } = pin;
    const row = pins.filter((other) => other.box === box && other.side === side);
    point.y += box.height * ((row.indexOf(pin) + 1) / (row.length + 1) - 0.5);
  }
}
