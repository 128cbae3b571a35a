// The back end for hot code. A region of the guest's code is chosen (region.ts), its loops are found
// (flow.ts), and it is written as one function (function.ts) in a module of its own, which the host
// frees when the region is dropped. Regions reach each other through runtime.ts.
import type { BackEndHost, Translator } from '../ir/back-end';
import type { Helper } from '../ir/statements';
import { Word } from '../state/words';
import { encodeModule } from './binary';
import { analyzeFlow } from './flow';
import { writeFunction, type Knowledge } from './function';
import { findRegion } from './region';
import { RegionTable, type Region } from './region-table';
import { Area, IMPORTS, SLOTS, encodeRuntime } from './runtime';
import { instantiate, newTable, type Exports, type Memory } from './web-assembly';

/** How often an instruction needs the slow way before its translation is made ready for that. */
const SLOW_AFTER = 16;
/** With more instructions than this translated or counted, all are forgotten, to bound the memory. */
const MOST_INSTRUCTIONS = 200_000;
/** An address at which no region goes on, since it is odd. */
const NOWHERE = 1;

export class WasmTranslator implements Translator, Knowledge {
  private readonly words: Int32Array;
  private readonly helpers: Helper[] = [];
  private readonly slowCounts = new Map<number, number>();
  /** The addresses whose translation has been put off until the engine asks again. */
  private readonly putOff = new Set<number>();
  /** The entries of regions that must be translated again before they next run. */
  private readonly outdated: number[] = [];
  /** Made for the first hot code. It is null where WebAssembly cannot be compiled. */
  private runtime: { exports: Exports; regions: RegionTable } | null | undefined;

  constructor(
    private readonly host: BackEndHost,
    private readonly memory: Memory,
  ) {
    this.words = new Int32Array(memory.buffer);
  }

  translate(address: number): boolean {
    if (this.runtime === undefined) this.runtime = this.start();
    // The blocks of a loop all grow hot together, and then one stray visit would translate each.
    if (this.runtime?.regions.covers(address) && !this.putOff.delete(address)) {
      if (this.putOff.size > MOST_INSTRUCTIONS) this.putOff.clear();
      this.putOff.add(address);
      return false;
    }
    return this.addRegion(address);
  }

  private addRegion(address: number): boolean {
    if (!this.runtime) return false;
    const { exports, regions } = this.runtime;
    if (regions.has(address)) return false;
    if (regions.isFull || regions.instructions > MOST_INSTRUCTIONS) regions.drop(() => true);
    // An interrupt can return to any instruction. Code that is entered in its middle like that is not
    // translated a second time, but only as far as the next entry of a region.
    const isCovered = regions.covers(address);
    const entry = findRegion(this.host, address, (at) => isCovered && regions.has(at));
    if (!entry) return false;
    const places = analyzeFlow(entry);
    const steps = [...places.keys()];
    const targets = new Set(steps.map((step) => step.resume && step.instruction.target));
    const callees = [...targets].flatMap((at) => (at === undefined ? [] : (regions.at(at) ?? [])));
    const imports = callees.map((callee) => ({ name: `${callee.entry}`, parameters: 1 }));
    const definition = writeFunction(places, [...callees.map((it) => it.entry), address], this);
    const run = instantiate(encodeModule([...IMPORTS, ...imports], [definition]), {
      ...exports,
      ...Object.fromEntries(callees.map((callee) => [callee.entry, callee.run])),
      memory: this.memory,
    })?.run;
    if (run) regions.add(address, steps, callees, run);
    return run !== undefined;
  }

  run(): boolean {
    const { runtime, words } = this;
    if (!runtime) return false;
    while (this.outdated.length > 0) this.addRegion(this.outdated.shift()!);
    const address = words[Word.Pc]!;
    if (!runtime.regions.has(address)) return false;
    runtime.exports.dispatch!(address, NOWHERE, 0);
    if (words[Area.Straddles / 4] !== 0) {
      words[Area.Straddles / 4] = 0;
      this.noteSlow();
    }
    return true;
  }

  noteSlow(): void {
    const address = this.words[Word.Pc]! >>> 0;
    const count = this.slowCounts.get(address) ?? 0;
    if (count === SLOW_AFTER) return;
    if (this.slowCounts.size > MOST_INSTRUCTIONS) this.slowCounts.clear();
    this.slowCounts.set(address, count + 1);
    if (count + 1 < SLOW_AFTER) return;
    this.outdated.push(...this.drop((region) => region.addresses.has(address)));
  }

  forget(address: number, size: number): void {
    const overlaps = (at: number): boolean => at < address + size && at + 4 > address;
    this.drop(
      ({ start, end, addresses }) =>
        start < address + size && end > address && [...addresses].some(overlaps),
    );
  }

  isSlow(address: number): boolean {
    return this.slowCounts.get(address) === SLOW_AFTER;
  }

  indexOf(helper: Helper): number {
    const index = this.helpers.indexOf(helper);
    return index < 0 ? this.helpers.push(helper) - 1 : index;
  }

  private drop(test: (region: Region) => boolean): number[] {
    return this.runtime?.regions.drop(test) ?? [];
  }

  private start(): WasmTranslator['runtime'] {
    const { host, helpers, memory } = this;
    const { core } = host;
    const table = newTable(SLOTS);
    const exports = instantiate(encodeRuntime(), {
      memory,
      table,
      load: host.load,
      // These give 0 for nothing, since V8 is slow to turn `undefined` into a word.
      store(address: number, value: number, mode: number): number {
        host.store(address, value, mode);
        return 0;
      },
      helper: (index: number, a: number, b: number, c: number, d: number) =>
        helpers[index]!(core, a, b, c, d) ?? 0,
    });
    return exports ? { exports, regions: new RegionTable(this.words, table) } : null;
  }
}
