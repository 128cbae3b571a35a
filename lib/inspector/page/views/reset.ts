import type { Phase, ResetStep } from '../../model';
import type { Board } from '../state/board';
import type { Router, View } from '../state/router';
import { button, html, span, type Content } from '../widgets/dom';
import { count } from '../widgets/format';
import { Grid } from './grid';

const PHASES: readonly Phase[] = ['enter', 'hold', 'exit'];

type NumberedStep = ResetStep & { readonly number: number };

/** The Reset tab: each method that the machine's first reset called, in a column for its phase. */
export class ResetView implements View {
  readonly element: HTMLElement;
  private readonly grid: Grid<NumberedStep>;
  private readonly steps: readonly NumberedStep[];

  constructor(board: Board, router: Router) {
    this.steps = board.data.reset.map((step, index) => ({ ...step, number: index + 1 }));
    this.grid = new Grid(board, router, {
      id: 'reset-steps',
      label: 'Reset timeline',
      headings: ['Step', 'Object', 'Enter', 'Hold', 'Exit'],
      cells: (step, previous) => this.cells(step, previous),
      ownerOf: ({ object }) => (typeof object === 'number' ? object : undefined),
    });
    const toolbar = html(
      'div',
      { class: 'toolbar' },
      'The cold reset at start-up',
      PHASES.map((phase) => this.jumpTo(phase)),
      this.grid.filter,
    );
    this.element = html('div', { class: 'stack' }, toolbar, this.grid.list.element);
  }

  show(): void {
    this.grid.show(this.steps);
  }

  private jumpTo(phase: Phase): HTMLElement {
    const { list } = this.grid;
    const isIn = (step: ResetStep): boolean => step.phase === phase;
    const { length } = this.steps.filter(isIn);
    return button(
      { class: `chip ${phase}`, disabled: length === 0 ? '' : undefined },
      `${phase}: ${count(length, 'call')}`,
      () => {
        list.move(list.items.findIndex(isIn));
        list.element.focus();
      },
    );
  }

  private cells(step: NumberedStep, previous: NumberedStep | undefined): Content[] {
    const { number, object, phase, className, method } = step;
    // The same method again, in another class of the same object, is a call through `super`.
    const isChained =
      previous?.object === object &&
      previous.phase === phase &&
      previous.method === method &&
      previous.className !== className;
    const call = [
      isChained && span('dim', '↳ '),
      span(`chip ${phase}`, `${className}.${method}()`),
    ];
    return [
      span('dim', String(number)),
      typeof object === 'number' ? this.grid.link(object) : `(${object})`,
      ...PHASES.map((lane) => lane === phase && call),
    ];
  }
}
