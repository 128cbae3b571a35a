import type { ConnectionKind, ObjectId } from '../../model';
import type { Board } from '../state/board';
import type { Router, View } from '../state/router';
import { KIND_NAMES } from '../views/connections';
import { checkbox, fill, html, span } from '../widgets/dom';
import { count } from '../widgets/format';
import { WiringDrawing } from './drawing';
import { WiringGraph } from './graph';
import { layOut } from './layout';
import { Viewport } from './viewport';

/**
 * The Wiring tab: the whole board if it fits, or else what is near the selected object. graph.ts
 * chooses the objects, layout.ts positions them, drawing.ts makes the SVG, and viewport.ts zooms.
 */
export class WiringView implements View {
  readonly element: HTMLElement;
  private readonly viewport = new Viewport();
  private readonly status = html('div', { class: 'status', role: 'status' });
  /** Nearly every device is on the system bus, so its arrows would only hide the others. */
  private readonly kinds = new Set<ConnectionKind>(['irq', 'clock', 'bus', 'link']);
  private graph: WiringGraph;
  private wantsNear = false;
  private drawn: { key: string; drawing: WiringDrawing } | undefined;

  constructor(
    private readonly board: Board,
    private readonly router: Router,
  ) {
    this.graph = new WiringGraph(board, this.kinds);
    const toolbar = html(
      'div',
      { class: 'toolbar' },
      (Object.keys(KIND_NAMES) as ConnectionKind[]).map((kind) => this.switchFor(kind)),
      checkbox('Only near the selected object', false, (isChecked) => {
        this.wantsNear = isChecked;
        this.show(router.route.id);
      }),
      this.viewport.controls,
    );
    this.element = html('div', { class: 'stack' }, toolbar, this.viewport.element, this.status);
  }

  show(id: ObjectId): void {
    const { board, graph, viewport } = this;
    const subgraph = graph.fitsWhole && !this.wantsNear ? graph.whole : graph.near(id);
    const [shown, all] = [subgraph.nodes.length, graph.whole.nodes.length];
    fill(
      this.status,
      shown < all && `${shown} near ${board.paths[id]}, of `,
      count(all, 'connected object'),
      graph.looseEnds > 0 &&
        `. Not drawn: ${count(graph.looseEnds, 'connection')} to a function or out of the tree`,
    );
    const hadFocus = viewport.element.contains(document.activeElement);
    const key = `${[...this.kinds].join()} ${subgraph.nodes.join()}`;
    if (shown === 0) {
      this.drawn = undefined;
      return viewport.show('No two objects are connected in these ways.');
    }
    const alignment = this.drawn?.key === key ? 'nearest' : 'center';
    if (this.drawn?.key !== key) {
      const drawing = new WiringDrawing(board, this.router, graph, layOut(board, subgraph));
      this.drawn = { key, drawing };
      viewport.show(drawing.element);
    }
    const box = this.drawn.drawing.select(id);
    box?.scrollIntoView({ block: alignment, inline: alignment });
    if (hadFocus) box?.focus();
  }

  private switchFor(kind: ConnectionKind): HTMLElement {
    return checkbox(span(`key ${kind}`, KIND_NAMES[kind]), this.kinds.has(kind), (isChecked) => {
      if (isChecked) this.kinds.add(kind);
      else this.kinds.delete(kind);
      this.graph = new WiringGraph(this.board, this.kinds);
      this.show(this.router.route.id);
    });
  }
}
