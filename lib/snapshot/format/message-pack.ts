import type * as MessagePack from '@msgpack/msgpack';

/**
 * Loads the library at its first use, so that a program without snapshots never pays for it. The
 * path is in full for bundlers that ignore `main`.
 */
export function messagePack(): typeof MessagePack {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('@msgpack/msgpack/dist.cjs/index.cjs') as typeof MessagePack;
}
