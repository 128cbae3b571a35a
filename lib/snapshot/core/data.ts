/**
 * The plain tree that a snapshot is, between the machine and the bytes. It has no cycle and no
 * sharing. A `bigint` stays one however small it is. The keys of a record are chosen by the
 * library, never by a device, so users' names and text are always values.
 */
export type Data =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | readonly Data[]
  | { readonly [key: string]: Data };
