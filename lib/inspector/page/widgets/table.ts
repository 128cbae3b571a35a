import type { Reading } from '../../model';
import { append, button, html, span, type Content } from './dom';
import { count } from './format';

const PAGE = 200;

/** Makes a titled table with a "Show more" button if it is long, or nothing if it has no items. */
export function section<Item>(
  title: string,
  headings: readonly string[],
  items: readonly Item[],
  rows: (item: Item, index: number) => Content,
): Content {
  if (items.length === 0) return undefined;
  const head = headings.map((heading) => html('th', { scope: 'col' }, heading));
  const body = html('tbody');
  let shown = 0;
  const grow = (): void => {
    for (const item of items.slice(shown, shown + PAGE)) append(body, rows(item, shown++));
    more.textContent = `Show more: ${count(items.length - shown, 'row')} left`;
    more.hidden = shown === items.length;
    // A heading over an empty column would only be noise.
    for (const [column, heading] of head.entries()) {
      const isUsed = Array.from(body.rows).some(({ cells }) => cells[column]?.textContent);
      heading.classList.toggle('unused', !isUsed);
    }
  };
  const more = button({ class: 'more' }, '', grow);
  grow();
  return html(
    'section',
    {},
    html('h3', {}, title, ' ', span('dim', items.length.toLocaleString('en'))),
    html('table', { 'aria-label': title }, html('thead', {}, html('tr', {}, head)), body),
    more,
  );
}

export function tableRow(...contents: Content[]): HTMLElement {
  const cells = contents.map((content) => html('td', {}, content));
  return html('tr', {}, cells);
}

/** Shows a value through `format`, or shows the error that its getter threw. */
export function reading(value: Reading, format: (text: string) => Content): Content {
  return typeof value === 'string' ? format(value) : span('error', `threw: ${value.error}`);
}
