/** An XML element that holds others, such as a `<register>`. */
export interface Element {
  readonly tag: string;
  readonly line: number;
  readonly column: number;
  readonly parent: Element | undefined;
  /** A setting is a child that holds only text, such as `<name>`. Empty ones are left out. */
  readonly settings: Map<string, string>;
  /** Wrappers such as `<fields>` are skipped, so a register's children are its fields. */
  readonly children: Element[];
  readonly derivedFrom: string | undefined;
  /** The element that `derivedFrom` names. `resolveDerivation` sets it. */
  base: Element | undefined;
}

/** Finds the element that gives this one a setting: itself, or the nearest of its bases. */
export function sourceOf(element: Element, setting: string): Element | undefined {
  let source: Element | undefined = element;
  while (source && !source.settings.has(setting)) source = source.base;
  return source;
}

export function textOf(element: Element, setting: string): string | undefined {
  return sourceOf(element, setting)?.settings.get(setting);
}

export function elementName(element: Element): string {
  return textOf(element, 'name') ?? '';
}

/** Removes the `%s` that stands for an index: `CH[%s]` and `CH_%s` both give `CH`. */
export function withoutPlaceholder(name: string): string {
  return name.replace(/_?\[%s\]|_?%s$|%s/g, '') || name;
}

/** Lists an element's inherited children, then its own, which replace any of the same name. */
export function childElements(element: Element): readonly Element[] {
  const { base, children } = element;
  if (!base) return children;
  if (children.length === 0) return childElements(base);
  const keyOf = (child: Element): string => `${child.tag} ${child.settings.get('name') ?? ''}`;
  const own = new Set(children.map(keyOf));
  return [...childElements(base).filter((child) => !own.has(keyOf(child))), ...children];
}

/** Lists the element, its parent, and so on up to the device. */
export function lineageOf(element: Element): Element[] {
  return element.parent ? [element, ...lineageOf(element.parent)] : [element];
}

/** Names an element for a message, as in `UART0.CTRL.EN`. The device's path is empty. */
export function elementPath(element: Element): string {
  const names = lineageOf(element).map(({ settings }) => settings.get('name'));
  return names.slice(0, -1).filter(Boolean).reverse().join('.');
}
