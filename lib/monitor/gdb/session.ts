// One debugger's hold on the machine. GDB is in "all-stop" mode: it either has the machine stopped
// and asks questions, or has resumed it and waits for the one packet that says why it stopped.

import { messageOf } from '../../base/error';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import type { ProcessorDebug } from '../../hardware/processor/debug';
import type { ProcessorStop } from '../../hardware/processor/processor';
import { onTrace } from '../../object/system/trace';
import { hasQuit, type Emulator } from '../control/emulator';
import { monitorState } from '../control/run-state';
import { ENOSPC, MAX_PACKET, PacketError, hexByte, toHex } from './packets';
import { GdbRegisters } from './registers';

export type BreakpointKind = Parameters<ProcessorDebug['addBreakpoint']>[0];

/** GDB's own numbers for signals, which are the same on every host. */
const Signal = { Interrupt: 2, Trap: 5, SegmentationFault: 11 } as const;
const WATCH_WORDS = { write: 'watch', read: 'rwatch', access: 'awatch' } as const;
const MAX_BREAKPOINTS = 4096;

/** Stops the machine, and keeps what the debugger has set until `end`. */
export class GdbSession {
  readonly registers: GdbRegisters;
  /** Whether packets are acknowledged with `+`. GDB turns that off on a reliable stream. */
  acknowledges = true;
  /** Whether the client names threads with their process, as in `p01.01`. */
  isMultiprocess = false;
  private isWaiting = false;
  /** Why the processor stopped. It is undefined if something else stopped the machine. */
  private cause: ProcessorStop | undefined = { reason: 'breakpoint' };
  private readonly breakpoints = new Map<string, () => void>();
  private readonly unsubscribes: (() => void)[];

  constructor(
    readonly emulator: Emulator,
    readonly target: ProcessorDebug,
    /** Sends a packet that is not the reply to a request. */
    private readonly send: (text: string) => void,
  ) {
    const { system } = emulator;
    this.registers = new GdbRegisters(target, addressSpaceOf(system).byteOrder === 'little');
    emulator.stop();
    target.isAttached = true;
    // The report waits for a microtask, since `savevm` stops the machine only for a moment.
    const reportSoon = (): void => queueMicrotask(() => this.report());
    this.unsubscribes = [
      emulator.onEvent(({ event }) => (event === 'STOP' || event === 'SHUTDOWN') && reportSoon()),
      onTrace(system, 'processor-stop', (stop) => {
        this.cause = stop;
        emulator.stop();
        if (stop.reason !== 'exit' && stop.reason !== 'lockup')
          monitorState(system).state = 'debug';
      }),
    ];
  }

  get threadId(): string {
    return this.isMultiprocess ? 'p01.01' : '01';
  }

  /** The packet that says why the machine is stopped. */
  get stopReply(): string {
    const { cause } = this;
    if (cause?.reason === 'exit' || hasQuit(this.emulator)) {
      const status = cause?.reason === 'exit' ? cause.status : 0;
      return `W${hexByte(status)}${this.isMultiprocess ? ';process:1' : ''}`;
    }
    const signal = cause?.reason === 'lockup' ? Signal.SegmentationFault : Signal.Trap;
    const reply = `T${hexByte(cause ? signal : Signal.Interrupt)}thread:${this.threadId};`;
    if (cause?.reason !== 'watchpoint') return reply;
    return `${reply}${WATCH_WORDS[cause.access]}:${cause.address.toString(16)};`;
  }

  /** Runs the machine, or one instruction. The reply is sent when it stops. */
  resume(isStep: boolean): void {
    this.cause = undefined;
    this.isWaiting = true;
    this.target.isStepping = isStep;
    try {
      this.emulator.resume();
    } catch (error) {
      this.print(`${messageOf(error)}\n`);
      this.report();
    }
  }

  /** Shows text on GDB's console. That is allowed only while GDB waits for a reply. */
  print(text: string): void {
    const digits = toHex(text);
    for (let at = 0; at < digits.length; at += MAX_PACKET / 2) {
      this.send(`O${digits.slice(at, at + MAX_PACKET / 2)}`);
    }
  }

  /** Setting a breakpoint twice is the same as setting it once, since a packet may be repeated. */
  addBreakpoint(kind: BreakpointKind, address: number, length: number, key: string): void {
    if (this.breakpoints.has(key)) return;
    if (this.breakpoints.size === MAX_BREAKPOINTS) throw new PacketError(ENOSPC);
    this.breakpoints.set(key, this.target.addBreakpoint(kind, address, length));
  }

  removeBreakpoint(key: string): void {
    this.breakpoints.get(key)?.();
    this.breakpoints.delete(key);
  }

  /** Takes back all that could stop the machine, and leaves it running or stopped as it is. */
  release(): void {
    for (const key of this.breakpoints.keys()) this.removeBreakpoint(key);
    this.isWaiting = this.target.isStepping = this.target.isAttached = false;
  }

  end(): void {
    this.release();
    for (const unsubscribe of this.unsubscribes) unsubscribe();
  }

  private report(): void {
    if (!this.isWaiting || this.emulator.status === 'running') return;
    this.isWaiting = this.target.isStepping = false;
    if (this.cause?.reason === 'lockup') this.print(`${this.cause.message}\n`);
    this.send(this.stopReply);
  }
}
