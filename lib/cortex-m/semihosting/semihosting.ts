// Semihosting lets a program use its host's console, clock and files, as Arm's "Semihosting for
// AArch32 and AArch64" specifies. The program runs `BKPT 0xAB` with an operation in r0 and, in r1,
// an argument or the address of a block of them. The result goes to r0.

import { logGuestError, logUnimplemented, reportStop, timeOf } from '../../../index';
import type { QomObject, SemihostingFiles, SemihostingHost } from '../../../index';
import type { Span } from '../images/image';
import { errnoOf, fail } from './errno';
import type { GuestMemory } from './guest-memory';
import { FEATURES_FILE, isConsole, OpenFiles, STDERR, STDIN, STDOUT } from './open-files';

const SYS_OPEN = 0x01;
const SYS_CLOSE = 0x02;
const SYS_WRITEC = 0x03;
const SYS_WRITE0 = 0x04;
const SYS_WRITE = 0x05;
const SYS_READ = 0x06;
const SYS_READC = 0x07;
const SYS_ISERROR = 0x08;
const SYS_ISTTY = 0x09;
const SYS_SEEK = 0x0a;
const SYS_FLEN = 0x0c;
const SYS_TMPNAM = 0x0d;
const SYS_REMOVE = 0x0e;
const SYS_RENAME = 0x0f;
const SYS_CLOCK = 0x10;
const SYS_TIME = 0x11;
const SYS_SYSTEM = 0x12;
const SYS_ERRNO = 0x13;
const SYS_GET_CMDLINE = 0x15;
const SYS_HEAPINFO = 0x16;
const SYS_EXIT = 0x18;
const SYS_EXIT_EXTENDED = 0x20;
const SYS_ELAPSED = 0x30;
const SYS_TICKFREQ = 0x31;

/** The reason that a program gives for a normal exit. */
const APPLICATION_EXIT = 0x2_0026;
/** Each mode has two numbers, for text and for binary, which mean the same here. */
const MODES = ['r', 'r+', 'w', 'w+', 'a', 'a+'] as const;
/** The most that one call moves. The program is told how much is left, and calls again. */
const MAX_TRANSFER_BYTES = 2 ** 20;
const MAX_PATH_BYTES = 4096;
const NS_PER_SECOND = 1_000_000_000n;

/** What the calls need of the CPU. */
export interface SemihostedCpu {
  readonly owner: QomObject;
  readonly memory: GuestMemory;
  usedMemory(): readonly Span[];
}

/** The new r0, or `'wait'` if the CPU should sleep and then make the same call again. */
export type SemihostingResult = number | 'wait';

/** Serves one CPU's calls. QEMU: `do_common_semihosting`. */
export class Semihosting {
  private errno = 0;
  private readonly files = new OpenFiles();

  constructor(
    private readonly cpu: SemihostedCpu,
    readonly host: SemihostingHost,
  ) {}

  reset(): void {
    this.errno = 0;
    this.files.closeAll();
  }

  call(operation: number, argument: number): SemihostingResult {
    return this.orElse(-1, () => this.perform(operation, argument));
  }

  /** Runs `action`. If that fails as a system call does, it sets `errno` and returns `failure`. */
  private orElse(failure: number, action: () => SemihostingResult): SemihostingResult {
    try {
      return action();
    } catch (error) {
      const errno = errnoOf(error);
      if (errno === undefined) throw error;
      this.errno = errno;
      return failure;
    }
  }

  private perform(operation: number, block: number): SemihostingResult {
    const { cpu, files, host } = this;
    const { memory } = cpu;
    const arg = (index: number): number => memory.word(block, index);
    const path = (address: number, length: number): string => readPath(memory, address, length);
    switch (operation) {
      case SYS_OPEN:
        return this.open(path(arg(0), arg(2)), arg(1));
      case SYS_CLOSE:
        if (!isConsole(arg(0))) files.close(arg(0));
        return 0;
      case SYS_WRITEC:
        return host.write('console', memory.read(block, 1)) ? 0 : 'wait';
      case SYS_WRITE0:
        return host.write('console', memory.readText(block, MAX_TRANSFER_BYTES)) ? 0 : 'wait';
      case SYS_WRITE:
        return this.orElse(arg(2), () => this.write(arg(0), arg(1), arg(2)));
      case SYS_READ:
        return this.orElse(arg(2), () => this.read(arg(0), arg(1), arg(2)));
      case SYS_READC: {
        const input = host.read(1);
        return input ? (input[0] ?? -1) : 'wait';
      }
      case SYS_ISERROR:
        return arg(0) >>> 31;
      case SYS_ISTTY:
        return isConsole(arg(0)) ? 1 : (files.get(arg(0)), 0);
      case SYS_SEEK:
        if (isConsole(arg(0))) fail('ESPIPE');
        files.get(arg(0)).position = arg(1) >>> 31 ? fail('EINVAL') : arg(1);
        return 0;
      case SYS_FLEN: {
        const size = isConsole(arg(0)) ? 0 : files.get(arg(0)).file.size;
        return size < 2 ** 31 ? size : fail('EFBIG');
      }
      case SYS_TMPNAM:
        writeText(memory, arg(0), arg(2), `typeqom-${arg(1) & 0xff}.tmp`);
        return 0;
      case SYS_REMOVE:
        this.hostFiles().remove(path(arg(0), arg(1)));
        return 0;
      case SYS_RENAME:
        this.hostFiles().rename(path(arg(0), arg(1)), path(arg(2), arg(3)));
        return 0;
      case SYS_CLOCK:
        return Number(BigInt.asIntN(32, (timeOf(cpu.owner) * 100n) / NS_PER_SECOND));
      case SYS_TIME:
        return host.epoch + Number(timeOf(cpu.owner) / NS_PER_SECOND);
      case SYS_ELAPSED: {
        const now = timeOf(cpu.owner);
        memory.writeWords(block, Number(BigInt.asUintN(32, now)), Number(now >> 32n));
        return 0;
      }
      case SYS_TICKFREQ:
        return Number(NS_PER_SECOND);
      case SYS_SYSTEM:
        logGuestError(cpu.owner, 'The program asked to run a host command, which is never done.');
        return fail('EPERM');
      case SYS_ERRNO:
        return this.errno;
      case SYS_GET_CMDLINE:
        memory.writeWords(block + 4, writeText(memory, arg(0), arg(1), host.commandLine));
        return 0;
      case SYS_HEAPINFO: {
        const { address, size } = memory.largestGap(cpu.usedMemory());
        // The heap grows up from the start, and the stack down from the end.
        memory.writeWords(arg(0), address, address + size, address + size, address);
        return 0;
      }
      case SYS_EXIT:
        return this.exit(block, 0);
      case SYS_EXIT_EXTENDED:
        return this.exit(arg(0), arg(1) | 0);
      default:
        logUnimplemented(cpu.owner, `Semihosting has no operation 0x${operation.toString(16)}.`);
        return fail('ENOSYS');
    }
  }

  private hostFiles(): SemihostingFiles {
    return this.host.files ?? fail('EACCES');
  }

  private open(path: string, modeNumber: number): number {
    const mode = MODES[modeNumber >>> 1] ?? fail('EINVAL');
    if (path === ':tt') return [STDIN, STDOUT, STDERR][modeNumber >>> 2]!;
    if (path === ':semihosting-features') {
      return this.files.add(() => (mode === 'r' ? FEATURES_FILE : fail('EACCES')), false);
    }
    // Writes are not forced to the end, because picolibc asks for `a+` when it means `r+`. To append,
    // both it and newlib seek first.
    return this.files.add(() => this.hostFiles().open(path, mode), mode === 'a');
  }

  /** Returns how many bytes it did not write. */
  private write(handle: number, address: number, length: number): SemihostingResult {
    const bytes = this.cpu.memory.read(address, Math.min(length, MAX_TRANSFER_BYTES));
    if (handle !== STDOUT && handle !== STDERR) this.files.write(handle, bytes);
    else if (!this.host.write(handle === STDOUT ? 'stdout' : 'stderr', bytes)) return 'wait';
    return length - bytes.length;
  }

  /** Returns how many bytes it did not read, which at the end of a file is all. */
  private read(handle: number, address: number, length: number): SemihostingResult {
    const { memory } = this.cpu;
    const size = Math.min(length, MAX_TRANSFER_BYTES);
    if (size === 0) return 0;
    memory.checkWritable(address, size);
    const bytes = handle === STDIN ? this.host.read(size) : this.files.read(handle, size);
    if (!bytes) return 'wait';
    memory.write(address, bytes);
    return length - bytes.length;
  }

  /** The CPU stays at the call, so nothing after the exit ever runs. */
  private exit(reason: number, status: number): SemihostingResult {
    this.files.closeAll();
    reportStop(this.cpu.owner, {
      reason: 'exit',
      status: reason === APPLICATION_EXIT ? status : 1,
    });
    return 'wait';
  }
}

function readPath(memory: GuestMemory, address: number, length: number): string {
  if (length > MAX_PATH_BYTES) fail('ENAMETOOLONG');
  const bytes = memory.read(address, length);
  return bytes.includes(0) ? fail('EINVAL') : new TextDecoder().decode(bytes);
}

/** Writes text and a zero into a buffer of `size` bytes, and returns the text's length. */
function writeText(memory: GuestMemory, address: number, size: number, text: string): number {
  const bytes = new TextEncoder().encode(`${text}\0`);
  if (bytes.length > size) fail('E2BIG');
  memory.write(address, bytes);
  return bytes.length - 1;
}
