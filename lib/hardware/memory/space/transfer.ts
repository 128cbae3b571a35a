import { QomError } from '../../../base/error';
import { asDeviceWork } from '../../common/device-work';
import { logGuestError } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { describeAccess } from '../region/address';
import type { Transfer } from '../region/backing';
import { viewFrom } from './flat-view';
import type { RegionNode } from '../region/region-state';

/** The share of a transfer that falls in one region, or in one gap. */
interface Piece {
  readonly address: bigint;
  readonly part: Uint8Array;
  readonly node: RegionNode | undefined;
  readonly offset: number;
}

/** Moves bytes at any address, across regions and gaps. */
export function transferBytes(
  root: RegionNode,
  verb: 'Read' | 'Write',
  start: bigint,
  bytes: Uint8Array,
  little: boolean,
  transfer: Transfer,
): void {
  asDeviceWork(() => {
    for (const { address, part, node, offset } of piecesOf(root, start, bytes)) {
      // The share of a value that straddles two regions may have any size.
      const kind = transfer === 'value' && part.length < bytes.length ? 'block' : transfer;
      if (node)
        node.backing![verb === 'Read' ? 'readBytes' : 'writeBytes'](offset, part, little, kind);
      else if (transfer !== 'host') {
        const access = `${describeAccess(verb, part.length)} at ${hex(address)}`;
        logGuestError(root.subject.object, `${access}, where nothing is mapped.`);
      }
    }
  });
}

/** Refuses an image that does not lie wholly in RAM and ROM, before any of it is written. */
export function checkLoadable(root: RegionNode, start: bigint, bytes: Uint8Array): void {
  for (const { address, node } of piecesOf(root, start, bytes)) {
    if (node?.kind === 'ram' || node?.kind === 'rom') continue;
    const found = node ? `the I/O region ${node.label()}` : 'nothing';
    throw new QomError(
      'out-of-range',
      `Cannot load ${hex(bytes.length)} bytes at ${hex(start)}: ${found} is mapped at ` +
        `${hex(address)}. Load only into RAM and ROM.`,
    );
  }
}

/** Looks each piece up afresh, since the handler of the one before may have changed the map. */
function* piecesOf(root: RegionNode, start: bigint, bytes: Uint8Array): Generator<Piece> {
  for (let done = 0; done < bytes.length && !root.state.finalized;) {
    const address = start + BigInt(done);
    const span = viewFrom(root).spanFrom(address);
    const hit = span && span.start <= address ? span : undefined;
    const room = span ? Number((hit ? span.end : span.start) - address) : Infinity;
    const part = bytes.subarray(done, done + room);
    yield { address, part, node: hit?.node, offset: hit ? Number(address - hit.base) : 0 };
    done += part.length;
  }
}
