import { parseOptions } from '../../monitor/control/option-syntax';
import {
  formatDeviceHelp,
  formatMachineHelp,
  formatObjectHelp,
} from '../../monitor/control/type-help';
import { formatLoaderHelp, isLoader } from '../firmware/loader-device';
import { formatLogHelp } from '../options/log-items';
import type { RunConfig } from '../options/run-config';
import { eachUse } from '../options/values';
import { chooseMachine } from './build-machine';
import { TRACE_EVENTS } from './trace';

const CPU_HELP = 'Each board chooses its CPU, such as cortex-m3, and -cpu only checks that choice.';

/** The text for options such as `-device help`. If there is any, the caller starts no machine. */
export function formatHelp({ options, machine, wantsLogHelp }: RunConfig): string[] {
  const answers = (
    name: 'device' | 'object' | 'trace',
    key: string,
    format: (type?: string) => string[],
  ): string[] =>
    eachUse(`-${name}`, options[name], (text) => {
      const parsed = text.startsWith('{') ? undefined : parseOptions(text, key);
      return parsed?.help ? format(parsed.values[key]) : [];
    }).flat();
  return [
    ...(machine.help ? formatMachineHelp(machine.type && chooseMachine(machine.type)) : []),
    ...(options.cpu === 'help' || options.cpu === '?' ? [CPU_HELP] : []),
    ...(wantsLogHelp ? formatLogHelp() : []),
    ...answers('device', 'driver', (type) =>
      type === 'loader' && isLoader(type) ? formatLoaderHelp() : formatDeviceHelp(type),
    ),
    ...answers('object', 'qom-type', formatObjectHelp),
    ...answers('trace', 'enable', () => [...TRACE_EVENTS]),
  ];
}
