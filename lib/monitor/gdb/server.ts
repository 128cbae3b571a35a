// A server for GDB's remote protocol. It knows a CPU only as a `ProcessorDebug`. packets.ts has the
// framing, commands.ts the requests, and session.ts runs the machine and says why it stopped.

import type { Duplex } from 'node:stream';
import { QomError, messageOf } from '../../base/error';
import type { ProcessorDebug } from '../../hardware/processor/debug';
import { warn } from '../../object/system/trace';
import { Connection } from '../control/connection';
import { debugTargetOf } from '../control/debug-target';
import type { Emulator } from '../control/emulator';
import { runPacket } from './commands';
import { EFAULT, EINVAL, PacketError, PacketSplitter, frame, type Message } from './packets';
import { GdbSession } from './session';

const inUse = new WeakSet<Emulator>();

/** The processor that GDB would debug. It throws if the machine has none. */
export function gdbTargetOf({ system }: Emulator): ProcessorDebug {
  const target = debugTargetOf(system);
  if (target) return target;
  throw new QomError(
    'invalid-argument',
    'The machine has no CPU for GDB to debug. Add one, such as the armv7m of typeqom/cortex-m.',
  );
}

/**
 * Stops the machine, and speaks GDB's remote protocol on a stream until it ends or the emulator
 * quits. A second debugger is turned away while the first is there. QEMU: `gdbserver_start`.
 *
 * ```ts
 * await openTransport({ kind: 'tcp', port: 1234, server: true }, (s) => serveGdb(emulator, s));
 * ```
 */
export function serveGdb(emulator: Emulator, stream: Duplex): void {
  const target = gdbTargetOf(emulator);
  if (inUse.has(emulator)) {
    stream.destroy();
    return warn(emulator.system, 'Turned a second debugger away. Detach the first one.');
  }
  inUse.add(emulator);
  let lastPacket = '';
  const send = (text: string): void => connection.send((lastPacket = frame(text)));
  const session = new GdbSession(emulator, target, send);

  function obey(message: Message): void {
    const { acknowledges } = session;
    if (message.kind === 'interrupt') return emulator.stop();
    if (message.kind === 'repeat') return connection.send(acknowledges ? lastPacket : '');
    if (acknowledges) connection.send(message.kind === 'damaged' ? '-' : '+');
    if (message.kind === 'packet') {
      const reply = replyTo(session, message.text);
      if (reply !== undefined) send(reply);
    } else if (message.kind === 'too-long' || !acknowledges) send(`E${EINVAL}`);
  }

  const splitter = new PacketSplitter();
  const connection = new Connection<Message>(emulator, stream, {
    split: (chunk) => splitter.split(chunk),
    answer: (message) => (obey(message), ''),
    close() {
      session.end();
      inUse.delete(emulator);
    },
  });
}

function replyTo(session: GdbSession, text: string): string | void {
  try {
    return runPacket(session, text);
  } catch (error) {
    if (error instanceof PacketError) return `E${error.errno}`;
    // GDB shows only the number, so the cause goes to whoever runs the emulator.
    warn(session.emulator.system, `A request of GDB's failed: ${messageOf(error)}`);
    return `E${EFAULT}`;
  }
}
