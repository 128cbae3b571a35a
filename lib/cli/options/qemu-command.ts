import { Command, type ParseOptionsResult } from 'commander';
import { didYouMean } from '../../base/suggest';

/** The options that say which machine to build. Lists are in the order of the command line. */
export interface MachineOptions {
  readonly machine?: readonly string[];
  readonly device?: readonly string[];
  readonly object?: readonly string[];
  readonly global?: readonly string[];
  readonly trace?: readonly string[];
  readonly chardev?: readonly string[];
  readonly serial?: readonly string[];
  readonly drive?: readonly string[];
  readonly incoming?: string;
  readonly kernel?: string;
  readonly cpu?: string;
  readonly m?: readonly string[];
  readonly smp?: readonly string[];
}

/** The options that say how it runs, and who may talk to it. */
export interface ServeOptions {
  readonly qmp?: readonly string[];
  readonly qmpPretty?: readonly string[];
  readonly monitor?: readonly string[];
  readonly mon?: readonly string[];
  readonly qtest?: readonly string[];
  readonly qtestLog?: string;
  readonly append?: string;
  readonly semihosting?: boolean;
  readonly semihostingConfig?: readonly string[];
  readonly gdb?: readonly string[];
  readonly s?: boolean;
  readonly d?: readonly string[];
  readonly D?: string;
  readonly vcd?: string;
  readonly name?: readonly string[];
  readonly S?: boolean;
  readonly nographic?: boolean;
  readonly nodefaults?: boolean;
  /** False under `-no-reboot`, which Commander reads as a negation. */
  readonly reboot?: boolean;
  /** False under `-no-shutdown`. */
  readonly shutdown?: boolean;
  readonly pidfile?: string;
  readonly accel?: readonly string[];
  readonly icount?: readonly string[];
  readonly runWith?: readonly string[];
  readonly display?: readonly string[];
  readonly vga?: readonly string[];
  readonly audio?: readonly string[];
  readonly nic?: readonly string[];
  readonly net?: readonly string[];
}

export type QemuOptions = MachineOptions & ServeOptions;

const MACHINE_GROUP = 'The machine (one dash works as well as two):';

/** Gathers the uses of a repeatable option. A variadic one would swallow the modules after it. */
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A command that takes modules and QEMU's options, with one dash or two. */
export class QemuCommand extends Command {
  constructor(name: string) {
    super(name);
    this.argument('<module...>', 'TypeScript or JavaScript files that define the types');

    this.optionsGroup(MACHINE_GROUP)
      .option('-M, --machine <name,...>', 'start the type <name>-machine, or none', collect)
      .option('-m <size>', 'set the size of RAM, in MiB or with a suffix', collect)
      .option('--kernel <file>', 'run firmware: an image in ELF, Intel HEX or raw form')
      .option('--cpu <name>', "check that this is the board's CPU")
      .option('--device <type,...>', 'add a device; try help, or <type>,help', collect)
      .option('--object <type,...>', 'add an object; try help, or <type>,help', collect)
      .option('--global <type.property=value>', 'set a default for every such device', collect)
      .option('--serial <back end>', 'connect the next serial port', collect)
      .option('--drive <file=...,if=...>', 'give a raw image to the board or a device', collect)
      .option('--incoming <file:path>', 'start from the file that migrate wrote')
      .option('--chardev <kind,id=...>', 'define a back end: socket, stdio, file or null', collect)
      .option(
        '--trace <event>',
        'print events, such as registers or reset; help lists them',
        collect,
      );

    this.optionsGroup('Running it:')
      .option('--qmp <back end>', 'serve QMP, such as on unix:qmp.sock,server=on,wait=off', collect)
      .option('--qmp-pretty <back end>', 'the same, with indented JSON', collect)
      .option('--monitor <back end>', 'serve the human monitor, such as on stdio', collect)
      .option('--mon <chardev=id,mode=...>', 'serve either on a --chardev', collect)
      .option('--qtest <back end>', 'serve qtest', collect)
      .option('--qtest-log <file>', "log qtest's requests and replies")
      .option('--gdb <back end>', 'serve GDB, such as on tcp::3333', collect)
      .option('-s', 'short for -gdb tcp::1234')
      .option(
        '-d <item,...>',
        'log guest_errors, unimp or int on standard error; try help',
        collect,
      )
      .option('-D <file>', 'write the log and the traces to a file')
      .option('--vcd <file>', 'write lines, clock rates and registers as a waveform')
      .option('--semihosting', 'let firmware print, read input, and exit with a status')
      .option(
        '--semihosting-config <key=value,...>',
        'the same, with arg, chardev, root or userspace',
        collect,
      )
      .option('--append <words>', "set the arguments of --kernel's program")
      .option('--name <name>', 'set what query-name returns', collect)
      .option('-S', 'start paused')
      .option('--nographic', 'put the first serial port and the human monitor on stdio')
      .option('--nodefaults', 'keep --nographic from adding either')
      .option('--no-reboot', 'shut down in place of a reset')
      .option('--no-shutdown', 'at a shutdown, stop the machine and do not exit')
      .option('--pidfile <file>', 'keep the process id in a file while running')
      .option('--accel <name>', 'qtest: time moves only by clock_step and clock_set', collect)
      .option('--icount <sleep=off>', 'never wait for the wall clock', collect)
      .option('--run-with <exit-with-parent=on>', 'quit when the parent process ends', collect);

    this.optionsGroup("Accepted for the sake of QEMU's scripts:")
      .option('--display <none>', 'there is no display', collect)
      .option('--vga <none>', 'the same', collect)
      .option('--audio <none>', 'there is no sound', collect)
      .option('--nic <none>', 'there is no network', collect)
      .option('--net <none>', 'the same', collect)
      .option('--smp <1>', 'there is at most one CPU', collect);

    this.optionsGroup('Options:');
  }

  /** For a command that does not run the machine: the other options are accepted, but not listed. */
  listOnlyMachineOptions(): this {
    for (const option of this.options) option.hideHelp(option.helpGroupHeading !== MACHINE_GROUP);
    return this;
  }

  /** Respells `-name` as `--name` for Commander, which would read it as `-n -a -m -e`. */
  override parseOptions(words: string[]): ParseOptionsResult {
    const spelled = [...words];
    for (let index = 0; index < words.length && words[index] !== '--'; index++) {
      const word = words[index]!;
      const [, dashes, name, value = ''] = /^(--?)([^=]+)(=.*)?$/s.exec(word) ?? [];
      if (dashes === undefined || name === undefined) continue;
      const flag = (name.length > 1 ? '--' : '-') + name;
      const option = this.options.find(({ short, long }) => short === flag || long === flag);
      const isKnown = value ? option?.required : option || flag === '-h' || flag === '--help';
      if (!isKnown) this.refuse(word, dashes, name);
      spelled[index] = (option?.long ?? flag) + value;
      // A value stays as it is, even if it starts with a dash.
      if (option?.required && !value) index++;
    }
    return super.parseOptions(spelled);
  }

  /** Reports an unknown option as the user typed it. Commander would show the respelled form. */
  private refuse(word: string, dashes: string, name: string): never {
    const known = this.options.map((option) => dashes + option.name());
    this.error(`error: unknown option '${word}'.${didYouMean(dashes + name, known)}`);
  }
}
