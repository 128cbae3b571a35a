/** Calls a function that makes a closure. That function may use nothing but its arguments. */
export type Maker = <Args extends unknown[], Made>(
  make: (...args: Args) => Made,
  ...args: Args
) => Made;

/** The closure shares its code with all the others that this function makes. */
export const sharedCode: Maker = (make, ...args) => make(...args);

let copies = 0;
let canCopy = true;

/**
 * The closure gets code of its own. Shared code sees every class and member name, so each
 * `host[member]` in it is a hash look-up; a copy sees one of each, and compiles to a plain load.
 */
export const ownCode: Maker = (make, ...args) => {
  if (!canCopy) return make(...args);
  try {
    // Numbered, since the engine would give equal texts the same code.
    const copy = new Function(
      `'use strict'; return ${String(make)} // ${copies++}`,
    )() as typeof make;
    return copy(...args);
  } catch {
    // A content security policy forbids it, or a tool has added calls of its own to `make`.
    canCopy = false;
    return make(...args);
  }
};
