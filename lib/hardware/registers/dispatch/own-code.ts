/** Calls `make`, which returns a closure and may use no variable but its own arguments. */
export type Maker = <Args extends unknown[], Made>(
  make: (...args: Args) => Made,
  ...args: Args
) => Made;

/** Calls `make` as it is, so that all of its closures share one piece of compiled code. */
export const sharedCode: Maker = (make, ...args) => make(...args);

let copies = 0;
let canCopy = true;

/**
 * Calls a fresh copy of `make`, compiled from its source text. V8 optimizes a function for the
 * classes and member names that it has seen. Shared code sees them all, so `bank[key]` is a hash
 * look-up; a copy sees one of each, and compiles to a plain load.
 */
export const ownCode: Maker = (make, ...args) => {
  if (!canCopy) return make(...args);
  try {
    // The number makes each text unique, since V8 would reuse its code for an equal text.
    const copy = new Function(
      `'use strict'; return ${String(make)} // ${copies++}`,
    )() as typeof make;
    return copy(...args);
  } catch {
    // A content security policy forbids `new Function`, or a coverage tool has rewritten `make`.
    canCopy = false;
    return make(...args);
  }
};
