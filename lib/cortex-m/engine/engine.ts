// The engine runs instructions until something rare happens, which sets `Word.Stop`. It then
// settles what that was, between two instructions, and goes on. Each instruction takes one cycle,
// and a run ends at the exact cycle, so nothing depends on the back end or on how time is sliced.

import { BusMaster, DirectMemory } from '../../../index';
import type { BackEndHost } from '../ir/back-end';
import type { Core, DebugStop, ExceptionModel, Fault, Runner, Watchpoint } from '../state/core';
import type { Features } from '../state/features';
import { FIRST_EXC_RETURN, Sleep, Stop, Word, WORD_COUNT } from '../state/words';
import { WasmTranslator } from '../translate/translator';
import { CodeRunner } from './code-runner';
import { CodeWatch } from './code-watch';
import { DataBus } from './data-bus';
import { Interpreter } from './interpreter';
import type { EngineOptions } from './options';
import { SharedMemory } from './shared-memory';

const DEFAULT_THRESHOLD = 2000;
const isSvc = (opcode = 0): boolean => opcode >>> 8 === 0xdf;

/** One Cortex-M core. */
export class Engine<Model extends ExceptionModel = ExceptionModel> implements Runner {
  readonly words: Int32Array;
  readonly features: Features;
  readonly exceptions: Model;
  private readonly bus: DataBus;
  private readonly watch: CodeWatch;
  private readonly code: CodeRunner;
  private cyclesBefore = 0;
  /** The budget with which the run began, or 0 between runs. */
  private granted = 0;
  private isEnding = false;
  private isMapStale = false;
  private arePermissionsStale = false;
  /** The EXC_RETURN that the last instruction loaded, as a signed word, or 0. */
  private excReturn = 0;
  /** Whether the run has stopped for a debugger, before an instruction. */
  private isHalted = false;
  /** The debugger's stop that the next instruction passes, if the CPU is still at its address. */
  private passing: { reason: DebugStop['reason']; pc: number } | undefined;
  /** What a device threw. It waits until the back end has stored the registers. */
  private failure: { error: unknown } | undefined;

  constructor(private readonly options: EngineOptions<Model>) {
    const { owner, space, threshold = DEFAULT_THRESHOLD } = options;
    const memory = new SharedMemory(threshold !== Infinity);
    this.words = memory.words.subarray(0, WORD_COUNT);
    this.features = options.features;
    const master = new BusMaster(space);
    const direct = new DirectMemory(owner, space, {
      onMapChange: () => this.mapChanged(),
      onWrite: (page, start, end) => this.watch.written(page, start, end),
    });
    const protect = (): void => this.bus.writes.clear();
    const watch = (this.watch = new CodeWatch(direct, protect, (at, size) =>
      this.forgetCode(at, size),
    ));
    const watchpointHit = (watchpoint: Watchpoint, address: number): boolean =>
      this.passing?.reason !== 'watchpoint' &&
      this.haltFor({ reason: 'watchpoint', watchpoint, address });
    const fail = this.fail.bind(this);
    this.bus = new DataBus({ core: this, memory, master, direct, watch, watchpointHit, fail });
    const host: BackEndHost = {
      core: this,
      load: this.bus.load,
      store: this.bus.store,
      instructionAt: (address, itState) => this.code.instructionToTranslate(address, itState),
      heatAt: (address) => this.code.heatAt(address),
    };
    const translator = memory.wasm && new WasmTranslator(host, memory.wasm);
    const interpreter = new Interpreter(memory, host, translator);
    this.code = new CodeRunner({ host, master, watch, interpreter, translator, threshold });
    this.exceptions = options.makeExceptions(this);
  }

  get cycles(): number {
    return this.cyclesBefore + this.cyclesRun;
  }

  /** For a snapshot, between runs. */
  set cycles(cycles: number) {
    this.cyclesBefore = cycles;
  }

  /** During a run: the cycles that it took before the present instruction. */
  get cyclesRun(): number {
    return this.granted === 0 ? 0 : this.granted - this.words[Word.Budget]!;
  }

  /** Whether `run` would do nothing: the CPU is locked up, or sleeps with nothing to wake it. */
  get idle(): boolean {
    const sleep = this.words[Word.Sleep];
    if (sleep === Sleep.Awake) return false;
    if (sleep === Sleep.UntilEvent && this.words[Word.Event] !== 0) return false;
    return sleep === Sleep.LockedUp || !this.exceptions.wakes();
  }

  /** Runs for this many cycles, or less if it falls idle or is stopped. Gives how many it ran. */
  run(cycles: number): number {
    const { words, code } = this;
    this.begin(cycles);
    try {
      for (let goesOn = this.settle(true); goesOn && words[Word.Budget]! > 0;) {
        if (this.passing !== undefined || words[Word.Thumb] === 0 || !code.runSome()) this.runOne();
        if (words[Word.Stop] !== Stop.No) goesOn = this.settle(true);
      }
      return this.cyclesRun;
    } finally {
      this.finish();
    }
  }

  /** Runs one instruction for a debugger, with no interrupt, and past a breakpoint that is there. */
  step(): number {
    const { words } = this;
    this.begin(1);
    try {
      if (!this.settle(words[Word.Sleep] !== Sleep.Awake)) return 0;
      this.passing ??= { reason: 'breakpoint', pc: words[Word.Pc]! };
      const opcode = this.runOne();
      this.settle(isSvc(opcode) || words[Word.Stop] === Stop.Abandon);
      return this.cyclesRun;
    } finally {
      this.finish();
    }
  }

  /** Ends the run after the present instruction. */
  endRun(): void {
    this.isEnding = true;
    this.stopSoon();
  }

  /** Forgets all pages, and the code that has left the map. */
  mapChanged(): void {
    this.isMapStale = true;
    this.forgetPermissions();
  }

  setBreakpoints(addresses: Iterable<number>): void {
    const old = this.code.breakpoints;
    this.code.breakpoints = new Set(addresses);
    for (const address of this.code.breakpoints) if (!old.has(address)) this.forgetCode(address, 2);
  }

  setWatchpoints(watchpoints: Iterable<Watchpoint>): void {
    this.bus.watchpoints = [...watchpoints];
    this.bus.forgetPages();
  }

  raise(fault: Fault, address = 0): void {
    this.abandon();
    this.exceptions.raise(fault, address);
  }

  abandon(): void {
    this.words[Word.Stop] = Stop.Abandon;
  }

  checkExceptions(): void {
    this.stopSoon();
    if (this.words[Word.Sleep] !== Sleep.Awake) this.options.wake?.();
  }

  forgetPermissions(): void {
    this.bus.forgetPages();
    this.arePermissionsStale = true;
    this.stopSoon();
  }

  readWord(address: number): number | undefined {
    return this.bus.readWord(address);
  }

  writeWord(address: number, value: number): boolean {
    return this.bus.writeWord(address, value);
  }

  copyWords(...args: Parameters<Core['copyWords']>): boolean {
    return this.bus.copyWords(...args);
  }

  breakpoint(immediate: number): void {
    const outcome = this.options.bkpt(immediate);
    if (outcome === 'fault') this.raise('DEBUGEVT');
    else if (outcome === 'stop') this.halt();
  }

  exchange(target: number, mayReturn: boolean): void {
    const returns = mayReturn && target >= FIRST_EXC_RETURN && this.words[Word.Ipsr] !== 0;
    if (returns) this.excReturn = target | 0;
    else this.words[Word.Thumb] = target & 1;
    this.stopSoon();
  }

  sleep(until: number): void {
    this.words[Word.Sleep] = until;
    this.stopSoon();
  }

  private stopSoon(): void {
    if (this.words[Word.Stop] === Stop.No) this.words[Word.Stop] = Stop.AfterInstruction;
  }

  private forgetCode(address: number, size: number): void {
    this.code.forget(address, size);
    // A page whose last code has gone can be written directly again.
    this.bus.writes.clear();
    this.stopSoon();
  }

  private begin(cycles: number): void {
    this.words[Word.Budget] = this.granted = cycles;
    this.words[Word.Stop] = Stop.No;
    this.isEnding = this.isHalted = false;
  }

  private finish(): void {
    this.cyclesBefore += this.cyclesRun;
    this.words[Word.Budget] = this.words[Word.Stop] = this.granted = 0;
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
  }

  /** Does what is due between two instructions, and says whether the run may go on. */
  private settle(takesExceptions: boolean): boolean {
    const { words, exceptions, excReturn } = this;
    this.excReturn = 0;
    if (this.isHalted) return false;
    // A fault takes a cycle too, so that time passes in any loop of faults.
    if (words[Word.Stop] === Stop.Abandon) words[Word.Budget]!--;
    else if (excReturn !== 0) exceptions.returnFromException(excReturn);
    if (words[Word.Sleep] !== Sleep.Awake) {
      if (this.idle) return false;
      if (words[Word.Sleep] === Sleep.UntilEvent) words[Word.Event] = 0;
      words[Word.Sleep] = Sleep.Awake;
    }
    if (takesExceptions) while (exceptions.takePending() && words[Word.Sleep] === Sleep.Awake);
    if (this.isMapStale) this.watch.checkMap();
    if (this.arePermissionsStale) this.code.checkPermissions();
    this.isMapStale = this.arePermissionsStale = false;
    words[Word.Stop] = Stop.No;
    return !this.isEnding && words[Word.Sleep] === Sleep.Awake;
  }

  private runOne(): number | undefined {
    const pc = this.words[Word.Pc]!;
    if (this.passing?.pc !== pc) this.passing = undefined;
    if (!this.passing && this.code.breakpoints.has(pc >>> 0)) {
      return void this.haltFor({ reason: 'breakpoint' });
    }
    const opcode = this.code.runOne();
    if (!this.isHalted) this.passing = undefined;
    return opcode;
  }

  private halt(): void {
    this.isHalted = true;
    this.abandon();
  }

  private haltFor(stop: DebugStop): true {
    this.halt();
    this.passing = { reason: stop.reason, pc: this.words[Word.Pc]! };
    this.options.debugStop(stop);
    return true;
  }

  /** A device has thrown. The access faults, since trying it again would most likely throw again. */
  private fail(error: unknown, address: number): void {
    this.failure = { error };
    this.raise('PRECISERR', address >>> 0);
    this.endRun();
  }
}
