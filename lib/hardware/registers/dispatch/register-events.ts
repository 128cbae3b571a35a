import type { QomObject } from '../../../object/core/qom-object';
import type { ObjectState } from '../../../object/core/state';
import { Audience, trace } from '../../../object/system/trace';
import { lowBits } from '../bits/access-words';
import { maskOf } from '../bits/bit-fields';
import type { Register } from '../layout/register';

/** What an access did to one bit field. */
export interface FieldAccess {
  readonly name: string;
  /** The field's part of the event's `value`, `previous` and `next`. */
  readonly value: bigint;
  readonly previous: bigint;
  readonly next: bigint;
  /** The names that the field gives to its values. */
  readonly values: Readonly<Record<string, number | bigint>> | undefined;
}

/**
 * The guest's access to one register. A write is reported just before it is stored, so ahead of its
 * effects, and a read once its hooks have settled the value.
 */
export interface RegisterAccessEvent {
  readonly object: QomObject;
  readonly access: 'read' | 'write';
  /** `undefined` if the device has no register there. */
  readonly register: string | undefined;
  /** The offset and width of the register or, if there is none, of the access. */
  readonly offset: number;
  readonly bits: number;
  /** The bits of the register that the access covers. */
  readonly mask: bigint;
  /** What the guest read or wrote, in the register's own bit positions. */
  readonly value: bigint;
  /** What the register holds before and after, not counting what its hooks go on to do. */
  readonly previous: bigint;
  readonly next: bigint;
  readonly fields: readonly FieldAccess[];
  /** The access was forbidden, vetoed or refused. Then `previous` and `next` are both 0. */
  readonly ignored: boolean;
}

declare module '../../../object/system/trace' {
  interface TraceEvents {
    'register-access': RegisterAccessEvent;
  }
}

export const registerAudience = new Audience('register-access');

type Access = RegisterAccessEvent['access'];

/** Reports an access from values that it needed anyway, so that tracing calls no getter. */
export function traceRegister(
  { object, system }: ObjectState,
  access: Access,
  reg: Register,
  given: bigint,
  lanes: bigint,
  effect?: Pick<RegisterAccessEvent, 'previous' | 'next'>,
): void {
  if (!registerAudience.isIn(system)) return;
  const { bits } = reg.member;
  const mask = lanes & lowBits(bits);
  const value = given & mask;
  const { previous = 0n, next = 0n } = effect ?? {};
  const fields = reg.fields.map((field): FieldAccess => {
    const part = (whole: bigint): bigint => (whole & maskOf(field)) >> BigInt(field.lowest);
    const { name, options } = field;
    return {
      name,
      value: part(value),
      previous: part(previous),
      next: part(next),
      values: options.values,
    };
  });
  const place = { register: reg.name, offset: reg.offset, bits, mask };
  trace(system, 'register-access', {
    object,
    access,
    ...place,
    value,
    previous,
    next,
    fields,
    ignored: !effect,
  });
}

/** Reports an access at an offset where the device has no register. */
export function traceGap(
  { object, system }: ObjectState,
  access: Access,
  offset: number,
  size: number,
  value: bigint,
): void {
  if (!registerAudience.isIn(system)) return;
  const place = { register: undefined, offset, bits: 8 * size, mask: lowBits(8 * size) };
  const effect = { previous: 0n, next: 0n, fields: [], ignored: true };
  trace(system, 'register-access', { object, access, ...place, value, ...effect });
}
