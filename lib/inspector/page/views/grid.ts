import type { ObjectId } from '../../model';
import type { Board } from '../state/board';
import type { Router } from '../state/router';
import { checkbox, classes, html, type Content } from '../widgets/dom';
import { VirtualList } from '../widgets/virtual-list';

export interface GridOptions<Item> {
  readonly id: string;
  readonly label: string;
  readonly headings: readonly string[];
  cells(item: Item, previous: Item | undefined): Content[];
  ownerOf(item: Item): ObjectId | undefined;
}

/** A long table whose rows belong to objects. It highlights the rows of the selected subtree. */
export class Grid<Item> {
  readonly list: VirtualList<Item>;
  /** The checkbox that hides the rows which are outside the selected subtree. */
  readonly filter: HTMLElement;
  private items: readonly Item[] = [];
  private isFiltered = false;

  constructor(
    private readonly board: Board,
    private readonly router: Router,
    private readonly options: GridOptions<Item>,
  ) {
    const { id, label, headings, ownerOf } = options;
    this.list = new VirtualList({
      attributes: { id, role: 'grid', 'aria-label': label, 'aria-readonly': true },
      heading: row('heading', 1, 'columnheader', headings),
      row: (item, index) => {
        // With the machine or the root selected, every row would be highlighted, so none is.
        const isMarked = router.route.id > board.data.machine && this.isSelected(item);
        const cells = options.cells(item, this.list.items[index - 1]);
        return row(isMarked && 'marked', index + 2, 'gridcell', cells);
      },
      opened: (item) => {
        const owner = ownerOf(item);
        if (owner !== undefined) router.go({ view: 'object', id: owner });
      },
    });
    this.filter = checkbox('Only the selected object', false, (isChecked) => {
      this.isFiltered = isChecked;
      this.show(this.items);
    });
  }

  show(items: readonly Item[]): void {
    this.items = items;
    const shown = this.isFiltered ? items.filter((item) => this.isSelected(item)) : items;
    const first = shown.findIndex((item) => this.isSelected(item));
    this.list.setItems(shown, Math.max(first, 0));
  }

  /** Makes a link to an object. It is no tab stop, because Enter on its row does the same. */
  link(id: ObjectId): HTMLElement {
    const link = this.router.link(id, this.board.shortPath(id));
    link.tabIndex = -1;
    return link;
  }

  private isSelected(item: Item): boolean {
    return this.board.isWithin(this.options.ownerOf(item), this.router.route.id);
  }
}

function row(
  className: string | false,
  position: number,
  role: string,
  cells: readonly Content[],
): HTMLElement {
  return html(
    'div',
    { class: classes('row', className), role: 'row', 'aria-rowindex': position },
    cells.map((cell) => html('div', { role }, cell)),
  );
}
