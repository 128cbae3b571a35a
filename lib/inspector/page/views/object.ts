import type { Connection, ObjectId, PropertyValue } from '../../model';
import type { Board } from '../state/board';
import type { Router, View } from '../state/router';
import { fill, html, span, type Content } from '../widgets/dom';
import { frequency, fromHex, hex, prose, size } from '../widgets/format';
import { reading, section, tableRow } from '../widgets/table';
import { KIND_NAMES, signalOn } from './connections';
import { registerSection } from './registers';

/** The Object tab: one object's type, properties, connections, memory, resets and registers. */
export class ObjectView implements View {
  readonly element = html('div', { class: 'object', tabindex: 0 });

  constructor(
    private readonly board: Board,
    private readonly router: Router,
  ) {}

  show(id: ObjectId): void {
    const { board, router } = this;
    fill(
      this.element,
      this.heading(id),
      html('p', { class: 'prose' }, prose(board.typeOf(id).description)),
      this.summary(id),
      section(
        'Properties',
        ['Name', 'Value', 'Type', 'Declared by', 'Description'],
        board.object(id).properties,
        (property) => this.propertyRow(property),
      ),
      html(
        'div',
        { class: 'side-by-side' },
        section(
          'Connections',
          ['Kind', 'Here', 'There', 'Signal'],
          board.connections[id]!,
          (connection) => this.connectionRow(id, connection),
        ),
        this.memory(id),
        this.reset(id),
      ),
      registerSection(board, id),
      section('Children', ['Name', 'Type'], board.children[id]!, (child) =>
        tableRow(router.link(child, board.object(child).name), board.typeOf(child).name),
      ),
    ).scrollTop = 0;
  }

  private heading(id: ObjectId): HTMLElement {
    const { board, router } = this;
    const ancestors = board.lineage(id).slice(1, -1).reverse();
    const steps = ancestors.map((each) => ['/', router.link(each, board.object(each).name)]);
    return html('h2', {}, span('dim', steps, '/'), board.object(id).name);
  }

  private summary(id: ObjectId): HTMLElement {
    const { hz, level } = this.board.object(id);
    const { interfaces } = this.board.typeOf(id);
    const item = (name: string, value: Content): Content => [
      html('dt', {}, name),
      html('dd', {}, value),
    ];
    const chain = this.board
      .typeChain(id)
      .map(({ name, className }) => html('li', {}, name, ' ', span('dim', className)));
    return html(
      'dl',
      {},
      item('Type', html('ol', { class: 'chain', 'aria-label': 'Type chain' }, chain)),
      interfaces.length > 0 && item('Implements', interfaces.join(', ')),
      hz !== undefined && item('Rate', frequency(hz)),
      level !== undefined && item('Level', level ? 'high' : 'low'),
    );
  }

  private propertyRow({ declaration, value, target }: PropertyValue): HTMLElement {
    const { name, type, owner, notes, description } = this.board.data.declarations[declaration]!;
    const format = (text: string): Content => {
      if (target !== undefined) return this.router.link(target);
      if (text === '') return span('dim', type.startsWith('link<') ? 'unset' : '""');
      const isLong = /^(u?int\d*|size)$/.test(type) && /^\d{2,}$/.test(text);
      return [text, isLong && span('dim', ` ${hex(BigInt(text))}`)];
    };
    return tableRow(
      name,
      span('value', value === undefined ? span('dim', 'write-only') : reading(value, format)),
      span('dim', [type, ...notes].join(', ')),
      span('dim', owner),
      span('prose', prose(description)),
    );
  }

  private connectionRow(id: ObjectId, connection: Connection): HTMLElement {
    const { kind, from, to } = connection;
    const isOutward = from.object === id;
    const [here, there] = isOutward ? [from, to] : [to, from];
    return tableRow(
      span(`key ${kind}`, KIND_NAMES[kind]),
      here.port,
      [
        span('dim', isOutward ? '→ ' : '← '),
        there.object !== undefined && [this.router.link(there.object), ' '],
        there.port,
      ],
      signalOn(connection),
    );
  }

  private memory(id: ObjectId): Content {
    const ranges = this.board.data.spaces.flatMap(({ name: space, flat }) =>
      flat.filter(({ owner }) => owner === id).map((range) => ({ ...range, space })),
    );
    return section('Memory', ['Address', 'Size', 'Region', 'Address space'], ranges, (range) =>
      tableRow(
        hex(fromHex(range.start), 32),
        size(fromHex(range.size)),
        [range.name, span('dim', ` ${range.notes.join(', ')}`)],
        range.space,
      ),
    );
  }

  private reset(id: ObjectId): Content {
    const steps = [...this.board.data.reset.entries()].filter(([, { object }]) => object === id);
    return section('Reset', ['Step', 'Phase', 'Method'], steps, ([index, step]) =>
      tableRow(
        span('dim', String(index + 1)),
        span(`chip ${step.phase}`, step.phase),
        `${step.className}.${step.method}()`,
      ),
    );
  }
}
