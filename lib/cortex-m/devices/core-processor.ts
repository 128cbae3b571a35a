import { DirectMemory, reportStop, wakeProcessor } from '../../../index';
import type { AddressSpace, Clock, Processor, QomObject } from '../../../index';
import { DebugPort } from '../debug/debug-port';
import { Engine } from '../engine/engine';
import { Exceptions } from '../exceptions/exceptions';
import type { Nvic } from '../nvic/nvic';
import { Firmware } from '../semihosting/firmware';
import type { BkptOutcome } from '../state/core';
import { isPrivileged } from '../state/words';
import { restoreCore, saveCore, type SavedCore } from './saved-core';

/** What a `CoreProcessor` needs from the device that owns it. */
export interface CoreOptions {
  readonly owner: QomObject;
  readonly name: string;
  readonly clock: Clock;
  readonly space: AddressSpace;
  readonly nvic: Nvic;
  /** How often code is interpreted before it is translated. */
  readonly threshold: number | undefined;
  /** An image has been loaded. */
  onImage(): void;
}

interface Parts {
  readonly engine: Engine<Exceptions>;
  readonly debug: DebugPort;
}

/** Joins the engine, the exception model, the firmware and the debugger into one `Processor`. */
export class CoreProcessor implements Processor {
  readonly clock: Clock;
  readonly firmware: Firmware;
  isOn = false;
  isInReset = false;
  /** These reserve much of the host's address space, so a CPU that stays off never makes them. */
  private made: Parts | undefined = undefined;
  /** Whether a semihosting call waits for the host, or has ended the program. */
  private isWaiting = false;
  private isRunning = false;
  private bootsAfterRun = false;
  private cyclesAtStart = 0;
  private readonly memory: DirectMemory;

  constructor(private readonly options: CoreOptions) {
    const { owner, name, space } = options;
    this.clock = options.clock;
    this.memory = new DirectMemory(owner, space, { onMapChange() {} });
    this.firmware = new Firmware({
      owner,
      name,
      space,
      direct: this.memory,
      start: () => options.onImage(),
      wake: () => this.endWait(),
    });
  }

  get state(): Processor['state'] {
    if (!this.isOn || this.isInReset) return 'off';
    return this.isWaiting || this.parts.engine.idle ? 'asleep' : 'awake';
  }

  get debug(): DebugPort {
    return this.parts.debug;
  }

  get cyclesRun(): number {
    return this.parts.engine.cycles - this.cyclesAtStart;
  }

  /** Whether the board has put a vector table in ROM, where no guest could have written it. */
  get hasVectorsInRom(): boolean {
    const resetVector = this.options.nvic.initVtor + 4;
    if (!this.memory.windowAt(resetVector)?.page.isRom) return false;
    const bytes = this.options.space.peek(resetVector, 4);
    // Erased flash reads as ones, and a real vector has the Thumb bit.
    return (bytes[0]! & 1) === 1 && bytes.some((byte) => byte !== 0xff);
  }

  run(cycles: number): number {
    const { engine, debug } = this.parts;
    this.cyclesAtStart = engine.cycles;
    this.isRunning = true;
    try {
      return debug.run(cycles);
    } finally {
      this.isRunning = false;
      if (this.bootsAfterRun) this.boot();
    }
  }

  endRun(): void {
    if (this.isRunning) this.parts.engine.endRun();
  }

  /** Starts from the vector table. If a device asks for that, it waits for the instruction to end. */
  boot(): void {
    this.isOn = true;
    this.bootsAfterRun = this.isRunning;
    if (this.isRunning) return this.endRun();
    this.parts.engine.exceptions.reset();
    this.endWait();
  }

  save(): SavedCore | undefined {
    return this.isOn ? saveCore(this.parts.engine.words) : undefined;
  }

  /** Takes a snapshot's state, or none if it was off. A waiting semihosting call is made again. */
  restore(saved: SavedCore | undefined): void {
    this.isOn = saved !== undefined;
    if (!saved) return;
    const { engine } = this.parts;
    restoreCore(engine.words, saved);
    engine.exceptions.resume();
    this.endWait();
  }

  private endWait(): void {
    this.isWaiting = false;
    wakeProcessor(this.options.owner);
  }

  private get parts(): Parts {
    return (this.made ??= this.makeParts());
  }

  private makeParts(): Parts {
    const { owner, space, nvic, threshold } = this.options;
    const host = {
      cpu: owner,
      functionAt: (address: number) => this.firmware.functionAt(address),
      isMemory: (address: number) => this.memory.windowAt(address) !== undefined,
    };
    const engine = new Engine({
      owner,
      space,
      threshold,
      features: nvic.core.features,
      makeExceptions: (core) => new Exceptions(core, nvic, host),
      bkpt: (immediate) => this.onBkpt(immediate),
      debugStop: (stop) => this.debug.onStop(stop),
      wake: () => wakeProcessor(owner),
    });
    const debug = new DebugPort(engine, {
      space,
      nvic,
      stop: (stop) => reportStop(owner, stop),
      turnOn: () => this.turnOnForDebugger(),
    });
    engine.exceptions.reset();
    return { engine, debug };
  }

  /** The debugger may have moved the CPU away from a semihosting call, or else it is made again. */
  private turnOnForDebugger(): void {
    this.isOn = true;
    this.endWait();
  }

  private onBkpt(immediate: number): BkptOutcome {
    const { words } = this.parts.engine;
    const result = this.firmware.breakpoint(immediate, words[0]!, words[1]!, isPrivileged(words));
    if (result === undefined) return this.debug.onBkpt();
    this.isWaiting = result === 'wait';
    if (result === 'wait') return 'stop';
    words[0] = result;
    // A call can take the host far longer than its one cycle, so the monitor gets a turn.
    this.endRun();
    return 'done';
  }
}
