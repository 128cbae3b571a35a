import { groupBy } from '../../base/group-by';
import { childElements, lineageOf, withoutPlaceholder, type Element } from './element';
import { LIMITS, type Report } from './report';

/**
 * Sets the `base` of every element that has a `derivedFrom`. That attribute is a name or a dotted
 * path, such as `UART0.CTRL`, and makes the element a copy of the one named, with its own changes.
 */
export function resolveDerivation(device: Element, report: Report): void {
  const resolver = new Resolver(device, report);
  const visit = (element: Element): void => {
    resolver.resolve(element);
    element.children.forEach(visit);
  };
  visit(device);
}

type ByName = ReadonlyMap<string, readonly { element: Element }[]>;

class Resolver {
  /** For each resolved element, the length of its chain of bases. */
  private readonly steps = new Map<Element, number>();
  /** The elements whose bases are being sought. To meet one of them again is a cycle. */
  private readonly pending: Element[] = [];
  private readonly childIndexes = new Map<Element, ByName>();
  private readonly descendantIndexes = new Map<Element, ByName>();

  constructor(
    private readonly device: Element,
    private readonly report: Report,
  ) {}

  resolve(element: Element): void {
    const { derivedFrom } = element;
    const { pending, report } = this;
    if (derivedFrom === undefined || this.steps.has(element)) return;
    if (pending.includes(element)) {
      throw report.cycle([...pending.slice(pending.indexOf(element)), element]);
    }
    report.checkLimit(element, pending.push(element), LIMITS.derivation, 'steps of derivation');
    const path = derivedFrom.split('.');
    const base = this.follow(element, path) ?? this.search(element, path);
    if (base) this.resolve(base);
    else if (element.tag !== 'enumeratedValues' && namesItself(element, path)) {
      throw report.cycle([element, element]);
    } else {
      const complaint = `derives from '${derivedFrom}', which names no one ${element.tag}. It has only what it states itself.`;
      report.warn(element, 'svd-derivation', complaint);
    }
    const steps = base ? (this.steps.get(base) ?? 0) + 1 : 0;
    report.checkLimit(element, steps, LIMITS.derivation, 'steps of derivation');
    element.base = base;
    this.steps.set(element, steps);
    pending.pop();
  }

  /** Reads the path as relative to the element's parent, then to its grandparent, and so on. */
  private follow(element: Element, path: readonly string[]): Element | undefined {
    for (const scope of lineageOf(element).slice(1)) {
      let found = [scope];
      for (const name of path)
        found = found.flatMap((container) => this.childrenNamed(container, name));
      // Some files name the field in place of its enumeration.
      if (element.tag === 'enumeratedValues')
        found = found.flatMap((one) => [one, ...one.children]);
      const base = found.find((one) => canBeBase(one, element));
      if (base) return base;
    }
    return undefined;
  }

  /** Looks at any depth for a path that omits steps. A match across the device must be unique. */
  private search(element: Element, path: readonly string[]): Element | undefined {
    for (const scope of lineageOf(element).slice(1)) {
      const found = (this.descendantsByName(scope).get(path.at(-1)!) ?? [])
        .map((match) => match.element)
        .filter((one) => canBeBase(one, element) && matchesPath(one, path));
      const isClear = found.length === 1 || (found.length > 1 && scope !== this.device);
      if (isClear) return found[0];
    }
    return undefined;
  }

  private childrenNamed(container: Element, name: string): readonly Element[] {
    // A parent whose own base is still being sought has no inherited children yet.
    if (this.pending.includes(container)) {
      return container.children.filter((child) => namesOf(child).includes(name));
    }
    this.resolve(container);
    let index = this.childIndexes.get(container);
    if (!index) {
      const inherited = container.base ? childElements(container.base) : [];
      this.childIndexes.set(container, (index = indexOf([...container.children, ...inherited])));
    }
    return index.get(name)?.map(({ element }) => element) ?? [];
  }

  private descendantsByName(scope: Element): ByName {
    const descendants = ({ children }: Element): Element[] =>
      children.flatMap((child) => [child, ...descendants(child)]);
    let index = this.descendantIndexes.get(scope);
    if (!index) this.descendantIndexes.set(scope, (index = indexOf(descendants(scope))));
    return index;
  }
}

/** A base has the same tag. Two elements that derive from one name never mean each other. */
function canBeBase(base: Element, element: Element): boolean {
  return base.tag === element.tag && base.derivedFrom !== element.derivedFrom;
}

function namesItself(element: Element, path: readonly string[]): boolean {
  return namesOf(element).includes(path.at(-1)!) && matchesPath(element, path);
}

/** Lists the names by which `derivedFrom` may refer to an element: `CH%s`, `CH` and `CH0`. */
function namesOf({ settings }: Element): string[] {
  const name = settings.get('name');
  if (!name?.includes('%s')) return name ? [name] : [];
  const first = /^\w+/.exec(settings.get('dimIndex') ?? '')?.[0] ?? '0';
  return [name, withoutPlaceholder(name), name.replaceAll('%s', first)];
}

function indexOf(elements: readonly Element[]): ByName {
  const pairs = elements.flatMap((element) => namesOf(element).map((name) => ({ name, element })));
  return groupBy(pairs, ({ name }) => name);
}

/** Whether the path names the element or its ancestors, in order, though perhaps with gaps. */
function matchesPath(element: Element, path: readonly string[]): boolean {
  let left = path.length;
  for (const step of lineageOf(element)) {
    if (left > 0 && namesOf(step).includes(path[left - 1]!)) left--;
  }
  return left === 0;
}
