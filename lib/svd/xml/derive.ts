import { childrenOf, lineageOf, withoutPlaceholder, type Element } from './element';
import type { Findings } from './diagnostics';
import { LIMITS } from './limits';

/** Sets the `base` of every element that has a `derivedFrom`. */
export function resolveDerivation(device: Element, findings: Findings): void {
  const resolver = new Resolver(device, findings);
  const visit = (element: Element): void => {
    resolver.resolve(element);
    element.children.forEach(visit);
  };
  visit(device);
}

type Index = Map<string, Element[]>;

class Resolver {
  /** How many steps lead from each resolved element to one that derives from none. */
  private readonly steps = new Map<Element, number>();
  private readonly pending: Element[] = [];
  private readonly scopes = new Map<Element, Index>();
  private readonly contents = new Map<Element, Index>();

  constructor(
    private readonly device: Element,
    private readonly findings: Findings,
  ) {}

  resolve(element: Element): void {
    const { derivedFrom } = element;
    const { pending, findings } = this;
    if (derivedFrom === undefined || this.steps.has(element)) return;
    if (pending.includes(element)) {
      throw findings.cycle([...pending.slice(pending.indexOf(element)), element]);
    }
    findings.checkLimit(element, pending.push(element), LIMITS.derivation, 'steps of derivation');
    const path = derivedFrom.split('.');
    const base = this.follow(element, path) ?? this.search(element, path);
    if (base) this.resolve(base);
    else if (element.tag !== 'enumeratedValues' && namesItself(element, path)) {
      throw findings.cycle([element, element]);
    } else {
      const predicate = `derives from '${derivedFrom}', which names no one ${element.tag}. It has only what it states itself.`;
      findings.warn(element, 'svd-derivation', predicate);
    }
    const steps = base ? (this.steps.get(base) ?? 0) + 1 : 0;
    findings.checkLimit(element, steps, LIMITS.derivation, 'steps of derivation');
    element.base = base;
    this.steps.set(element, steps);
    pending.pop();
  }

  /** Follows the path from each scope around the element, the nearest first. */
  private follow(element: Element, path: readonly string[]): Element | undefined {
    for (const scope of lineageOf(element).slice(1)) {
      let found = [scope];
      for (const name of path) found = found.flatMap((holder) => this.named(holder, name));
      // Some files name the field in place of its enumeration.
      if (element.tag === 'enumeratedValues')
        found = found.flatMap((one) => [one, ...one.children]);
      const base = found.find((one) => canServe(one, element));
      if (base) return base;
    }
    return undefined;
  }

  /** Finds a path that leaves out its first steps, as that of an enumeration may. */
  private search(element: Element, path: readonly string[]): Element | undefined {
    for (const scope of lineageOf(element).slice(1)) {
      const found = (this.within(scope).get(path.at(-1)!) ?? []).filter(
        (one) => canServe(one, element) && liesOn(one, path),
      );
      const isClear = found.length === 1 || (found.length > 1 && scope !== this.device);
      if (isClear) return found[0];
    }
    return undefined;
  }

  private named(holder: Element, name: string): readonly Element[] {
    // What a holder inherits is unknown while its own base is being sought.
    if (this.pending.includes(holder)) {
      return holder.children.filter((child) => namesOf(child).includes(name));
    }
    this.resolve(holder);
    let index = this.scopes.get(holder);
    if (!index) {
      const inherited = holder.base ? childrenOf(holder.base) : [];
      this.scopes.set(holder, (index = indexOf([...holder.children, ...inherited])));
    }
    return index.get(name) ?? [];
  }

  private within(scope: Element): Index {
    const descendants = ({ children }: Element): Element[] =>
      children.flatMap((child) => [child, ...descendants(child)]);
    let index = this.contents.get(scope);
    if (!index) this.contents.set(scope, (index = indexOf(descendants(scope))));
    return index;
  }
}

/** Elements that all bear the name they derive from mean another, not each other. */
function canServe(base: Element, element: Element): boolean {
  return base.tag === element.tag && base.derivedFrom !== element.derivedFrom;
}

function namesItself(element: Element, path: readonly string[]): boolean {
  return namesOf(element).includes(path.at(-1)!) && liesOn(element, path);
}

/** An array or a list also goes by its bare name, and by that of its first item. */
function namesOf({ settings }: Element): string[] {
  const name = settings.get('name');
  if (!name?.includes('%s')) return name ? [name] : [];
  const first = /^\w+/.exec(settings.get('dimIndex') ?? '')?.[0] ?? '0';
  return [name, withoutPlaceholder(name), name.replaceAll('%s', first)];
}

function indexOf(elements: readonly Element[]): Index {
  const index: Index = new Map();
  for (const element of elements) {
    for (const name of namesOf(element)) {
      const namesakes = index.get(name);
      if (namesakes) namesakes.push(element);
      else index.set(name, [element]);
    }
  }
  return index;
}

/** Whether the path's steps are among the element and those that hold it, in order. */
function liesOn(element: Element, path: readonly string[]): boolean {
  let left = path.length;
  for (const step of lineageOf(element)) {
    if (left > 0 && namesOf(step).includes(path[left - 1]!)) left--;
  }
  return left === 0;
}
