import type { RegionEntry } from '../../model';
import type { Board } from '../state/board';
import type { Router, View } from '../state/router';
import { checkbox, html, span, type Content } from '../widgets/dom';
import { fromHex, hex, size } from '../widgets/format';
import { Grid } from './grid';

/** The memory map of each address space. */
export class MemoryView implements View {
  readonly element: HTMLElement;
  private readonly grid: Grid<RegionEntry>;
  private readonly chooser: HTMLSelectElement;
  private isNested = false;
  private addressBits = 32;

  constructor(
    private readonly board: Board,
    router: Router,
  ) {
    this.grid = new Grid(board, router, {
      id: 'memory-map',
      label: 'Memory map',
      headings: ['Start', 'End', 'Size', 'Kind', 'Region', 'Owner'],
      cells: (region) => this.cells(region),
      ownerOf: ({ owner }) => owner,
    });
    const choices = board.data.spaces.map(({ name }) => html('option', {}, name));
    this.chooser = html('select', {}, choices);
    this.chooser.addEventListener('change', () => this.show());
    const toolbar = html(
      'div',
      { class: 'toolbar' },
      html('label', {}, 'Address space', this.chooser),
      checkbox('Containers and aliases', false, (isChecked) => {
        this.isNested = isChecked;
        this.show();
      }),
      this.grid.filter,
    );
    this.element = html('div', { class: 'stack' }, toolbar, this.grid.list.element);
  }

  show(): void {
    const { flat, nested } = this.board.data.spaces[this.chooser.selectedIndex]!;
    const regions = this.isNested ? nested : withGaps(flat);
    const isWide = regions.some((region) => endOf(region) > 2n ** 32n);
    this.addressBits = isWide ? 64 : 32;
    this.element.classList.toggle('wide', isWide);
    this.grid.show(regions);
  }

  private cells(region: RegionEntry): Content[] {
    const { kind, name, notes, owner, depth } = region;
    const bytes = fromHex(region.size);
    const tone = kind === 'unmapped' ? 'dim' : '';
    const bar = span(`bar ${kind}`, size(bytes));
    // The bar's length is logarithmic, since sizes run from bytes to gigabytes.
    bar.style.setProperty('--share', `${(100 * bytes.toString(2).length) / this.addressBits}%`);
    const label = span('indented', name, span('dim', ` ${notes.join(', ')}`));
    label.style.setProperty('--depth', String(depth));
    return [
      span(tone, hex(fromHex(region.start), this.addressBits)),
      span('dim', bytes > 0n && hex(endOf(region) - 1n, this.addressBits)),
      bar,
      span(tone || `chip ${kind}`, kind === 'io' ? 'i/o' : kind),
      label,
      owner !== undefined && this.grid.link(owner),
    ];
  }
}

function endOf({ start, size }: RegionEntry): bigint {
  return fromHex(start) + fromHex(size);
}

/** Inserts an `unmapped` row before each range that does not start where the last one ended. */
function withGaps(ranges: readonly RegionEntry[]): RegionEntry[] {
  return ranges.flatMap((range, index) => {
    const end = index === 0 ? 0n : endOf(ranges[index - 1]!);
    const gap = fromHex(range.start) - end;
    if (gap === 0n) return [range];
    const [start, size] = [end.toString(16), gap.toString(16)];
    return [{ start, size, kind: 'unmapped', name: '', depth: 0, notes: [] }, range];
  });
}
