import type { PropertyKind } from '../../type/kinds/kind';

/**
 * A whole number that QMP counts as a float: `1.0`, `1e3`, or one too large for 64 bits. It is
 * wrapped so that an integer property can refuse it, as in QEMU.
 */
export class WholeFloat {
  constructor(readonly value: number) {}
}

/** A parsed value. An integer is a bigint only where a number would not be exact. */
export type Json = null | boolean | number | bigint | string | WholeFloat | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

/** The kind of a value that is passed on just as it was parsed. */
export const anyJson: PropertyKind = { name: 'any', check: (value) => value };

export function isJsonObject(value: unknown): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof WholeFloat)
  );
}

/** Says why some text is not JSON. It is not an Error, whose stack trace is slow to make. */
export class JsonFault {
  constructor(readonly reason: string) {}
}
