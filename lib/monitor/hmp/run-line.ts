import { checkText } from '../../base/arguments';
import { messageOf } from '../../base/error';
import { escapeText } from '../../base/escape';
import type { Emulator } from '../control/emulator';
import { HmpArguments, HmpSyntaxError, HmpValueError } from './arguments';
import { findCommand, formatUnknown } from './commands';

/**
 * Runs one line of QEMU's human monitor and returns its output, errors included, in CRLF lines.
 * QEMU: `qmp_human_monitor_command`.
 *
 * ```ts
 * runHmp(emulator, 'qom-get /machine type');
 * ```
 */
export function runHmp(emulator: Emulator, line: string): string {
  checkText(line, 'runHmp');
  return outputOf(emulator, new HmpArguments(line))
    .map((each) => `${escapeText(each)}\r\n`)
    .join('');
}

function outputOf(emulator: Emulator, line: HmpArguments): readonly string[] {
  if (line.isEmpty) return [];
  // A slash ends the name, as in `x/4x`.
  let name = line.match(/^[^\s/]+/) ?? line.bareWord();
  if (name === 'info' && !line.isEmpty) name += ` ${line.bareWord()}`;
  const command = findCommand(name);
  if (!command) return formatUnknown(name);
  try {
    emulator.syncTime();
    const act = command.read(line, emulator);
    line.end();
    return act(emulator) ?? [];
  } catch (error) {
    if (!(error instanceof HmpSyntaxError)) return `Error: ${messageOf(error)}`.split('\n');
    const prefix = error instanceof HmpValueError ? '' : `${name.split(' ').at(-1)}: `;
    return [prefix + error.message, `Try "help ${name}" for more information`];
  }
}
