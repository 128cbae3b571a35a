/** How the command and specs give a processor its program. */
export interface ProcessorFirmware {
  /** The name that `-cpu` must match, such as `cortex-m3`. */
  readonly cpuName: string;
  /**
   * Loads an image, now and at each reset of the machine, and turns the processor on. It returns
   * the address at which the image says that it starts. QEMU: `armv7m_load_kernel`.
   */
  loadImage(bytes: Uint8Array, options?: LoadImageOptions): number;
  /** The function of the loaded images that holds an address, if they have symbols. */
  functionAt(address: number): string | undefined;
  /** The address of a function or a variable of the loaded images. */
  addressOf(symbol: string): number | undefined;
  /**
   * Lets the program call on a host. It returns a function to call when a `read` or a `write` that
   * had to wait may be tried again. QEMU: `qemu_semihosting_enable`.
   */
  enableSemihosting(host: SemihostingHost): () => void;
}

/** The options of `loadImage`. */
export interface LoadImageOptions {
  /** What messages call the image. */
  readonly name?: string;
  /** Where a raw image goes. ELF and Intel HEX have addresses of their own. */
  readonly address?: number;
  /** Take it as raw, whatever it looks like. */
  readonly raw?: boolean;
}

/** All that a program can reach by semihosting. */
export interface SemihostingHost {
  readonly commandLine: string;
  /** The date at virtual time zero, in seconds since 1970. */
  readonly epoch: number;
  /** Whether unprivileged code may call too. */
  readonly userspace: boolean;
  /** Takes output. False means that it took none, and makes the program wait. */
  write(stream: 'console' | 'stdout' | 'stderr', bytes: Uint8Array): boolean;
  /** Gives up to `length` bytes of input, or none at its end. `undefined` makes the program wait. */
  read(length: number): Uint8Array | undefined;
  /** Without this, the program can open no file. */
  readonly files?: SemihostingFiles;
}

/** A program's files. A method fails by throwing an error with a `code`, such as `ENOENT`. */
export interface SemihostingFiles {
  /** The mode is that of C's `fopen`, but each write goes where it says, even with `a`. */
  open(path: string, mode: 'r' | 'r+' | 'w' | 'w+' | 'a' | 'a+'): SemihostingFile;
  remove(path: string): void;
  rename(from: string, to: string): void;
}

/** A file that a program has open. */
export interface SemihostingFile {
  readonly size: number;
  read(position: number, length: number): Uint8Array;
  write(position: number, bytes: Uint8Array): void;
  close(): void;
}
