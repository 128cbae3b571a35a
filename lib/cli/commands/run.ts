import { Console } from 'node:console';
import { formatMemoryMap } from '../../hardware/memory/map/mtree';
import { formatHelp } from '../machine/help';
import { buildMachine } from '../machine/build-machine';
import { loadModules } from '../machine/modules';
import { isInteractive, planOf } from '../options/run-config';
import type { QemuOptions } from '../options/qemu-command';
import { saveOutput, serve } from '../machine/serve';
import { printLines } from '../output/text';
import { tracedSystem } from '../machine/trace';
import { formatTree } from '../machine/tree';

export interface RunOptions extends QemuOptions {
  readonly memoryMap?: boolean;
}

/** `typeqom run` */
export async function run(modules: readonly string[], options: RunOptions): Promise<void> {
  const plan = planOf(options);
  // A stray line would derail whoever reads the protocol.
  const output = plan.usesStdio ? process.stderr : process.stdout;
  if (plan.usesStdio) Object.assign(console, new Console(output));

  await loadModules(modules);
  const help = formatHelp(plan);
  if (help.length > 0) return printLines(help);

  const system = tracedSystem(options.trace, output);
  const machine = buildMachine(system, plan);
  // The map ends in an empty line, as QEMU's does.
  if (options.memoryMap) printLines(formatMemoryMap(system).slice(0, -1), output);
  if (isInteractive(plan)) return serve(machine, plan);
  saveOutput(system, plan);
  if (!options.memoryMap) printLines(formatTree(machine));
}
