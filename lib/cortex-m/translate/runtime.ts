// The one module that all of a CPU's regions call: it finds the region for an address, and it is their
// way to JavaScript. V8 would compile a wrapper for each module that imported JavaScript itself, and
// give a copy of the table to each that imported the table.
import { TRANSLATOR_AREA } from '../state/layout';
import { Word } from '../state/words';
import { END, LOOP, and, brIf, call, callIndirect, constant } from './assembler';
import { eq, get, isZero, load, ne, ret, set, shl, storeWord } from './assembler';
import { tee, when } from './assembler';
import { I32, encodeModule, type Code, type Definition, type Signature } from './binary';

/** A region gives the address to go on at, or this once it has left all the state for the engine. */
export const STOPPED = -1;

/** The number of slots in the table of regions. Slot 0 stands for none. */
export const SLOTS = 4096;
const BUCKET_MASK = 0xfffe;

/** Offsets in memory. Regions are found by a hash table whose buckets are lists of slots. */
export const Area = {
  /** Set when an instruction is left to the interpreter because its accesses lie in two pages. */
  Straddles: TRANSLATOR_AREA,
  /** For each slot, its region's address. */
  Addresses: TRANSLATOR_AREA + 4 * SLOTS,
  /** For each slot, the next one in its bucket. */
  Links: TRANSLATOR_AREA + 8 * SLOTS,
  Buckets: TRANSLATOR_AREA + 12 * SLOTS,
} as const;

export const bucketOf = (address: number): number => Area.Buckets + 2 * (address & BUCKET_MASK);

/** What a region imports, in the order of `Import`. */
export const IMPORTS: readonly Signature[] = [
  { name: 'load', parameters: 2 },
  { name: 'store', parameters: 3 },
  { name: 'helper', parameters: 5 },
  { name: 'dispatch', parameters: 3 },
];
export const Import = { Load: 0, Store: 1, Helper: 2, Dispatch: 3 } as const;

/**
 * `dispatch(address, expected, depth)` runs one region after another from `address`. It gives 0 when
 * one goes on at `expected`, where the caller resumes, or else `STOPPED`.
 */
function dispatcher(): Definition {
  const [address, expected, depth, slot] = [0, 1, 2, 3];
  const field = (offset: number): Code => load(shl(get(slot), constant(2)), offset);
  const differs = ne(field(Area.Addresses), get(address));
  const giveUp = [storeWord(Word.Pc, get(address)), ret(constant(STOPPED))];
  const search = [LOOP, when(isZero(tee(slot, field(Area.Links))), giveUp), brIf(differs, 0), END];
  const code = [
    [LOOP, when(eq(get(address), constant(STOPPED)), ret(constant(STOPPED)))],
    set(slot, load(shl(and(get(address), constant(BUCKET_MASK)), constant(1)), Area.Buckets)),
    when(differs, search),
    brIf(ne(tee(address, callIndirect(get(slot), get(depth))), get(expected)), 0),
    [END, constant(0)],
  ];
  return { ...IMPORTS[Import.Dispatch]!, locals: [I32], code };
}

export function encodeRuntime(): Uint8Array {
  const imports = IMPORTS.slice(0, Import.Dispatch);
  const forwarders = imports.map((it, index): Definition => {
    const values = Array.from({ length: it.parameters }, (_, parameter) => get(parameter));
    return { ...it, locals: [], code: call(index, ...values) };
  });
  return encodeModule(imports, [...forwarders, dispatcher()], { table: true });
}
