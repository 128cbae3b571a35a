import '../lib/hardware/serial/declared-ports';
import type { SerialPort } from '../lib/hardware/serial/serial-port';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { FieldDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function serial<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@serial()'>;
/**
 * Gives a device the property `chardev`, or `name`: the id of the back end that this port connects
 * to at realize. QEMU: `DEFINE_PROP_CHR`.
 *
 * ```ts
 * @serial() readonly port = new SerialPort({ receive: (byte) => this.take(byte) });
 * ```
 */
export function serial(name?: string): FieldDecorator<SerialPort, 'new SerialPort()'>;
export function serial(...args: unknown[]): FieldDecorator<SerialPort, 'new SerialPort()'> {
  refuseBareUse('serial', args);
  return memberDecorator('serial', ['field'], (member) => ({
    list: 'serial',
    info: { name: args[0], member: member.name },
  }));
}
