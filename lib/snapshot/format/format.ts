// A snapshot is a tree of plain data (`../core/data.ts`), encoded as MessagePack (`body.ts`), between a
// header and a checksum (`frame.ts`). docs/tools/snapshot-format.md specifies it.

import type { Data } from '../core/data';
import { decodeBody, encodeBody } from './body';
import { addFrame, removeFrame } from './frame';

/** Makes the bytes of a snapshot. They share no memory with the tree. */
export function encodeSnapshot(tree: Data): Uint8Array {
  return addFrame(encodeBody(tree));
}

/**
 * Reads the tree back, or throws with the cause. Its records have no prototype. Its byte arrays are
 * views into `bytes`, so copy any that you keep.
 */
export function decodeSnapshot(bytes: Uint8Array): Data {
  return decodeBody(removeFrame(bytes));
}
