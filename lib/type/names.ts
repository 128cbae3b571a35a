import { show } from './arguments';
import { QomError } from './error';

export function checkTypeName(name: string): void {
  if (typeof name === 'string' && /^[A-Za-z1-9][\w.-]+$/.test(name)) return;
  throw new QomError(
    'invalid-name',
    `${show(name)} is not a valid type name. Use two or more letters, digits, '-', '_' or '.', ` +
      'starting with a letter or 1-9.',
  );
}

/** A property's name is also a step in a path. */
export function checkPropertyName(name: string): void {
  if (typeof name === 'string' && name !== '' && !name.includes('/')) return;
  throw new QomError(
    'invalid-name',
    `${show(name)} cannot name a property or child. Use a non-empty string without '/'.`,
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
    .replace(/([a-z\d])([A-Z][a-z])|([a-z])([A-Z])/g, '$1$3-$2$4')
    .replace(/([A-Z])([A-Z][a-z]{2})/g, '$1-$2')
    .toLowerCase();
}

export function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}
