import type { ObjectId } from '../../model';
import type { Board } from '../state/board';
import type { Router } from '../state/router';
import { search } from '../state/search';
import { classes, fill, html, onKeys, span } from '../widgets/dom';
import { count } from '../widgets/format';
import { VirtualList } from '../widgets/virtual-list';

/** The composition tree and its search box. */
export class TreePane {
  readonly element: HTMLElement;
  readonly input = html('input', {
    type: 'search',
    placeholder: 'Name, type, register or 0x address',
    'aria-label': 'Search',
    'aria-keyshortcuts': '/',
    spellcheck: false,
  });
  private readonly status = html('div', { class: 'status', role: 'status' });
  private readonly list: VirtualList<ObjectId>;
  /** A search expands its own set of rows, so this keeps the user's for when the search ends. */
  private readonly openWhileBrowsing: Set<ObjectId>;
  private open: Set<ObjectId>;
  private selected: ObjectId | undefined;
  private matches: Set<ObjectId> | undefined;
  /** During a search, this holds the matches and their ancestors. */
  private found: Set<ObjectId> | undefined;
  /** Each row's position among its visible siblings, which a screen reader announces. */
  private readonly positions = new Map<ObjectId, { position: number; siblings: number }>();

  constructor(
    private readonly board: Board,
    private readonly router: Router,
    opened: () => void,
  ) {
    this.open = this.openWhileBrowsing = new Set([0, board.data.machine]);
    this.list = new VirtualList({
      attributes: { id: 'tree', role: 'tree', 'aria-label': 'Composition tree' },
      row: (id) => this.row(id),
      moved: (id) => router.go({ id }, 'replace'),
      opened,
    });
    const box = html('div', { role: 'search' }, this.input, html('kbd', {}, '/'));
    this.element = html('nav', { 'aria-label': 'Objects' }, box, this.list.element, this.status);

    onKeys(this.list.element, {
      ArrowRight: () => this.stepIn(),
      ArrowLeft: () => this.stepOut(),
      ' ': () => this.list.current !== undefined && this.toggle(this.list.current),
    });
    this.input.addEventListener('input', () => this.filter());
    onKeys(this.input, {
      ArrowDown: () => this.enterResults(),
      Enter: () => this.enterResults(),
      Escape: () => {
        this.input.value = '';
        this.filter();
        this.list.element.focus();
      },
    });
  }

  /** Moves the cursor to the selected object, and expands its ancestors. */
  show(id: ObjectId): void {
    const isNew = id !== this.selected;
    this.selected = id;
    if (!isNew || this.list.current === id) return;
    // The search ends if a link has selected an object that is not among its results.
    if (this.found && !this.list.items.includes(id)) this.input.value = '';
    if (this.input.value === '') this.filter();
    else this.update();
  }

  private filter(): void {
    const query = this.input.value.trim();
    this.matches = query === '' ? undefined : new Set(search(this.board, query));
    const above = (id: ObjectId): ObjectId[] => this.board.lineage(id).slice(1);
    if (this.matches) {
      this.open = new Set([...this.matches].flatMap(above));
      this.found = new Set([...this.open, ...this.matches]);
    } else {
      this.open = this.openWhileBrowsing;
      this.found = undefined;
      for (const id of above(this.router.route.id)) this.open.add(id);
    }
    const total = count(this.board.paths.length, 'object');
    fill(this.status, this.matches && `${count(this.matches.size, 'match', 'matches')} in `, total);
    this.update();
  }

  private enterResults(): void {
    const { list, matches } = this;
    list.element.focus();
    if (matches?.size) list.move(list.items.findIndex((id) => matches.has(id)));
  }

  private childrenOf(id: ObjectId): readonly ObjectId[] {
    const all = this.board.children[id]!;
    const found = this.found && all.filter((child) => this.found!.has(child));
    return found?.length ? found : all;
  }

  private update(): void {
    const rows: ObjectId[] = [];
    const add = (id: ObjectId, index: number, { length }: readonly ObjectId[]): void => {
      rows.push(id);
      this.positions.set(id, { position: index + 1, siblings: length });
      if (this.open.has(id)) this.childrenOf(id).forEach(add);
    };
    if (this.matches?.size !== 0) [0].forEach(add);
    this.list.setItems(rows, rows.indexOf(this.router.route.id));
  }

  private toggle(id: ObjectId): void {
    if (!this.open.delete(id)) this.open.add(id);
    this.update();
  }

  private stepIn(): void {
    const id = this.list.current;
    if (id === undefined || this.childrenOf(id).length === 0) return;
    if (this.open.has(id)) this.list.move(this.list.cursor + 1);
    else this.toggle(id);
  }

  private stepOut(): void {
    const id = this.list.current;
    if (id === undefined) return;
    if (this.open.has(id) && this.childrenOf(id).length > 0) return this.toggle(id);
    this.list.move(this.list.items.indexOf(this.board.object(id).parent ?? id));
  }

  private row(id: ObjectId): HTMLElement {
    const { board, matches } = this;
    const { position, siblings } = this.positions.get(id)!;
    const isParent = board.children[id]!.length > 0;
    const twisty = html('span', { class: 'twisty', 'aria-hidden': true });
    twisty.addEventListener('click', (event) => {
      if (!isParent) return;
      event.stopPropagation();
      this.router.go({ id }, 'replace');
      this.toggle(id);
    });
    const row = html(
      'div',
      {
        class: classes('row', matches !== undefined && (matches.has(id) ? 'match' : 'dim')),
        role: 'treeitem',
        'aria-level': board.depths[id]! + 1,
        'aria-posinset': position,
        'aria-setsize': siblings,
        'aria-expanded': isParent ? this.open.has(id) : undefined,
      },
      twisty,
      span('name', board.object(id).name || '/'),
      ' ',
      span('type', board.typeOf(id).name),
    );
    row.style.setProperty('--depth', String(board.depths[id]));
    return row;
  }
}
