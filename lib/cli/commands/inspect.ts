import { basename, dirname, resolve } from 'node:path';
import { writeOutput } from '../../codegen/output/write-output';
import { inspectMachine } from '../../inspector/describe/inspect-machine';
import { renderPage } from '../../inspector/render-page';
import { formatLocation } from '../../loader/source/location';
import { flushDevices } from '../../monitor/control/flush-devices';
import { buildMachine } from '../machine/build-machine';
import { formatHelp } from '../machine/help';
import { loadModules } from '../machine/modules';
import { tracedSystem } from '../machine/trace';
import type { QemuOptions } from '../options/qemu-command';
import { readRunConfig } from '../options/run-config';
import { usageError } from '../options/values';
import { printLines } from '../output/text';

export interface InspectOptions extends QemuOptions {
  readonly out: string;
}

/** `typeqom inspect`: starts a machine, and writes a page that shows it. */
export async function inspect(modules: readonly string[], options: InspectOptions): Promise<void> {
  if (/(^|[/\\])\.{0,2}$/.test(options.out)) {
    throw usageError("--out needs a file's name, such as board.html.");
  }
  // The path is resolved first, because a module may change the working folder.
  const file = resolve(options.out);
  const config = readRunConfig(options);
  await loadModules(modules);
  const help = formatHelp(config);
  if (help.length > 0) return printLines(help);

  const system = tracedSystem(config.options.trace, process.stdout);
  const inspection = inspectMachine(system, () => buildMachine(system, config));
  writeOutput(dirname(file), new Map([[basename(file), renderPage(inspection)]]));
  printLines([`Wrote ${formatLocation(file)}, with ${inspection.objects.length} objects.`]);
  await flushDevices(system);
}
