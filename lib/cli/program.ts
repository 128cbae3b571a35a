import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import type * as generateCommand from './commands/generate';
import type * as initCommand from './commands/init';
import type * as inspectCommand from './commands/inspect';
import type * as runCommand from './commands/run';
import type * as svdCommand from './commands/svd';
import type * as typesCommand from './commands/types';
import { QemuCommand } from './options/qemu-command';
import { escapeLines } from './output/text';

const requireOwn = createRequire(__filename);

/** The command line. Each command's code is loaded only when it runs. */
export function createCommandLine(): Command {
  const { version, description } = requireOwn(require.resolve('typeqom/package.json')) as Record<
    string,
    string
  >;
  const program = new Command('typeqom')
    .description(String(description))
    .version(String(version))
    .configureOutput({
      outputError: (text, write) => write(escapeLines(text.replace(/^error:/, 'typeqom:'))),
    });

  program
    .command('init')
    .description('write a first project: a peripheral, a board and a spec')
    .argument('<folder>', 'where to write; no file is ever overwritten')
    .action((folder: string) => (requireOwn('./commands/init') as typeof initCommand).init(folder));

  const run = new QemuCommand('run')
    .copyInheritedSettings(program)
    .summary('start a machine, and print its tree or serve its monitors')
    .description(
      'Start a machine and print its composition tree or, with a monitor, run it until it quits. ' +
        'A back end is stdio, unix:PATH, tcp:HOST:PORT, file:PATH, chardev:ID, null or none.',
    )
    .option('--memory-map', 'print the memory map instead of the tree')
    .action((modules: string[], options: runCommand.RunOptions) =>
      (requireOwn('./commands/run') as typeof runCommand).run(modules, options),
    );
  program.addCommand(run);

  const inspect = new QemuCommand('inspect')
    .listOnlyMachineOptions()
    .copyInheritedSettings(program)
    .summary("write a page that shows a machine's objects, wiring, memory and reset")
    .description(
      "Start a machine and write one self-contained page that shows it. It accepts all of run's " +
        'options, but opens no monitor or back end.',
    )
    .requiredOption('--out <file>', 'the page to write, such as board.html')
    .action((modules: string[], options: inspectCommand.InspectOptions) =>
      (requireOwn('./commands/inspect') as typeof inspectCommand).inspect(modules, options),
    );
  program.addCommand(inspect);

  program
    .command('types')
    .summary("list the types, or one type's properties")
    .description(
      "List the types, or one type's properties. The last argument is a type's name " +
        "unless it has a slash or a module's extension.",
    )
    .usage('[options] <module...> [type]')
    .argument('<module...>', 'TypeScript or JavaScript files that define the types')
    .action((words: string[]) =>
      (requireOwn('./commands/types') as typeof typesCommand).types(words),
    );

  program
    .command('generate')
    .description("check the project's types, and write their manifest, typings and reference page")
    .argument('[module...]', 'files to run (default: those of the project that register types)')
    .option('--project <path>', 'a tsconfig file or its folder (default: the nearest)')
    .option('--out <folder>', 'where to write (default: src/generated, or generated without src)')
    .option('--check', 'write nothing, and fail if the output is stale')
    .addOption(new Option('--watch', 'generate again on every change').conflicts('check'))
    .action((modules: string[], options: generateCommand.CommandOptions) =>
      (requireOwn('./commands/generate') as typeof generateCommand).generateCommand(
        modules,
        options,
      ),
    );

  program
    .command('svd')
    .description("write a chip's peripherals and machine from its CMSIS-SVD file")
    .argument('<file>', 'the SVD file')
    .requiredOption('--out <folder>', 'where to write')
    .option(
      '--only <names>',
      'the peripherals to keep, such as UART0,TIMER*',
      (names: string, earlier: string[] = []) => [...earlier, names],
    )
    .option('--check', 'write nothing, and fail if the output is stale')
    .action((file: string, options: svdCommand.CommandOptions) =>
      (requireOwn('./commands/svd') as typeof svdCommand).svdCommand(file, options),
    );

  return program;
}
