// What a debugger can do to a Cortex-M. The device that owns the CPU offers a `DebugPort` as its
// processor's `debug`, runs the engine through `run`, and passes on the engine's stops and BKPTs.

import { BusMaster, QomError } from '../../../index';
import type { AddressSpace, ProcessorDebug, ProcessorStop } from '../../../index';
import { ADDRESS_LIMIT, hex } from '../images/image';
import { firstOutside } from '../images/loaded-images';
import type { Nvic } from '../nvic/nvic';
import type { BkptOutcome, DebugStop, Runner, Watchpoint } from '../state/core';
import { Sleep, Word } from '../state/words';
import { formatRegisters } from './register-dump';
import { debugRegisters, type DebugRegister } from './registers';

/** What a `DebugPort` needs from the device that owns the CPU. */
export interface DebugOwner {
  /** Memory as the CPU sees it. */
  readonly space: AddressSpace;
  readonly nvic: Nvic;
  /** Calls `reportStop`. */
  stop(stop: ProcessorStop): void;
  /** Turns the CPU on, since the debugger may have loaded its program, and calls `wakeProcessor`. */
  turnOn(): void;
}

type Breakpoint = Watchpoint | (Omit<Watchpoint, 'kind'> & { readonly kind: 'execute' });

/** The debugger's side of a Cortex-M. */
export class DebugPort implements ProcessorDebug {
  readonly architecture: string = 'arm';
  readonly registers: readonly DebugRegister[];
  isAttached: boolean = false;
  private stepping = false;
  /** Whether the instruction that is running is a BKPT that the debugger has seen already. */
  private skipsBkpt = false;
  /** The address of the BKPT that ended the last run, if one did. */
  private stoppedAtBkpt: number | undefined = undefined;
  private readonly breakpoints = new Set<Breakpoint>();

  constructor(
    private readonly runner: Runner,
    private readonly owner: DebugOwner,
  ) {
    this.registers = debugRegisters(runner.words, owner.nvic);
  }

  get programCounter(): number {
    return this.runner.words[Word.Pc]! >>> 0;
  }

  get isStepping(): boolean {
    return this.stepping;
  }

  set isStepping(isStepping: boolean) {
    this.stepping = isStepping;
    if (isStepping) this.wake();
  }

  readRegister(name: string): bigint {
    return this.find(name).read();
  }

  writeRegister(name: string, value: bigint): void {
    this.find(name).write(value);
    // Privilege and the masks may have changed.
    this.runner.forgetPermissions();
    this.runner.checkExceptions();
    if (name === 'pc') this.wake();
  }

  formatRegisters(): string[] {
    return formatRegisters(this.runner.words, this.runner.features);
  }

  readMemory(address: number, length: number): Uint8Array | undefined {
    const { space } = this.owner;
    const isMapped = firstOutside(space.map(), { address, size: length }) === undefined;
    return isMapped ? space.peek(address, length) : undefined;
  }

  writeMemory(address: number, bytes: Uint8Array): boolean {
    const { space } = this.owner;
    const [map, span] = [space.map(), { address, size: bytes.length }];
    if (firstOutside(map, span) !== undefined) return false;
    const memory = map.filter(({ region }) => region.kind === 'ram' || region.kind === 'rom');
    if (firstOutside(memory, span) !== undefined) {
      return new BusMaster(space).write(address, bytes) === 'ok';
    }
    space.load(address, bytes);
    this.owner.turnOn();
    return true;
  }

  addBreakpoint(kind: Breakpoint['kind'], address: number, length: number): () => void {
    if (!(address >= 0 && length > 0 && address + length <= ADDRESS_LIMIT)) {
      throw new QomError(
        'out-of-range',
        `Cannot stop at ${length} bytes from ${hex(address)}. Give one byte or more, below 4 GiB.`,
      );
    }
    const breakpoint = { kind, address, length };
    this.breakpoints.add(breakpoint);
    this.update(kind);
    return () => {
      if (this.breakpoints.delete(breakpoint)) this.update(kind);
    };
  }

  /** Runs the engine for this many cycles or, while stepping, for one instruction. */
  run(cycles: number): number {
    const { runner } = this;
    this.skipsBkpt = this.stoppedAtBkpt === this.programCounter;
    this.stoppedAtBkpt = undefined;
    if (!this.stepping && !this.skipsBkpt) return runner.run(cycles);
    const before = runner.cycles;
    runner.step();
    const taken = runner.cycles - before;
    // An instruction takes no cycle if it meets a watchpoint, waits for input or ends the program.
    const isDone = taken > 0 && runner.words[Word.Sleep] !== Sleep.LockedUp;
    if (this.stepping && isDone) this.owner.stop({ reason: 'step' });
    return taken;
  }

  /** For the engine's `debugStop`. */
  onStop(stop: DebugStop): void {
    if (stop.reason === 'breakpoint') return this.owner.stop(stop);
    this.owner.stop({ reason: 'watchpoint', access: stop.watchpoint.kind, address: stop.address });
  }

  /** For a BKPT that semihosting has not taken. As on a chip, it faults if there is no debugger. */
  onBkpt(): BkptOutcome {
    if (this.skipsBkpt || this.stepping) return 'done';
    if (!this.isAttached) return 'fault';
    this.owner.stop({ reason: 'breakpoint' });
    this.stoppedAtBkpt = this.programCounter;
    return 'stop';
  }

  /** As on a chip, a debugger that steps or moves the CPU ends its sleep or its lock-up. */
  private wake(): void {
    this.runner.words[Word.Sleep] = Sleep.Awake;
    this.owner.turnOn();
  }

  private update(changed: Breakpoint['kind']): void {
    const all = [...this.breakpoints];
    if (changed !== 'execute') {
      this.runner.setWatchpoints(all.filter((it): it is Watchpoint => it.kind !== 'execute'));
    } else {
      const executed = all.filter(({ kind }) => kind === 'execute');
      this.runner.setBreakpoints(executed.map(({ address }) => (address & ~1) >>> 0));
    }
  }

  private find(name: string): DebugRegister {
    const register = this.registers.find((each) => each.name === name);
    if (register) return register;
    const names = this.registers.map((each) => each.name).join(', ');
    throw new QomError('invalid-argument', `The CPU has no register '${name}'. It has ${names}.`);
  }
}
