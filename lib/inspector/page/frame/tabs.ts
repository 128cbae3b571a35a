import { VIEWS, type Route, type Router, type View, type ViewName } from '../state/router';
import { assign, button, fill, html, onKeys } from '../widgets/dom';

/** The row of tabs, and the panel that shows one view. A view is made when it is first shown. */
export class Tabs {
  readonly list: HTMLElement;
  readonly panel = html('div', { id: 'panel', role: 'tabpanel', tabindex: -1 });
  private readonly tabs: ReadonlyMap<ViewName, HTMLElement>;
  private readonly views: Partial<Record<ViewName, View>> = {};

  constructor(
    private readonly router: Router,
    private readonly makeView: (name: ViewName) => View,
  ) {
    this.tabs = new Map(VIEWS.map((view, index) => [view, this.tab(view, String(index + 1))]));
    this.list = html('div', { role: 'tablist', 'aria-label': 'Views' }, [...this.tabs.values()]);
    const current = (): number => VIEWS.indexOf(router.route.view);
    onKeys(this.list, {
      ArrowRight: () => this.moveTo(current() + 1),
      ArrowLeft: () => this.moveTo(current() - 1),
      Home: () => this.moveTo(0),
      End: () => this.moveTo(-1),
    });
  }

  show({ view: name, id }: Route): void {
    for (const [each, tab] of this.tabs) {
      assign(tab, { 'aria-selected': each === name, tabindex: each === name ? 0 : -1 });
    }
    const hadFocus = this.panel.contains(document.activeElement);
    const view = (this.views[name] ??= this.makeView(name));
    assign(this.panel, { 'aria-labelledby': `tab-${name}` });
    if (this.panel.firstChild !== view.element) fill(this.panel, view.element);
    view.show(id);
    // If the focused element was replaced, the browser would move the focus to the top of the page.
    if (hadFocus && !this.panel.contains(document.activeElement)) this.focusPanel();
  }

  focusPanel(): void {
    (this.panel.querySelector<HTMLElement>('[tabindex="0"]') ?? this.panel).focus();
  }

  private moveTo(index: number): void {
    const view = VIEWS.at(index % VIEWS.length)!;
    this.router.go({ view });
    this.tabs.get(view)!.focus();
  }

  private tab(view: ViewName, key: string): HTMLElement {
    return button(
      { id: `tab-${view}`, role: 'tab', 'aria-controls': 'panel', 'aria-keyshortcuts': key },
      [view[0]!.toUpperCase() + view.slice(1), html('kbd', { 'aria-hidden': true }, key)],
      () => this.router.go({ view }),
    );
  }
}
