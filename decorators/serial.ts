import '../lib/hardware/serial/declared-ports';
import type { SerialPort } from '../lib/hardware/serial/serial-port';
import { memberDecorator, refuseBareUse } from './dialects';
import type { ValueDecorator } from './signatures';

/**
 * Gives a device the property `chardev`, or `name`: the id of the back end that this port connects
 * to at realize. QEMU: `DEFINE_PROP_CHR`.
 *
 * ```ts
 * @serial() readonly port = new SerialPort({ receive: (byte) => this.take(byte) });
 * ```
 */
export function serial(name?: string): ValueDecorator<SerialPort>;
export function serial(...args: unknown[]): ValueDecorator<SerialPort> {
  refuseBareUse('serial', args);
  return memberDecorator('serial', ['field'], (member) => ({
    list: 'serial',
    info: { name: args[0], member: member.name },
  }));
}
