import { parseOptions } from '../../monitor/control/option-syntax';
import {
  formatDeviceHelp,
  formatMachineHelp,
  formatObjectHelp,
} from '../../monitor/control/type-help';
import { formatLogHelp } from '../options/log-items';
import type { RunConfig } from '../options/run-config';
import { eachUse } from '../options/values';
import { chooseMachine } from './build-machine';
import { TRACE_EVENTS } from './trace';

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
    ...(wantsLogHelp ? formatLogHelp() : []),
    ...answers('device', 'driver', formatDeviceHelp),
    ...answers('object', 'qom-type', formatObjectHelp),
    ...answers('trace', 'enable', () => [...TRACE_EVENTS]),
  ];
}
