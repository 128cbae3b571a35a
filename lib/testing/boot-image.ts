import { checkOptions, checkOptionTypes, show } from '../base/arguments';
import { QomError } from '../base/error';
import { checkedBigInt } from '../hardware/common/integers';
import type { Machine } from '../hardware/machine/machine';
import { startMachine, type StartMachineOptions } from '../hardware/machine/start-machine';
import { processorsOf } from '../hardware/processor/add-processor';
import type { SemihostingFiles } from '../hardware/processor/firmware';
import { addChardev } from '../hardware/serial/chardev';
import { advanceTime, timelineOf } from '../hardware/time/timeline';
import type { Props } from '../object/create/props';
import { System } from '../object/system/system';
import { onTrace } from '../object/system/trace';
import { createConsole } from './firmware-console';

/** The options of `bootImage`. */
export interface BootImageOptions<T extends Machine = Machine> extends StartMachineOptions<T> {
  /** The machine's properties. */
  readonly props?: Props<T>;
  /** What semihosting gives as the command line. */
  readonly commandLine?: string;
  /** Where a raw image goes. The default is 0. */
  readonly address?: number;
  /** The files that the program may open. The default is none. */
  readonly files?: SemihostingFiles;
}

/** How long to wait, in virtual nanoseconds. The default is one second. */
interface Patience {
  readonly within?: number | bigint;
}

/** A machine that runs firmware, but only inside these methods and `advanceTime`. */
export interface BootedImage<T extends Machine = Machine> {
  readonly machine: T;
  /** All that the firmware has printed, on the first serial port or by semihosting. */
  readonly output: string;
  /** Runs until `text` is printed, and returns the output from the previous match to its end. */
  runUntil(text: string, options?: Patience): string;
  /** Runs until a whole line matches, and returns the match. */
  runUntil(pattern: RegExp, options?: Patience): RegExpExecArray;
  /** Runs until the firmware exits, and returns its status. */
  runToExit(options?: Patience): number;
  /** Runs for this many virtual nanoseconds, or until the firmware exits. */
  runFor(nanoseconds: number | bigint): void;
  /** Types on the first serial port. What no device takes is there for semihosting to read. */
  send(data: string | Uint8Array): void;
  /** Makes semihosting report the end of the input, once all has been read. */
  endInput(): void;
  /** The address of a function or a variable of an ELF image. */
  addressOf(symbol: string): number;
}

const ONE_SECOND = 1_000_000_000n;
/** An error quotes this much of the output's end. */
const QUOTED_CHARACTERS = 500;

/**
 * Starts a machine with an image in ELF, Intel HEX or raw form, with semihosting on and a back end
 * `serial0`. A wait throws if it times out, if the CPU locks up, or if the firmware exits first.
 *
 * ```ts
 * const firmware = bootImage(Board, readFileSync('app.elf'));
 * firmware.runUntil('ready\n');
 * expect(firmware.machine.led.isOn).toBe(true);
 * ```
 */
export function bootImage<T extends Machine>(
  type: new () => T,
  image: Uint8Array,
  options: NoInfer<BootImageOptions<T>> = {},
): BootedImage<T> {
  const keys = ['props', 'commandLine', 'address', 'files', 'system', 'setup'];
  checkOptions(options, keys, 'bootImage');
  checkOptionTypes(options, 'string', ['commandLine'], 'bootImage');
  const { props, commandLine = '', address, files, system = new System(), setup } = options;
  const terminal = addChardev(system, 'serial0', createConsole(system));
  const machine = startMachine(type, props, { system, setup });
  const [{ firmware, debug } = {}] = processorsOf(system);
  if (!firmware) {
    throw new QomError(
      'invalid-argument',
      `${type.name} has no CPU that runs firmware. Give it an Armv7m from 'typeqom/cortex-m'.`,
    );
  }
  firmware.loadImage(image, { address });
  const retry = firmware.enableSemihosting({
    commandLine,
    files,
    epoch: 0,
    userspace: false,
    read: (length) => terminal.read(length),
    write: (_stream, bytes) => terminal.print(bytes),
  });

  let status: number | undefined;
  let lockup: string | undefined;
  onTrace(system, 'machine-reset', () => (status = lockup = undefined));
  onTrace(system, 'processor-stop', (stop) => {
    if (stop.reason === 'exit') status = stop.status;
    if (stop.reason === 'lockup') lockup = stop.message;
  });

  const failure = (problem: string): QomError => {
    const tail = terminal.text.slice(-QUOTED_CHARACTERS);
    return new QomError(
      'failed-check',
      `${problem} ${tail ? `The output ends:\n${tail}` : 'Nothing was printed.'}`,
    );
  };
  const runFor = (nanoseconds: number | bigint): void => {
    if (status === undefined && lockup === undefined) advanceTime(system, nanoseconds);
    if (lockup !== undefined) throw failure(lockup);
  };
  const patienceOf = (options: Patience, caller: string): bigint => {
    checkOptions(options, ['within'], caller);
    return checkedBigInt(options.within ?? ONE_SECOND, 'The nanoseconds to wait', 0);
  };
  const missed = (goal: string, within: bigint): QomError => {
    if (status !== undefined)
      return failure(`The firmware exited with ${status}, and did not ${goal}.`);
    const pc = debug?.programCounter;
    const name = pc === undefined ? undefined : firmware.functionAt(pc);
    const place =
      pc === undefined ? '' : ` The CPU is at 0x${pc.toString(16)}${name ? `, in ${name}` : ''}.`;
    return failure(
      `The firmware did not ${goal} within ${within} ns.${place} To wait longer, give a larger { within }.`,
    );
  };

  function runUntil(text: string, options?: Patience): string;
  function runUntil(pattern: RegExp, options?: Patience): RegExpExecArray;
  function runUntil(goal: string | RegExp, options: Patience = {}): string | RegExpExecArray {
    const within = patienceOf(options, 'runUntil');
    const wait = (): void => runFor(within);
    const found = terminal.waitFor(goal, wait, () => timelineOf(system).endAdvance());
    if (found !== undefined) return found;
    throw missed(`print ${typeof goal === 'string' ? show(goal) : `a line like ${goal}`}`, within);
  }

  return {
    machine,
    get output(): string {
      return terminal.text;
    },
    runUntil,
    runFor,
    runToExit(options = {}): number {
      const within = patienceOf(options, 'runToExit');
      runFor(within);
      if (status === undefined) throw missed('exit', within);
      return status;
    },
    send(data): void {
      terminal.send(data);
      retry();
    },
    endInput(): void {
      terminal.hasInputEnded = true;
      retry();
    },
    addressOf(symbol): number {
      const found = firmware.addressOf(symbol);
      if (found !== undefined) return found;
      throw new QomError(
        'invalid-argument',
        `The image has no symbol ${show(symbol)}. Give an ELF file that is not stripped, and ` +
          'check that the compiler kept the symbol.',
      );
    },
  };
}
