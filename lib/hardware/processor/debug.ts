/** One of a processor's registers. */
export interface ProcessorRegister {
  readonly name: string;
  readonly bits: number;
}

/** A processor as a debugger sees it. Addresses are the guest's. */
export interface ProcessorDebug {
  /** The address of the instruction that is running, or that will run next. */
  readonly programCounter: number;
  readonly registers: readonly ProcessorRegister[];
  readRegister(name: string): bigint;
  writeRegister(name: string, value: bigint): void;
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
}
