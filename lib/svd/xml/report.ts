import { QomError } from '../../base/error';
import { groupBy } from '../../base/group-by';
import type { Problem } from '../../codegen/project/problem';
import { comparePositions, formatLocation, type Position } from '../../loader/source/location';
import { elementPath, type Element } from './element';

/** These are far above any real chip, and low enough that a file past one is refused quickly. */
export const LIMITS = {
  fileBytes: 128 * 2 ** 20,
  /** The depth of XML elements, and that of clusters once they are derived. */
  nesting: 64,
  /** The length of a chain of `derivedFrom`. */
  derivation: 256,
  dim: 65536,
  registerBits: 4096,
  nameLength: 256,
  peripherals: 4096,
  /** The registers in the whole chip, counting each item of an array. */
  registers: 2 ** 20,
  /** The clusters, registers, fields and values, once they are derived and lists are expanded. */
  definitions: 2 ** 20,
} as const;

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
  readonly complaint: string;
}

/** How many warnings that differ only in their element are shown in full. */
const MAX_ALIKE = 3;

/** Collects the warnings about one SVD file, makes its errors, and enforces the limits. */
export class Report {
  /** How much of `LIMITS.definitions` is used. */
  definitions = 0;
  private readonly warnings = new Map<string, Warning>();

  constructor(readonly file: string) {}

  /** The complaint ends a sentence, as in "The field EN" + "has no bits." Repeats are dropped. */
  warn(element: Element, code: WarningCode, complaint: string): void {
    const key = `${element.line}:${element.column} ${complaint}`;
    this.warnings.set(key, { element, code, complaint });
  }

  refusal(code: 'invalid-svd' | 'svd-limit', at: Position | undefined, message: string): QomError {
    return new QomError(code, `${formatLocation(this.file, at)}: ${message}`);
  }

  cycle(path: readonly Element[]): QomError {
    const names = path.map(elementPath).join(' -> ');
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

  /** Lists the warnings in the file's order. Many with the same complaint are folded into one. */
  problems(matters: (element: Element) => boolean): Problem[] {
    const wanted = [...this.warnings.values()].filter(({ element }) => matters(element));
    wanted.sort((a, b) => comparePositions(a.element, b.element));
    const problems = [...groupBy(wanted, (each) => each.complaint).values()].flatMap((alike) => {
      if (alike.length <= MAX_ALIKE) return alike.map((warning) => this.problem(warning, ''));
      const lines = alike.slice(1, MAX_ALIKE + 1).map(({ element }) => element.line);
      const rest = alike.length > MAX_ALIKE + 1 ? ' and later' : '';
      const note = ` Likewise ${alike.length - 1} more, at lines ${lines.join(', ')}${rest}.`;
      return [this.problem(alike[0]!, note)];
    });
    return problems.sort(comparePositions);
  }

  private problem({ element, code, complaint }: Warning, note: string): Problem {
    const message = `${subjectOf(element)} ${complaint}${note}`;
    return { file: this.file, line: element.line, column: element.column, code, message };
  }
}

function subjectOf(element: Element): string {
  const path = elementPath(element).slice(0, LIMITS.nameLength);
  if (!path) return `The ${element.tag}`;
  return element.settings.has('name')
    ? `The ${element.tag} ${path}`
    : `The ${element.tag} in ${path}`;
}
