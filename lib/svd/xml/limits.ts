/** Far above any real chip, and low enough that a file which exceeds one is refused quickly. */
export const LIMITS = {
  fileBytes: 128 * 2 ** 20,
  /** Of XML elements, and of clusters once derived. */
  nesting: 64,
  /** Steps in a chain of `derivedFrom`. */
  derivation: 256,
  dim: 65536,
  registerBits: 4096,
  nameLength: 256,
  peripherals: 4096,
  /** In the whole chip, counting each item of an array. */
  registers: 2 ** 20,
  /** Clusters, registers, fields and values, once derived and with lists expanded. */
  definitions: 2 ** 20,
} as const;
