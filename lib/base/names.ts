import { show } from './arguments';
import { QomError } from './error';

export function isTypeName(name: string): boolean {
  return typeof name === 'string' && /^[A-Za-z1-9][\w.-]+$/.test(name);
}

export function checkTypeName(name: string): void {
  if (isTypeName(name)) return;
  throw new QomError(
    'invalid-name',
    `${show(name)} is not a valid type name. Use two or more letters, digits, '-', '_' or '.', ` +
      'starting with a letter or 1-9.',
  );
}

/** Refuses a name that could not stand between the slashes of a path. */
export function checkPropertyName(name: string, where = ''): void {
  if (typeof name === 'string' && name !== '' && !name.includes('/')) return;
  throw new QomError(
    'invalid-name',
    `${show(name)} cannot name a property or child${where}. Use a non-empty string without '/'.`,
  );
}

export function checkId(id: string): void {
  if (typeof id === 'string' && /^[A-Za-z][\w.-]*$/.test(id)) return;
  throw new QomError(
    'invalid-name',
    `${show(id)} is not a valid id. Start with a letter, then use letters, digits, '-', '_' or '.'.`,
  );
}

/** `wrapAt` is `wrap-at`, `uart0Irq` is `uart0-irq`, and `maxIRQLine` is `max-irq-line`. */
export function kebabCase(member: string): string {
  return member
    .replace(/[a-z](?=[A-Z])|\d(?=[A-Z][a-z])|[A-Z](?=[A-Z][a-z]{2})/g, '$&-')
    .toLowerCase();
}

export function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}
