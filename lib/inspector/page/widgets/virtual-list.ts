import { assign, fill, html, onKeys, type Attributes } from './dom';

/** This must equal `--row` in styles/base.css. */
const ROW_HEIGHT = 22;
const SPARE_ROWS = 10;

export interface ListOptions<Item> {
  readonly attributes: Attributes & { readonly id: string };
  /** A row of headings, which stays in view as the list scrolls. */
  readonly heading?: HTMLElement;
  row(item: Item, index: number): HTMLElement;
  /** The user has moved the cursor. */
  moved?(item: Item): void;
  /** The user has pressed Enter or double-clicked. */
  opened(item: Item): void;
}

/** A scrolling list with a cursor. Only the rows in view are in the DOM, so it can be very long. */
export class VirtualList<Item> {
  readonly element: HTMLElement;
  items: readonly Item[] = [];
  cursor = -1;
  private readonly body: HTMLElement;
  private readonly rows = new Map<number, HTMLElement>();

  constructor(private readonly options: ListOptions<Item>) {
    const { attributes, heading } = options;
    this.body = html('div', { class: 'rows', role: heading ? 'rowgroup' : 'none' });
    this.element = html('div', { ...attributes, class: 'list', tabindex: 0 }, heading, this.body);
    this.element.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.element);

    const open = (): void => {
      if (this.current !== undefined) options.opened(this.current);
    };
    const page = (): number => Math.floor(this.height / ROW_HEIGHT) - 1;
    onKeys(this.element, {
      ArrowDown: () => this.move(this.cursor + 1),
      ArrowUp: () => this.move(this.cursor - 1),
      PageDown: () => this.move(this.cursor + page()),
      PageUp: () => this.move(this.cursor - page()),
      Home: () => this.move(0),
      End: () => this.move(this.items.length - 1),
      Enter: open,
    });
    this.body.addEventListener('click', ({ clientY, detail }) => {
      this.move(Math.floor((clientY - this.body.getBoundingClientRect().top) / ROW_HEIGHT));
      if (detail === 2) open();
    });
  }

  get current(): Item | undefined {
    return this.items[this.cursor];
  }

  /** Draws the rows afresh, with the cursor on `cursor` or, at -1, on none. */
  setItems(items: readonly Item[], cursor: number): void {
    this.items = items;
    this.rows.clear();
    fill(this.body).style.height = `${items.length * ROW_HEIGHT}px`;
    if (this.options.heading) assign(this.element, { 'aria-rowcount': items.length + 1 });
    this.reveal(cursor);
  }

  /** Moves the cursor, scrolls it into view and calls `moved`. */
  move(index: number): void {
    this.reveal(Math.min(Math.max(index, 0), this.items.length - 1));
    if (this.current !== undefined) this.options.moved?.(this.current);
  }

  private get height(): number {
    return this.element.clientHeight - (this.options.heading ? ROW_HEIGHT : 0);
  }

  private reveal(index: number): void {
    this.cursor = index;
    const top = index * ROW_HEIGHT;
    const [least, most] = [top + ROW_HEIGHT - this.height, top];
    const { scrollTop } = this.element;
    const distance = Math.max(least - scrollTop, scrollTop - most);
    // A step scrolls as little as it can, and a jump lands in the middle.
    if (distance > ROW_HEIGHT) this.element.scrollTop = (least + most) / 2;
    else this.element.scrollTop = Math.min(Math.max(scrollTop, least), most);
    this.draw();
  }

  private draw(): void {
    const first = Math.floor(this.element.scrollTop / ROW_HEIGHT) - SPARE_ROWS;
    const length = Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    // The cursor's row is kept even when out of view, since a screen reader may be reading it.
    const wanted = new Set([this.cursor, ...Array.from({ length }, (_, at) => first + at)]);
    for (const [index, row] of this.rows) {
      if (wanted.has(index)) continue;
      row.remove();
      this.rows.delete(index);
    }
    let next: HTMLElement | null = null;
    for (const index of [...wanted].filter((at) => at in this.items).sort((a, b) => b - a)) {
      const row: HTMLElement = this.rows.get(index) ?? this.insertRow(index, next);
      next = assign(row, { 'aria-selected': index === this.cursor });
    }
    assign(this.element, { 'aria-activedescendant': this.rows.get(this.cursor)?.id });
  }

  private insertRow(index: number, next: HTMLElement | null): HTMLElement {
    const row = this.options.row(this.items[index]!, index);
    row.id = `${this.element.id}-${index}`;
    row.style.top = `${index * ROW_HEIGHT}px`;
    this.rows.set(index, row);
    return this.body.insertBefore(row, next);
  }
}
