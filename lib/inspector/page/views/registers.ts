import type { FieldEntry, ObjectId, Reading, RegisterEntry } from '../../model';
import type { Board } from '../state/board';
import { assign, button, classes, html, span, type Content } from '../widgets/dom';
import { fromHex, hex, prose } from '../widgets/format';
import { reading, section, tableRow } from '../widgets/table';

const HEADINGS = ['Offset', 'Name', 'Value', 'Reset', 'Access', 'Description'];

/** Makes the table of an object's registers. A row with bit fields expands to show them. */
export function registerSection(board: Board, id: ObjectId): Content {
  const layout = board.layoutOf(id);
  const values = board.object(id).registers?.values ?? [];
  const offsetBits = 4 * Math.max(2, (layout.at(-1)?.offset ?? 0).toString(16).length);
  return section('Registers', HEADINGS, layout, (register, index) =>
    registerRow(register, values[index]!, offsetBits),
  );
}

function registerRow(register: RegisterEntry, value: Reading, offsetBits: number): HTMLElement {
  const { name, offset, bits, reset, access, description, fields } = register;
  const hasChanged = reset !== undefined && value !== reset;
  let details: HTMLElement[] = [];
  const toggle = (): void => {
    const wasOpen = details.length > 0;
    for (const each of details) each.remove();
    details = wasOpen || typeof value !== 'string' ? [] : fieldRows(register, fromHex(value));
    row.after(...details);
    assign(opener, { 'aria-expanded': !wasOpen });
  };
  const opener = button(
    { class: 'opener', 'aria-expanded': false },
    [span('twisty'), name],
    toggle,
  );
  const row = tableRow(
    span('dim', hex(offset, offsetBits)),
    fields.length > 0 ? opener : [span('twisty'), name],
    reading(value, (digits) => span(hasChanged ? 'changed' : '', hex(fromHex(digits), bits))),
    span('dim', reset === undefined ? 'computed' : hex(fromHex(reset), bits)),
    accessWords(access),
    span('prose', prose(description)),
  );
  return row;
}

function fieldRows({ bits, fields }: RegisterEntry, whole: bigint): HTMLElement[] {
  const highestFirst = [...fields].sort((a, b) => b.lowest - a.lowest);
  const picture = html('td', { colspan: HEADINGS.length }, bitPicture(bits, highestFirst, whole));
  const rows = highestFirst.map(({ name, highest, lowest, valueName, access, description }) => {
    const value = BigInt.asUintN(highest - lowest + 1, whole >> BigInt(lowest));
    return tableRow(
      span('dim', highest === lowest ? `[${lowest}]` : `[${highest}:${lowest}]`),
      name,
      [value > 9n ? hex(value) : String(value), valueName && span('dim', ` ${valueName}`)],
      '',
      accessWords(access),
      span('prose', prose(description)),
    );
  });
  return [html('tr', { 'aria-hidden': true }, picture), ...rows].map((row) =>
    assign(row, { class: 'field' }),
  );
}

/** Draws a register's bits in a row, with a box around each field, as a datasheet does. */
function bitPicture(bits: number, fields: readonly FieldEntry[], whole: bigint): HTMLElement {
  const cells = Array.from({ length: bits }, (_, at) => {
    const bit = bits - 1 - at;
    const field = fields.find(({ highest, lowest }) => bit <= highest && bit >= lowest);
    const isSet = ((whole >> BigInt(bit)) & 1n) === 1n;
    const isEdge = field ? bit === field.highest || bit === field.lowest : at === 0 || bit === 0;
    const className = classes(
      field ? 'used' : 'dim',
      bit === field?.highest && 'first',
      bit === field?.lowest && 'last',
      isSet && 'set',
    );
    return html(
      'span',
      { class: className, title: field?.name, 'data-bit': isEdge ? bit : undefined },
      isSet ? '1' : '0',
    );
  });
  return html('div', { class: 'bits' }, cells);
}

function accessWords(access: readonly string[]): HTMLElement {
  const text = access.join(', ');
  return span(text === 'read-write' ? 'dim' : '', text);
}
