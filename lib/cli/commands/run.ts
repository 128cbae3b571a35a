import { formatMemoryMap } from '../../hardware/memory/map/mtree';
import { schedulerOf } from '../../hardware/processor/scheduler';
import { flushDevices } from '../../monitor/control/flush-devices';
import { buildMachine } from '../machine/build-machine';
import { formatHelp } from '../machine/help';
import { openLog } from '../machine/log';
import { loadModules } from '../machine/modules';
import { keepPidFile } from '../machine/pid-file';
import { saveOutput, serve } from '../machine/serve';
import { tracedSystem } from '../machine/trace';
import { formatTree } from '../machine/tree';
import type { QemuOptions } from '../options/qemu-command';
import { isInteractive, readRunConfig } from '../options/run-config';
import { redirectConsole } from '../output/print';
import { printWarning } from '../output/report';
import { printLines } from '../output/text';
import { recordWaveform } from '../waveform/record';

export interface RunOptions extends QemuOptions {
  readonly memoryMap?: boolean;
}

/** `typeqom run`: starts a machine and runs it, or prints it if it has no monitor and no firmware. */
export async function run(modules: readonly string[], options: RunOptions): Promise<void> {
  const config = readRunConfig(options);
  // When a protocol or a serial port has stdout, all other output moves to stderr.
  const output = config.usesStdio ? process.stderr : process.stdout;
  if (config.usesStdio || isInteractive(config)) redirectConsole(output);

  await loadModules(modules);
  const help = formatHelp(config);
  if (help.length > 0) return printLines(help);

  const system = tracedSystem(config.options.trace, openLog(config, output));
  const machine = buildMachine(system, config);
  // The map's last line is empty, as QEMU's is, and is left out.
  if (options.memoryMap) printLines(formatMemoryMap(system).slice(0, -1), output);
  if (isInteractive(config)) return serve(machine, config);
  if (schedulerOf(system).isOn) {
    redirectConsole(output);
    return serve(machine, config);
  }
  if (config.semihosting)
    printWarning(`${config.semihosting.option}: No firmware runs. Add -kernel FILE.`);
  keepPidFile(options.pidfile);
  const finishWaveform = recordWaveform(system, options.vcd);
  saveOutput(system, config);
  if (!options.memoryMap) printLines(formatTree(machine));
  await flushDevices(system);
  finishWaveform();
}
