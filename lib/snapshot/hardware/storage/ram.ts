import { hex } from '../../../hardware/common/integers';
import { MemoryRegion, regionStateOf } from '../../../hardware/memory/region/memory-region';
import { PAGE_SIZE, Ram } from '../../../hardware/memory/region/ram';
import type { ObjectState } from '../../../object/core/state';
import type { ObjectPart } from '../../core/parts';
import { Reader } from '../../core/reader';

function ramOf({ object }: ObjectState): { ram: Ram; size: number } | undefined {
  if (!(object instanceof MemoryRegion)) return undefined;
  const { backing, size } = regionStateOf(object);
  return backing instanceof Ram ? { ram: backing, size: Number(size) } : undefined;
}

function isZero(page: Uint8Array): boolean {
  const words = new Int32Array(page.buffer, page.byteOffset, page.length / 4);
  for (let at = 0; at < words.length; at++) if (words[at] !== 0) return false;
  return true;
}

/** The pages of RAM or ROM that are not all zeros. ROM counts, since a loader may write it. */
export const ramPart: ObjectPart = {
  name: 'ram',

  save(state) {
    const found = ramOf(state);
    if (!found) return undefined;
    const used = [...found.ram.pages].filter(([, page]) => !isZero(page));
    const pages = used
      .sort(([a], [b]) => a - b)
      .map(([index, page]) => {
        const offset = index * PAGE_SIZE;
        return { offset, bytes: page.subarray(0, Math.min(PAGE_SIZE, found.size - offset)) };
      });
    return { pages };
  },

  prepare(state, data, loading) {
    const found = ramOf(state);
    if (!found && data === undefined) return undefined;
    if (!found) return loading.refuse('is neither RAM nor ROM, but is one in the snapshot');
    if (data === undefined) return loading.refuse('is RAM or ROM, but is neither in the snapshot');
    const { ram, size } = found;
    const pages = new Map<number, Uint8Array>();
    for (const page of new Reader(data, 'contents', loading).children('pages', 'a page')) {
      const [offset, bytes] = [page.integer('offset'), page.bytes('bytes')];
      // Only whole pages are taken, so that a small file cannot make the load allocate much.
      const isWhole =
        offset % PAGE_SIZE === 0 && bytes.length === Math.min(PAGE_SIZE, size - offset);
      if (!isWhole || offset >= size) {
        loading.refuse(
          `has the size ${hex(size)}, which the snapshot's page at ${hex(offset)} does not fit. ` +
            'Give it the size that it had',
        );
      }
      pages.set(offset / PAGE_SIZE, bytes);
    }
    // Pages are overwritten and never replaced, because a processor may hold views of them.
    return () => {
      for (const [index, page] of ram.pages) if (!pages.has(index)) page.fill(0);
      for (const [index, bytes] of pages) ram.pageToWrite(index).set(bytes);
      for (const index of ram.pages.keys()) ram.tellWatchers(index, 0, PAGE_SIZE);
    };
  },
};
