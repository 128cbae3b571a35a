/** One of a processor's registers, as a target description of GDB's lists it. */
export interface ProcessorRegister {
  readonly name: string;
  /** A multiple of 8. */
  readonly bits: number;
  /** Its number in GDB's remote protocol. */
  readonly number: number;
  /** The set that GDB knows it from, such as `org.gnu.gdb.arm.m-profile`. */
  readonly feature: string;
  /** One of GDB's types, such as `code_ptr`. The default is an integer. */
  readonly type?: string;
}

/** A processor as a debugger sees it. Addresses are the guest's. */
export interface ProcessorDebug {
  /** GDB's name for the architecture, such as `arm`. */
  readonly architecture: string;
  /** The address of the instruction that is running, or that will run next. */
  readonly programCounter: number;
  /** In the order of their numbers. The program counter is named `pc`. */
  readonly registers: readonly ProcessorRegister[];
  readRegister(name: string): bigint;
  writeRegister(name: string, value: bigint): void;
  /** The lines of the monitor's `info registers`. QEMU: `cpu_dump_state`. */
  formatRegisters(): string[];
  /** Reads without side effects. It gives `undefined` if nothing is there. */
  readMemory(address: number, length: number): Uint8Array | undefined;
  /** Writes RAM, ROM or a device, and returns whether it could. */
  writeMemory(address: number, bytes: Uint8Array): boolean;
  /** Sets a breakpoint or a watchpoint, and returns a function that removes it. */
  addBreakpoint(
    kind: 'execute' | 'read' | 'write' | 'access',
    address: number,
    length: number,
  ): () => void;
  /** While this is true, the processor stops after each instruction. */
  isStepping: boolean;
  /** Whether a debugger is connected, and so should hear of a breakpoint instruction. */
  isAttached: boolean;
}
