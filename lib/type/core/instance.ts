import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { BRAND, STATE, THIS_COPY, type InstanceRecord } from './type';

/** The private state of a QOM object, even a finalized one. Any other value gives undefined. */
export function peekRecord(value: unknown): InstanceRecord | undefined {
  const record = (value as { [STATE]?: InstanceRecord } | undefined)?.[STATE];
  // A copy made with `{ ...object }` carries the record too, but is no QOM object.
  return record !== undefined && record.object === value ? record : undefined;
}

/** The private state of a QOM object. It throws for a finalized one, or any other value. */
export function recordOf(value: unknown): InstanceRecord {
  const record = peekRecord(value);
  return record !== undefined && !record.finalized ? record : refuseAsObject(value);
}

/** Names a value in an error message. A QOM object is named by its path, if it has one. */
export function labelOf(value: unknown): string {
  return peekRecord(value)?.label() ?? show(value);
}

// This is a separate function so that recordOf stays small enough for V8 to inline.
function refuseAsObject(value: unknown): never {
  refuseUnusable(value);
  const hint = typeof value === 'function' ? ` Make one with create(${show(value)}).` : '';
  throw new QomError('not-an-object', `Expected a QOM object, not ${show(value)}.${hint}`);
}

/** Throws for a finalized object, and for an object or class from another copy of the package. */
export function refuseUnusable(value: unknown): void {
  const record = peekRecord(value);
  if (record?.finalized) {
    throw new QomError(
      'finalized',
      `This '${record.type.name}' was finalized when its last reference went. ` +
        'Take one with ref() to keep an object beyond its parent.',
    );
  }
  const candidate = Object(value) as object;
  if (BRAND in candidate && Reflect.get(candidate, BRAND) !== THIS_COPY) {
    const what = typeof value === 'function' ? `Class ${show(value)}` : 'This object';
    throw new QomError(
      'foreign-object',
      `${what} comes from another copy of typeqom, which has its own registry. ` +
        "Find the copies with 'npm ls typeqom' and keep one.",
    );
  }
}
