import type { Data } from './data';
import type { Loading } from './parts';

/** Far above any time or rate, and low enough that arithmetic stays quick. */
const MAX_BIGINT = 2n ** 16384n;

/** Takes values of known kinds out of a record in a snapshot, and refuses any other kind. */
export class Reader {
  private readonly record: Readonly<Record<string, Data | undefined>>;

  /** `subject` names the record in errors, such as "a timer". */
  constructor(
    data: Data | undefined,
    private readonly subject: string,
    private readonly loading: Loading,
  ) {
    if (typeof data !== 'object' || data === null || Array.isArray(data)) {
      loading.refuse(`has ${subject} that is malformed in the snapshot`);
    }
    this.record = data as Record<string, Data>;
  }

  has(key: string): boolean {
    return this.record[key] !== undefined;
  }

  /** Whatever is under `key`, for the caller to check. */
  any(key: string): Data | undefined {
    return this.record[key];
  }

  boolean(key: string): boolean {
    return this.take(key, (value) => typeof value === 'boolean');
  }

  string(key: string): string {
    return this.take(key, (value) => typeof value === 'string');
  }

  choice<Choice extends Data>(key: string, choices: readonly Choice[]): Choice {
    return this.take(key, (value) => choices.includes(value as Choice));
  }

  integer(key: string, min = 0, max = Number.MAX_SAFE_INTEGER): number {
    return this.take(key, (value) => Number.isInteger(value) && isWithin(value, min, max));
  }

  bigint(key: string, min = 0n): bigint {
    return this.take(key, (value) => typeof value === 'bigint' && isWithin(value, min, MAX_BIGINT));
  }

  bytes(key: string): Uint8Array {
    return this.take(key, (value) => ArrayBuffer.isView(value));
  }

  list(key: string): readonly Data[] {
    return this.take(key, Array.isArray);
  }

  /** A reader for the record under `key`. */
  child(key: string, subject: string): Reader {
    return new Reader(this.record[key], subject, this.loading);
  }

  /** A reader for each record of the list under `key`. */
  children(key: string, subject: string): Reader[] {
    return this.list(key).map((data) => new Reader(data, subject, this.loading));
  }

  private take<Value>(key: string, isValid: (value: unknown) => boolean): Value {
    const value = this.record[key];
    if (isValid(value)) return value as Value;
    return this.loading.refuse(`has ${this.subject} whose '${key}' is not valid in the snapshot`);
  }
}

function isWithin(value: unknown, min: number | bigint, max: number | bigint): boolean {
  return (value as number) >= min && (value as number) <= max;
}
