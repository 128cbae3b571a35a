import type { BusMaster } from '../../../index';
import { integerEncodings } from '../decode/encodings';
import { fpuEncodings } from '../fpu/encodings';
import type { BackEndHost, Translator } from '../ir/back-end';
import { Decoder, sizeOf } from '../ir/decoder';
import type { Instruction } from '../ir/statements';
import type { Core } from '../state/core';
import { PAGE_SIZE } from '../state/layout';
import { Word } from '../state/words';
import { BlockCache, type Block } from './block-cache';
import type { CodeWatch } from './code-watch';
import type { Interpreter } from './interpreter';

const MAX_BLOCK_LENGTH = 32;
/** The smallest region of the MPU. */
const GRANULE = 32;
/** How many times in a row the wait for a page's translation may double. */
const MAX_DOUBLINGS = 7;

const pageOf = (address: number): number => (address & -PAGE_SIZE) >>> 0;

export interface CodeRunnerParts {
  readonly host: BackEndHost;
  readonly master: BusMaster;
  readonly watch: CodeWatch;
  readonly interpreter: Interpreter;
  readonly translator: Translator | undefined;
  /** How often a block is interpreted before it is translated. */
  readonly threshold: number;
}

/** Fetches and decodes the guest's code, keeps it, and chooses the back end that runs it. */
export class CodeRunner {
  breakpoints: ReadonlySet<number> = new Set();
  private readonly core: Core;
  private readonly decoder: Decoder;
  private readonly blocks = new BlockCache();
  /** Counts the changes to what may be executed. */
  private permissions = 0;
  /** The pages from which the translator has taken code. */
  private readonly translatedPages = new Set<number>();
  /** Translated code checks no permission, so a page that has once lost its own is interpreted. */
  private readonly guardedPages = new Set<number>();
  /** By page, how often its translated code has been rewritten. Each time doubles the wait. */
  private readonly rewrites = new Map<number, number>();

  constructor(private readonly parts: CodeRunnerParts) {
    this.core = parts.host.core;
    this.decoder = new Decoder([...fpuEncodings, ...integerEncodings], this.core.features);
  }

  /** Runs at least one instruction, or gives false if the next one is for `runOne`. */
  runSome(): boolean {
    const { words } = this.core;
    const { translator, interpreter } = this.parts;
    const itState = words[Word.ItState]!;
    let isCold = itState === 0;
    if (isCold && translator !== undefined) {
      const budget = words[Word.Budget];
      isCold = !translator.run();
      if (words[Word.Budget] !== budget || words[Word.Stop] !== 0) return true;
    }
    const address = words[Word.Pc]! >>> 0;
    const block = this.blocks.find(address, itState) ?? this.build(address, itState);
    if (!block || (block.permitted !== this.permissions && !this.permit(block))) return false;
    if (isCold && ++block.heat > block.hot && translator !== undefined) {
      // If the translator drops or refuses the code, it is asked again only much later.
      block.hot = block.heat * 4;
      if (translator.translate(address)) return true;
    }
    interpreter.run(block.code);
    return true;
  }

  /** Runs one instruction with every check, from wherever it is. It gives its opcode. */
  runOne(): number | undefined {
    const { words } = this.core;
    const address = words[Word.Pc]! >>> 0;
    const first = this.fetch(address);
    if (first === undefined) return undefined;
    if (words[Word.Thumb] === 0) return void this.core.raise('INVSTATE');
    const size = sizeOf(first);
    const second = size === 4 ? this.fetch((address + 2) >>> 0) : 0;
    if (second === undefined) return undefined;
    const opcode = size === 4 ? (first << 16) | second : first;
    this.makeRoom();
    this.parts.interpreter.runOnce(
      this.decoder.decode(address, opcode, size, words[Word.ItState]!),
    );
    return opcode;
  }

  /** See `BackEndHost.instructionAt`. */
  instructionToTranslate(address: number, itState: number): Instruction | undefined {
    const instruction = this.decode(address, itState);
    if (!instruction) return undefined;
    const mayRun =
      this.claim(pageOf(address)) && this.claim(pageOf(address + instruction.size - 1));
    return mayRun ? instruction : undefined;
  }

  heatAt(address: number): number {
    return this.blocks.find(address, 0)?.heat ?? 0;
  }

  forget(address: number, size: number): void {
    this.blocks.forget(address, size);
    for (let page = pageOf(address); page < address + size; page += PAGE_SIZE) {
      this.guardedPages.delete(page);
      if (!this.translatedPages.delete(page)) continue;
      this.parts.translator?.forget(page, PAGE_SIZE);
      this.rewrites.set(page, Math.min((this.rewrites.get(page) ?? 0) + 1, MAX_DOUBLINGS));
    }
  }

  /** After a change to what may be executed. */
  checkPermissions(): void {
    this.permissions = (this.permissions + 1) | 0;
    for (const page of this.translatedPages) {
      if (this.core.exceptions.permitsRange(page, PAGE_SIZE, 'fetch')) continue;
      this.translatedPages.delete(page);
      this.guardedPages.add(page);
      this.parts.translator?.forget(page, PAGE_SIZE);
    }
  }

  private claim(page: number): boolean {
    if (this.translatedPages.has(page)) return true;
    if (this.guardedPages.has(page)) return false;
    if (!this.core.exceptions.permitsRange(page, PAGE_SIZE, 'fetch')) return false;
    this.translatedPages.add(page);
    return true;
  }

  private permit(block: Block): boolean {
    for (let at = (block.address & -GRANULE) >>> 0; at < block.end; at += GRANULE) {
      if (this.core.exceptions.checkAccess(at, 'fetch', false)) return false;
    }
    block.permitted = this.permissions;
    return true;
  }

  private build(address: number, itState: number): Block | undefined {
    const instructions: Instruction[] = [];
    let end = address;
    for (
      let next = this.decode(address, itState);
      next;
      next = this.decode(end, next.nextItState)
    ) {
      instructions.push(next);
      end += next.size;
      if (next.branches || !next.fallsThrough || instructions.length === MAX_BLOCK_LENGTH) break;
    }
    if (instructions.length === 0) return undefined;
    this.makeRoom();
    const code = this.parts.interpreter.assembler.assemble(instructions);
    const hot = this.parts.threshold << (this.rewrites.get(pageOf(address)) ?? 0);
    const block = { address, end, itState, code, heat: 0, hot, permitted: ~this.permissions };
    this.blocks.add(block);
    return block;
  }

  private makeRoom(): void {
    const { assembler } = this.parts.interpreter;
    if (!assembler.isFull) return;
    assembler.clear();
    this.blocks.clear();
  }

  /** Decodes an instruction that may be kept: one in RAM or ROM, with no breakpoint. */
  private decode(address: number, itState: number): Instruction | undefined {
    if (this.breakpoints.has(address)) return undefined;
    const first = this.parts.watch.halfwordAt(address);
    if (first === undefined) return undefined;
    if (sizeOf(first) === 2) return this.decoder.decode(address, first, 2, itState);
    const second = this.parts.watch.halfwordAt(address + 2);
    if (second === undefined) return undefined;
    return this.decoder.decode(address, (first << 16) | second, 4, itState);
  }

  private fetch(address: number): number | undefined {
    const { core } = this;
    const fault = core.exceptions.checkAccess(address, 'fetch', false);
    if (fault) return void core.raise(fault, address);
    const halfword = this.parts.master.read16(address);
    return this.parts.master.result === 'ok' ? halfword : void core.raise('IBUSERR', address);
  }
}
