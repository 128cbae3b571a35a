import { QomError, type AddressSpace, type MappedRange } from '../../../index';
import { ADDRESS_LIMIT, firstOverlap, hex, spanOf } from './image';
import type { Image, ImageSymbol, Span } from './image';

/** Memory is cleared in blocks of this size, and only where it is not zero, so RAM stays sparse. */
const ZEROS = new Uint8Array(4096);
const LISTED_RANGES = 6;

/** The images that one CPU has been given. QEMU: `rom_add_blob`, `rom_reset`. */
export class LoadedImages {
  private readonly images: (Image & { readonly name: string })[] = [];
  /** In the order of their addresses. */
  private functions: ImageSymbol[] = [];

  constructor(private readonly space: AddressSpace) {}

  get isEmpty(): boolean {
    return this.images.length === 0;
  }

  /** All memory in which the programs are loaded or keep their variables. */
  get used(): Span[] {
    return this.images.flatMap(({ used }) => used);
  }

  /** Adds an image for `write` to load. One that does not fit is refused, and changes nothing. */
  add(image: Image, name: string): void {
    const map = this.space.map();
    const spans = image.segments.map(spanOf);
    // A section without contents may stand for registers, or for memory that the board lacks.
    const cleared = image.cleared.filter(({ address }) => isMemory(rangeAt(map, address)));
    for (const span of [...spans, ...cleared]) checkFits(map, span);
    const others = this.images.map((it) => [it.name, it.segments.map(spanOf)] as const);
    for (const [other, taken] of [['itself', []] as const, ...others]) {
      const address = firstOverlap([...taken, ...spans]);
      if (address === undefined) continue;
      throw new QomError(
        'region-overlap',
        `The image overlaps ${other} at ${hex(address)}. Link or load it at another address.`,
      );
    }
    this.images.push({ ...image, cleared, name });
    this.functions = this.symbols()
      .filter(({ isFunction }) => isFunction)
      .sort((a, b) => a.address - b.address || a.size - b.size);
  }

  /** Puts all the images in memory. */
  write(): void {
    const { space } = this;
    for (const span of this.images.flatMap(({ cleared }) => cleared)) clear(space, span);
    for (const { address, bytes } of this.images.flatMap(({ segments }) => segments)) {
      space.load(address, bytes);
    }
  }

  addressOf(name: string): number | undefined {
    return this.symbols().find((symbol) => symbol.name === name)?.address;
  }

  functionAt(address: number): string | undefined {
    const { functions } = this;
    let [low, high] = [0, functions.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (functions[middle]!.address <= address) low = middle + 1;
      else high = middle;
    }
    const found = functions[low - 1];
    if (!found) return undefined;
    // A function written in assembly may have no size. It then lasts up to the next one.
    const end = found.size > 0 ? found.address + found.size : functions[low]?.address;
    return address < (end ?? found.address + 2) ? found.name : undefined;
  }

  private symbols(): ImageSymbol[] {
    return this.images.flatMap(({ symbols }) => symbols);
  }
}

function clear(space: AddressSpace, { address, size }: Span): void {
  for (let done = 0; done < size; done += ZEROS.length) {
    const zeros = ZEROS.subarray(0, size - done);
    if (space.peek(address + done, zeros.length).some(Boolean)) space.load(address + done, zeros);
  }
}

function endOf({ address, size }: MappedRange): number {
  return Number(address + size);
}

function rangeAt(map: readonly MappedRange[], address: number): MappedRange | undefined {
  return map.find((range) => range.address <= address && address < endOf(range));
}

function isMemory(range: MappedRange | undefined): range is MappedRange {
  return range?.region.kind === 'ram' || range?.region.kind === 'rom';
}

/** The first address of a span that is not in one of these ranges, if there is any. */
export function firstOutside(ranges: readonly MappedRange[], span: Span): number | undefined {
  for (let at = span.address; at < span.address + span.size;) {
    const range = at < ADDRESS_LIMIT ? rangeAt(ranges, at) : undefined;
    if (!range) return at;
    at = Math.min(endOf(range), ADDRESS_LIMIT);
  }
  return undefined;
}

function checkFits(map: readonly MappedRange[], span: Span): void {
  const memory = map.filter(isMemory);
  const outside = firstOutside(memory, span);
  if (outside === undefined) return;
  const ranges = memory.map((range) => `${hex(Number(range.address))}-${hex(endOf(range) - 1)}`);
  if (ranges.length > LISTED_RANGES) ranges.splice(LISTED_RANGES, Infinity, '...');
  const problem =
    outside > span.address
      ? `run ${span.address + span.size - outside} bytes past the end of memory at ${hex(outside)}`
      : 'are not in RAM or ROM. It may be linked for another board';
  throw new QomError(
    'out-of-range',
    `The image does not fit: its ${span.size} bytes at ${hex(span.address)} ${problem}. ` +
      `The board has ${ranges.length > 0 ? `memory at ${ranges.join(', ')}` : 'no memory'}.`,
  );
}
