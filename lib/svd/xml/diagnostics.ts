import { comparePositions, formatLocation, type Position } from '../../loader/source/location';
import { QomError } from '../../base/error';
import type { Problem } from '../../codegen/project/problem';
import { pathOf, type Element } from './element';
import { LIMITS } from './limits';

type WarningCode =
  | 'svd-access'
  | 'svd-derivation'
  | 'svd-dim'
  | 'svd-duplicate'
  | 'svd-incomplete'
  | 'svd-number'
  | 'svd-text'
  | 'svd-width';

interface Warning {
  readonly element: Element;
  readonly code: WarningCode;
  readonly predicate: string;
}

/** How many warnings that differ only in their element are shown in full. */
const MAX_ALIKE = 3;

/** What is wrong with one SVD file. A `predicate` ends a sentence that starts with the element. */
export class Findings {
  /** How much of `LIMITS.definitions` is used. */
  definitions = 0;
  private readonly warnings = new Map<string, Warning>();

  constructor(readonly file: string) {}

  /** An element is read again for each that derives from it, but is reported once. */
  warn(element: Element, code: WarningCode, predicate: string): void {
    const key = `${element.line}:${element.column} ${predicate}`;
    this.warnings.set(key, { element, code, predicate });
  }

  refusal(code: 'invalid-svd' | 'svd-limit', at: Position | undefined, message: string): QomError {
    return new QomError(code, `${formatLocation(this.file, at)}: ${message}`);
  }

  cycle(path: readonly Element[]): QomError {
    const names = path.map(pathOf).join(' -> ');
    const message = `derivedFrom goes in a cycle: ${names}. Define one of them in full.`;
    return this.refusal('invalid-svd', path[0], message);
  }

  checkLimit(element: Element, amount: number | bigint, limit: number, what: string): void {
    if (amount <= limit) return;
    const message = `${subjectOf(element)} exceeds the limit of ${limit} ${what}. Correct or remove it.`;
    throw this.refusal('svd-limit', element, message);
  }

  addDefinitions(element: Element, count: number): void {
    this.definitions += count;
    this.checkLimit(element, this.definitions, LIMITS.definitions, 'definitions in a chip');
  }

  /** In the file's order, with a slip that the vendor repeats folded into its first warning. */
  problems(matters: (element: Element) => boolean): Problem[] {
    const kinds = new Map<string, Warning[]>();
    const wanted = [...this.warnings.values()].filter(({ element }) => matters(element));
    for (const warning of wanted.sort((a, b) => comparePositions(a.element, b.element))) {
      const alike = kinds.get(warning.predicate);
      if (alike) alike.push(warning);
      else kinds.set(warning.predicate, [warning]);
    }
    const problems = [...kinds.values()].flatMap((alike) => {
      if (alike.length <= MAX_ALIKE) return alike.map((warning) => this.problem(warning, ''));
      const lines = alike.slice(1, MAX_ALIKE + 1).map(({ element }) => element.line);
      const rest = alike.length > MAX_ALIKE + 1 ? ' and later' : '';
      const note = ` Likewise ${alike.length - 1} more, at lines ${lines.join(', ')}${rest}.`;
      return [this.problem(alike[0]!, note)];
    });
    return problems.sort(comparePositions);
  }

  private problem({ element, code, predicate }: Warning, note: string): Problem {
    const message = `${subjectOf(element)} ${predicate}${note}`;
    return { file: this.file, line: element.line, column: element.column, code, message };
  }
}

function subjectOf(element: Element): string {
  const path = pathOf(element).slice(0, LIMITS.nameLength);
  if (!path) return `The ${element.tag}`;
  return element.settings.has('name')
    ? `The ${element.tag} ${path}`
    : `The ${element.tag} in ${path}`;
}
