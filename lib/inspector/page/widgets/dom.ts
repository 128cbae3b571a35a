import { visible } from './format';

/** What goes in an element. A string is always text, never markup; `false` adds nothing. */
export type Content = Node | string | false | undefined | readonly Content[];
export type Attributes = Record<string, string | number | boolean | undefined>;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  return fill(assign(document.createElement(tag), attributes), content);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...content: Content[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  return fill(assign(element, attributes), content);
}

/** Sets attributes, and removes those that are undefined. */
export function assign<T extends Element>(element: T, attributes: Attributes): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, String(value));
  }
  return element;
}

/** Replaces what is in an element. */
export function fill<T extends Element>(element: T, ...content: Content[]): T {
  element.replaceChildren();
  append(element, content);
  return element;
}

export function append(element: Element, content: Content): void {
  if (!content) return;
  if (typeof content === 'string') element.append(visible(content));
  else if (content instanceof Node) element.append(content);
  else for (const each of content) append(element, each);
}

export function classes(...names: (string | false)[]): string {
  return names.filter(Boolean).join(' ');
}

export function span(className: string, ...content: Content[]): HTMLElement {
  return html('span', { class: className }, content);
}

export function button(
  attributes: Attributes,
  content: Content,
  act: () => void,
): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, content);
  element.addEventListener('click', act);
  return element;
}

export function checkbox(
  label: Content,
  isChecked: boolean,
  changed: (isChecked: boolean) => void,
): HTMLElement {
  const input = html('input', { type: 'checkbox' });
  input.checked = isChecked;
  input.addEventListener('change', () => changed(input.checked));
  return html('label', {}, input, label);
}

/** Handles keys by name, leaving the browser's own shortcuts alone. */
export function onKeys(element: Element, actions: Record<string, () => void>): void {
  element.addEventListener('keydown', (event) => {
    const { key, altKey, ctrlKey, metaKey } = event as KeyboardEvent;
    if (altKey || ctrlKey || metaKey || !Object.hasOwn(actions, key)) return;
    event.preventDefault();
    actions[key]!();
  });
}
