/** A whole number written as `1.0` or `1e3`, or too large for 64 bits. It is no integer to QMP. */
export class WholeFloat {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** What the parser gives. An integer is a bigint only where a number would not be exact. */
export type Json = null | boolean | number | bigint | string | WholeFloat | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof WholeFloat)
  );
}
