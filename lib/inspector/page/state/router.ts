import type { ObjectId } from '../../model';
import { html, type Content } from '../widgets/dom';
import type { Board } from './board';

export const VIEWS = ['object', 'wiring', 'memory', 'reset'] as const;
export type ViewName = (typeof VIEWS)[number];

/** What the page shows: the open tab and the selected object. */
export interface Route {
  readonly view: ViewName;
  readonly id: ObjectId;
}

/** One tab's content. `show` is called when the tab opens and when the selection changes. */
export interface View {
  readonly element: HTMLElement;
  show(id: ObjectId): void;
}

/** Keeps the route in the page's URL, as in `#wiring/machine/uart`, so that Back and links work. */
export class Router {
  route: Route;
  private addressTimer: number | undefined;
  private readonly listeners: ((route: Route) => void)[] = [];
  private readonly ids: ReadonlyMap<string, ObjectId>;

  constructor(private readonly board: Board) {
    this.ids = new Map(board.paths.map((path, id) => [encode(path), id]));
    this.route = this.parse(location.hash);
    // `popstate` fires at once. `hashchange` could come after `go`'s timer restores the old URL.
    addEventListener('popstate', () => this.enter(this.parse(location.hash)));
  }

  /** Calls `listener` now, and at each change. */
  onChange(listener: (route: Route) => void): void {
    this.listeners.push(listener);
    listener(this.route);
  }

  /** Changes the route. `'replace'` adds no history entry, for small steps such as an arrow key. */
  go(change: Partial<Route>, mode: 'push' | 'replace' = 'push'): void {
    const route = { ...this.route, ...change };
    if (mode === 'push') this.replaceAddress();
    this.enter(route);
    clearTimeout(this.addressTimer);
    // Browsers limit how often the address may change, and a held key would exceed that.
    if (mode === 'replace') this.addressTimer = setTimeout(() => this.replaceAddress(), 150);
    else if (location.hash !== this.href(route)) history.pushState(null, '', this.href(route));
  }

  href({ view, id }: Route): string {
    return `#${view}${encode(this.board.paths[id]!)}`;
  }

  link(id: ObjectId, content: Content = this.board.paths[id]): HTMLElement {
    return html('a', { href: this.href({ view: 'object', id }) }, content);
  }

  private replaceAddress(): void {
    history.replaceState(null, '', this.href(this.route));
  }

  private enter(route: Route): void {
    if (route.view === this.route.view && route.id === this.route.id) return;
    this.route = route;
    for (const listener of this.listeners) listener(route);
  }

  /** Reads a URL's fragment. If its object no longer exists, the nearest ancestor is selected. */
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
