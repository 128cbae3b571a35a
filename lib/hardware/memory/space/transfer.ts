import { asDeviceWork } from '../../../base/device-work';
import { QomError } from '../../../base/error';
import { logGuestError } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { noteFailure, type Initiator } from '../region/access-result';
import { describeAccess } from '../region/address';
import type { Transfer } from '../region/backing';
import type { RegionState } from '../region/region-state';
import { flatViewOf } from './flat-view';

/** The bytes of a transfer that fall in one region, or in one gap if `region` is undefined. */
interface Piece {
  readonly address: bigint;
  readonly chunk: Uint8Array;
  readonly region: RegionState | undefined;
  readonly offset: number;
}

/** Reads into `bytes` or writes them, region by region. A guest's access to a gap is logged. */
export function transferBytes(
  root: RegionState,
  verb: 'Read' | 'Write',
  start: bigint,
  bytes: Uint8Array,
  from: Initiator,
  transfer: Transfer,
): void {
  asDeviceWork(() => {
    for (const { address, chunk, region, offset } of piecesOf(root, start, bytes)) {
      // A piece of a straddling value may have an odd size, so it is exempt from the size rules.
      const kind = transfer === 'value' && chunk.length < bytes.length ? 'block' : transfer;
      const method = verb === 'Read' ? 'readBytes' : 'writeBytes';
      if (region) region.backing![method](offset, chunk, from, kind);
      else if (transfer !== 'host') {
        noteFailure(from, 'unmapped');
        const access = `${describeAccess(verb, chunk.length)} at ${hex(address)}`;
        logGuestError(root.deviceOrSelf.object, `${access}, where nothing is mapped.`);
      }
    }
  });
}

/** Refuses an image that does not lie wholly in RAM and ROM, before any of it is written. */
export function checkLoadable(root: RegionState, start: bigint, bytes: Uint8Array): void {
  for (const { address, region } of piecesOf(root, start, bytes)) {
    if (region?.kind === 'ram' || region?.kind === 'rom') continue;
    const found = region ? `the I/O region ${region.label()}` : 'nothing';
    throw new QomError(
      'out-of-range',
      `Cannot load ${hex(bytes.length)} bytes at ${hex(start)}: ${found} is mapped at ` +
        `${hex(address)}. Load only into RAM and ROM.`,
    );
  }
}

/** Cuts a transfer at region boundaries, lazily, because a handler may change the map midway. */
function* piecesOf(root: RegionState, start: bigint, bytes: Uint8Array): Generator<Piece> {
  for (let done = 0; done < bytes.length && !root.state.finalized;) {
    const address = start + BigInt(done);
    const range = flatViewOf(root).rangeFrom(address);
    const hit = range && range.start <= address ? range : undefined;
    const room = range ? Number((hit ? range.end : range.start) - address) : Infinity;
    const chunk = bytes.subarray(done, done + room);
    yield { address, chunk, region: hit?.region, offset: hit ? Number(address - hit.base) : 0 };
    done += chunk.length;
  }
}
