import type { ObjectId } from '../../model';
import type { Board } from './board';
import { html } from '../widgets/dom';
import type { Content } from '../widgets/dom';

export const VIEWS = ['object', 'wiring', 'memory', 'reset'] as const;
export type ViewName = (typeof VIEWS)[number];

export interface Route {
  readonly view: ViewName;
  readonly id: ObjectId;
}

/** One tab's content, which follows the selected object. */
export interface View {
  readonly element: HTMLElement;
  show(id: ObjectId): void;
}

/** Keeps the view and the selected object in the address, as in `#wiring/machine/uart`. */
export class Router {
  route: Route;
  private pause: number | undefined;
  private readonly listeners: ((route: Route) => void)[] = [];
  private readonly ids: ReadonlyMap<string, ObjectId>;

  constructor(private readonly board: Board) {
    this.ids = new Map(board.paths.map((path, id) => [encode(path), id]));
    this.route = this.parse(location.hash);
    // Unlike hashchange, this comes before a pending timer can put the old address back.
    addEventListener('popstate', () => this.enter(this.parse(location.hash)));
  }

  /** Calls `listener` now, and at each change. */
  follow(listener: (route: Route) => void): void {
    this.listeners.push(listener);
    listener(this.route);
  }

  /** With `'replace'`, the step is too small for the browser's history. */
  go(change: Partial<Route>, mode: 'push' | 'replace' = 'push'): void {
    const route = { ...this.route, ...change };
    if (mode === 'push') this.settleAddress();
    this.enter(route);
    clearTimeout(this.pause);
    // Browsers limit how often the address may change, and a held key would exceed that.
    if (mode === 'replace') this.pause = setTimeout(() => this.settleAddress(), 150);
    else if (location.hash !== this.href(route)) history.pushState(null, '', this.href(route));
  }

  href({ view, id }: Route): string {
    return `#${view}${encode(this.board.paths[id]!)}`;
  }

  link(id: ObjectId, content: Content = this.board.paths[id]): HTMLElement {
    return html('a', { href: this.href({ view: 'object', id }) }, content);
  }

  private settleAddress(): void {
    history.replaceState(null, '', this.href(this.route));
  }

  private enter(route: Route): void {
    if (route.view === this.route.view && route.id === this.route.id) return;
    this.route = route;
    for (const listener of this.listeners) listener(route);
  }

  /** A link from an earlier version of the board leads to the nearest ancestor that is left. */
  private parse(hash: string): Route {
    const [name, ...steps] = decode(hash.slice(1)).split('/');
    const view = VIEWS.find((each) => each === name) ?? 'object';
    for (; steps.length > 0; steps.pop()) {
      const id = this.ids.get(encode(`/${steps.join('/')}`));
      if (id !== undefined) return { view, id };
    }
    return { view, id: this.board.data.machine };
  }
}

function encode(path: string): string {
  // Half a surrogate pair has no encoding, and brackets read better without one.
  return encodeURI(path.replace(/\p{Cs}/gu, '\ufffd')).replace(/%5[BD]/g, decodeURI);
}

function decode(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}
