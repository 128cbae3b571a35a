/** An SVD element that holds others, such as a `<register>`. */
export interface Element {
  readonly tag: string;
  readonly line: number;
  readonly column: number;
  readonly parent: Element | undefined;
  /** The text of each simple child, such as `<name>`, on one line. Empty ones are absent. */
  readonly settings: Map<string, string>;
  /** Without the wrappers, such as `<fields>`. */
  readonly children: Element[];
  readonly derivedFrom: string | undefined;
  /** What `derivedFrom` names, once derivation is resolved. */
  base: Element | undefined;
}

/** The element that states a setting for this one: itself, or one that it derives from. */
export function sourceOf(element: Element, setting: string): Element | undefined {
  let source: Element | undefined = element;
  while (source && !source.settings.has(setting)) source = source.base;
  return source;
}

export function textOf(element: Element, setting: string): string | undefined {
  return sourceOf(element, setting)?.settings.get(setting);
}

export function nameOf(element: Element): string {
  return textOf(element, 'name') ?? '';
}

/** `CH` for `CH[%s]` or `CH_%s`. */
export function withoutPlaceholder(name: string): string {
  return name.replace(/_?\[%s\]|_?%s$|%s/g, '') || name;
}

/** Those it inherits and then its own, which take the place of inherited ones of the same name. */
export function childrenOf(element: Element): readonly Element[] {
  const { base, children } = element;
  if (!base) return children;
  if (children.length === 0) return childrenOf(base);
  const keyOf = (child: Element): string => `${child.tag} ${child.settings.get('name') ?? ''}`;
  const own = new Set(children.map(keyOf));
  return [...childrenOf(base).filter((child) => !own.has(keyOf(child))), ...children];
}

/** The element, and then each that holds it. */
export function lineageOf(element: Element): Element[] {
  return element.parent ? [element, ...lineageOf(element.parent)] : [element];
}

/** Such as `UART0.CTRL.EN`, or '' for the device. */
export function pathOf(element: Element): string {
  const names = lineageOf(element).map(({ settings }) => settings.get('name'));
  return names.slice(0, -1).filter(Boolean).reverse().join('.');
}
