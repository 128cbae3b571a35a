import type { Point } from '@dagrejs/dagre';
import type { ObjectId } from '../../model';
import type { Board } from '../state/board';
import type { Router } from '../state/router';
import { KIND_NAMES, signalOn } from '../views/connections';
import { assign, classes, onKeys, svg } from '../widgets/dom';
import type { WiringGraph } from './graph';
import type { Box, Layout, Track } from './layout';

const HEAD = 7;

/** A laid-out diagram as SVG. It is one tab stop, and the arrow keys move among its boxes. */
export class WiringDrawing {
  readonly element: SVGSVGElement;
  private readonly boxes: ReadonlyMap<Box, SVGElement>;
  private readonly tracks: ReadonlyMap<Track, SVGElement>;

  constructor(
    private readonly board: Board,
    private readonly router: Router,
    graph: WiringGraph,
    { width, height, boxes, tracks }: Layout,
  ) {
    const shown = new Set(boxes.map(({ id }) => id));
    const unseenFrom = (id: ObjectId): number =>
      graph.neighbours(id).filter((other) => !shown.has(other)).length;
    this.boxes = new Map(boxes.map((box) => [box, this.drawBox(box, unseenFrom(box.id))]));
    this.tracks = new Map(tracks.map((track) => [track, drawTrack(track)]));
    this.element = svg(
      'svg',
      { viewBox: `0 0 ${width} ${height}`, role: 'group', 'aria-label': 'Wiring diagram' },
      svg('g', { 'aria-hidden': true }, [...this.tracks.values()]),
      [...this.boxes.values()],
    );
  }

  /** Highlights an object, or its nearest ancestor with a box, and returns the box to focus. */
  select(id: ObjectId): SVGElement | undefined {
    const all = [...this.boxes.keys()];
    const chosen = this.board
      .lineage(id)
      // The machine stands for the whole board, so it does not make the rest fade.
      .filter((each) => each !== this.board.data.machine)
      .map((each) => all.find((box) => box.id === each))
      .find(Boolean);
    const stop = chosen ?? all[0];
    for (const [box, element] of this.boxes) {
      assign(element, { 'aria-current': box === chosen, tabindex: box === stop ? 0 : -1 });
    }
    for (const [{ arrow }, element] of this.tracks) {
      const isNear = arrow.from === chosen?.id || arrow.to === chosen?.id;
      element.classList.toggle('near', isNear);
      element.classList.toggle('far', chosen !== undefined && !isNear);
    }
    return stop && this.boxes.get(stop);
  }

  private drawBox(box: Box, unseen: number): SVGElement {
    const { board, router } = this;
    const { id, x, y, width, height, title, caption } = box;
    const more = unseen > 0 ? `, ${unseen} more connected` : '';
    const element = svg(
      'g',
      { class: 'box', role: 'button', transform: `translate(${x - width / 2} ${y - height / 2})` },
      svg('title', {}, `${board.paths[id]} (${board.typeOf(id).name})${more}`),
      svg('rect', { width, height, rx: 4 }),
      svg('text', { x: 8, y: height / 2 - 3 }, title),
      svg('text', { x: 8, y: height / 2 + 10, class: 'caption' }, caption),
      unseen > 0 && svg('text', { x: width, y: -2, class: 'caption unseen' }, `+${unseen} more`),
    );
    const choose = (): void => router.go(router.route.id === id ? { view: 'object' } : { id });
    element.addEventListener('click', choose);
    onKeys(element, {
      Enter: choose,
      ' ': choose,
      ArrowRight: () => this.step(box, 'x', 1),
      ArrowLeft: () => this.step(box, 'x', -1),
      ArrowDown: () => this.step(box, 'y', 1),
      ArrowUp: () => this.step(box, 'y', -1),
    });
    return element;
  }

  /** Focuses the nearest box in a direction, preferring those straight ahead. */
  private step(from: Box, axis: 'x' | 'y', sign: number): void {
    const across = axis === 'x' ? 'y' : 'x';
    const ahead = (box: Box): number => sign * (box[axis] - from[axis]);
    const cost = (box: Box): number => ahead(box) + 3 * Math.abs(box[across] - from[across]);
    const [nearest] = [...this.boxes.keys()]
      .filter((box) => ahead(box) > 1)
      .sort((a, b) => cost(a) - cost(b));
    if (!nearest) return;
    for (const [box, element] of this.boxes) element.tabIndex = box === nearest ? 0 : -1;
    this.boxes.get(nearest)!.focus();
  }
}

function drawTrack({ arrow, caption, points, x, y, width }: Track): SVGElement {
  const { kind, connections } = arrow;
  const details = connections.map((each) =>
    [each.from.port, '→', each.to.port, signalOn(each)].join(' ').trim(),
  );
  const [before, tip] = points.slice(-2) as [Point, Point];
  const angle = tip.x < before.x ? 180 : 0;
  return svg(
    'g',
    { class: classes('track', kind) },
    svg('title', {}, `${KIND_NAMES[kind]}: ${details.slice(0, 32).join('; ')}`),
    svg('path', { class: 'wire', d: curveThrough(points) }),
    svg('path', {
      d: `M0 0l${-HEAD} ${HEAD / 2}v${-HEAD}z`,
      transform: `translate(${tip.x} ${tip.y}) rotate(${angle})`,
    }),
    width > 0 && svg('rect', { x: x - width / 2 - 3, y: y - 6, width: width + 6, height: 12 }),
    svg('text', { x, y: y + 3, class: 'caption' }, caption),
  );
}

/** Writes an SVG path that curves through the points, and is horizontal at each of them. */
function curveThrough(points: readonly Point[]): string {
  const pieces = points.map(({ x, y }, index) => {
    const last = points[index - 1];
    if (!last) return `M${x} ${y}`;
    const middle = (last.x + x) / 2;
    return `C${middle} ${last.y} ${middle} ${y} ${x} ${y}`;
  });
  return pieces.join('');
}
