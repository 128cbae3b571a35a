import { runHmp } from '../hmp/run-line';
import { EFAULT, EINVAL, MAX_PACKET, PacketError, fromBinary, fromHex, toHex } from './packets';
import type { BreakpointKind, GdbSession } from './session';

/** Returns the reply, or nothing if there is none yet. It gets the groups of its pattern. */
type Handler = (session: GdbSession, ...fields: string[]) => string | void;

interface GdbCommand {
  /** Matches all that follows the command's name. Anything else is a malformed request. */
  readonly fields: RegExp;
  readonly run: Handler;
}

/** A number in hex. Thirteen digits are as many as a JavaScript number always holds. */
const N = '0*([\\da-fA-F]{1,13})';
const NOTHING = '';
const ANYTHING = '(.*)';
/** The reply to a request that a server does not know. */
const UNSUPPORTED = '';
/** By the digit after `Z`. Software and hardware breakpoints are alike: neither changes memory. */
const BREAKPOINT_KINDS: readonly BreakpointKind[] = [
  'execute',
  'execute',
  'write',
  'read',
  'access',
];

const command = (fields: string, run: Handler): GdbCommand => ({
  fields: new RegExp(`^(?:${fields})$`, 's'),
  run,
});
const numberOf = (digits: string): number => parseInt(digits, 16);
/** A command that only acts, and is answered with `OK`. */
const action = (fields: string, act: Handler): GdbCommand =>
  command(fields, (...args) => (act(...args), 'OK'));

/** To add a packet, add an entry here. The machine is one process with one thread. */
const COMMANDS = new Map<string, GdbCommand>([
  // Setting up
  ['qSupported', command(ANYTHING, negotiate)],
  ['QStartNoAckMode', action(NOTHING, (session) => void (session.acknowledges = false))],
  ['!', action(NOTHING, () => {})],
  ['qXfer', command(`:features:read:([^:]*):${N},${N}|(?!:features:read:).*`, readDescription)],
  ['qAttached', command(ANYTHING, () => '1')],
  ['qC', command(NOTHING, ({ threadId }) => `QC${threadId}`)],
  ['qfThreadInfo', command(NOTHING, ({ threadId }) => `m${threadId}`)],
  ['qsThreadInfo', command(NOTHING, () => 'l')],
  ['qThreadExtraInfo', command(ANYTHING, () => toHex('CPU#0'))],
  ['H', action(ANYTHING, () => {})],
  ['T', action(ANYTHING, () => {})],

  // Registers and memory
  ['g', command(NOTHING, ({ registers }) => registers.readAll())],
  ['G', action(ANYTHING, ({ registers }, digits) => registers.writeAll(digits))],
  ['p', command(N, ({ registers }, number) => registers.read(numberOf(number)))],
  ['P', action(`${N}=(.*)`, ({ registers }, n, digits) => registers.write(numberOf(n), digits))],
  ['m', command(`${N},${N}`, readMemory)],
  ['M', action(`${N},${N}:(.*)`, memoryWriter(fromHex))],
  ['X', action(`${N},${N}:(.*)`, memoryWriter(fromBinary))],

  // Running. A signal that GDB asks to deliver is dropped, since firmware has none.
  ['?', command(NOTHING, (session) => (session.emulator.stop(), session.stopReply))],
  ['c', command(`(?:${N})?`, (session, address) => resume(session, false, address))],
  ['s', command(`(?:${N})?`, (session, address) => resume(session, true, address))],
  ['C', command(`${N}(?:;${N})?`, (session, _, address) => resume(session, false, address))],
  ['S', command(`${N}(?:;${N})?`, (session, _, address) => resume(session, true, address))],
  ['vCont?', command(NOTHING, () => 'vCont;c;C;s;S')],
  ['vCont', command(';([cCsS]).*', (session, letter) => resume(session, /s/i.test(letter)))],
  ['Z', command(`(\\d),${N},${N}`, addBreakpoint)],
  ['z', command(`(\\d),${N},${N}`, removeBreakpoint)],
  ['qRcmd', action(',(.*)', runMonitorCommand)],

  // Ending
  ['D', action(ANYTHING, detach)],
  ['k', command(NOTHING, ({ emulator }) => emulator.quit('host-signal'))],
  ['vKill', action(ANYTHING, ({ emulator }) => emulator.quit('host-signal'))],
]);

/** Runs one packet. It throws a `PacketError` if the packet is malformed or cannot be obeyed. */
export function runPacket(session: GdbSession, text: string): string | void {
  const name = /^(?:[qQv][A-Za-z]*\??|.?)/s.exec(text)![0];
  const found = COMMANDS.get(name);
  if (!found) return UNSUPPORTED;
  const fields = found.fields.exec(text.slice(name.length));
  if (!fields) throw new PacketError(EINVAL);
  return found.run(session, ...fields.slice(1).map((field) => field ?? ''));
}

function negotiate(session: GdbSession, offers: string): string {
  session.isMultiprocess = offers.split(/[:;]/).includes('multiprocess+');
  const features = 'qXfer:features:read+;vContSupported+;multiprocess+;QStartNoAckMode+';
  return `PacketSize=${MAX_PACKET.toString(16)};${features}`;
}

function readDescription(session: GdbSession, file: string, from: string, length: string): string {
  if (from === '') return UNSUPPORTED;
  if (file !== 'target.xml') return 'E00';
  const text = session.registers.describe();
  const end = numberOf(from) + Math.min(numberOf(length), MAX_PACKET / 2);
  return (end < text.length ? 'm' : 'l') + text.slice(numberOf(from), end);
}

function readMemory({ target }: GdbSession, address: string, length: string): string {
  if (numberOf(length) > MAX_PACKET / 2) throw new PacketError(EINVAL);
  const bytes = target.readMemory(numberOf(address), numberOf(length));
  if (!bytes) throw new PacketError(EFAULT);
  return toHex(bytes);
}

function memoryWriter(decode: (data: string) => Uint8Array): Handler {
  return ({ target }, address, length, data) => {
    const bytes = decode(data);
    if (bytes.length !== numberOf(length)) throw new PacketError(EINVAL);
    // GDB writes no bytes to learn whether the packet is known.
    if (bytes.length > 0 && !target.writeMemory(numberOf(address), bytes)) {
      throw new PacketError(EFAULT);
    }
  };
}

function resume(session: GdbSession, isStep: boolean, address: string = ''): void {
  if (address !== '') session.target.writeRegister('pc', BigInt(numberOf(address)));
  session.resume(isStep);
}

function addBreakpoint(session: GdbSession, type: string, address: string, length: string): string {
  const kind = BREAKPOINT_KINDS[Number(type)];
  if (!kind) return UNSUPPORTED;
  session.addBreakpoint(kind, numberOf(address), numberOf(length), keyOf(type, address, length));
  return 'OK';
}

function removeBreakpoint(session: GdbSession, ...fields: string[]): string {
  if (!BREAKPOINT_KINDS[Number(fields[0])]) return UNSUPPORTED;
  session.removeBreakpoint(keyOf(...fields));
  return 'OK';
}

function keyOf(...fields: string[]): string {
  return fields.map(numberOf).join();
}

function runMonitorCommand(session: GdbSession, digits: string): void {
  session.print(runHmp(session.emulator, fromHex(digits).toString()).replaceAll('\r\n', '\n'));
}

function detach(session: GdbSession): void {
  session.release();
  if (session.emulator.status !== 'shutdown') session.emulator.resume();
}
