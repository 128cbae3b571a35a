import { isIP } from 'node:net';
import { show } from '../../base/arguments';
import { checkId } from '../../base/names';
import { didYouMean } from '../../base/suggest';
import { parseOptions } from '../../monitor/control/option-syntax';
import type { Endpoint } from '../../monitor/transport/open-transport';
import { checkAmong, checkKeys, eachUse, isOn, readOptions, required, usageError } from './values';
import type { Values } from './values';

type Destination =
  | { readonly kind: 'null' }
  | { readonly kind: 'file'; readonly path: string; readonly append: boolean }
  | { readonly kind: 'stream'; readonly endpoint: Endpoint; readonly wait: boolean };

/** Where a protocol's or a serial port's bytes go, and the option that said so. */
export type BackEnd = Destination & {
  readonly option: string;
  /** Whether several may use it, through a multiplexer. They all hold this same object. */
  readonly isShared: boolean;
  /** Whether Ctrl-C on a terminal quits. Otherwise it is input like any other. */
  readonly quitsAtCtrlC: boolean;
};

const STDIO: Destination = { kind: 'stream', endpoint: { kind: 'stdio' }, wait: false };
/** A bare `nodelay` reads as `delay=off`. Neither changes anything: no socket delays its output. */
const SOCKET_KEYS = ['server', 'wait', 'nodelay', 'delay', 'ipv4', 'ipv6'];
const CHARDEV_KEYS: Readonly<Record<string, readonly string[]>> = {
  socket: ['path', 'host', 'port', 'fd', ...SOCKET_KEYS],
  stdio: ['signal'],
  file: ['path', 'append'],
  null: [],
};

/** Reads the back ends of a command line, and checks that no two options use the same one. */
export class BackEndTable {
  private readonly chardevs = new Map<string, BackEnd>();
  /** The option that uses each chardev, by the chardev's id. */
  private readonly users = new Map<string, string>();
  private stdioUser: string | undefined = undefined;

  constructor(chardevOptions: readonly string[] | undefined) {
    eachUse('-chardev', chardevOptions, (text, option) => {
      const { values } = readOptions(text, 'backend');
      const destination = chardevDestination(values);
      const id = required(values, 'id');
      checkId(id);
      if (this.chardevs.has(id)) throw usageError(`The id '${id}' is taken. Choose another.`);
      this.chardevs.set(id, this.reserve(destination, option, values));
    });
  }

  get usesStdio(): boolean {
    return this.stdioUser !== undefined;
  }

  /** Reserves the back end that `text` names for an option such as `-qmp`, unless it is `none`. */
  take(text: string, option: string): BackEnd | undefined {
    if (text === 'none') return undefined;
    if (text.startsWith('chardev:')) return this.takeChardev(text.slice('chardev:'.length), option);
    const { destination, flags } = readShortForm(text);
    return this.reserve(destination, option, flags);
  }

  /** The same for what follows `mon:`, which a serial port and a monitor will share. */
  takeShared(text: string, option: string): BackEnd | undefined {
    const backEnd = this.take(text, option);
    if (!backEnd || backEnd.isShared) return backEnd;
    return { ...backEnd, isShared: true, quitsAtCtrlC: false };
  }

  takeChardev(id: string, option: string): BackEnd {
    const backEnd = this.checkSpare(id);
    if (!backEnd.isShared) this.users.set(id, option);
    return backEnd;
  }

  /** Returns a chardev, unless it is missing or another option has it to itself. */
  checkSpare(id: string): BackEnd {
    const backEnd = this.chardevs.get(id);
    if (!backEnd) {
      const advice = didYouMean(id, this.chardevs.keys()) || ' Add one.';
      throw usageError(`No -chardev has the id ${show(id)}.${advice}`);
    }
    const user = this.users.get(id);
    if (user) throw usageError(`'${id}' is in use by ${user}. Add mux=on, or another -chardev.`);
    return backEnd;
  }

  /** The chardevs that are shared or not taken, by id. A device can use one with `chardev=ID`. */
  spare(): [string, BackEnd][] {
    return [...this.chardevs].filter(([id]) => !this.users.has(id));
  }

  private reserve(destination: Destination, option: string, flags: Values = {}): BackEnd {
    if (destination === STDIO) {
      if (this.stdioUser) {
        throw usageError(`stdio is in use by ${this.stdioUser}. Move one of them to a socket.`);
      }
      this.stdioUser = option;
    }
    const quitsAtCtrlC = isOn(flags, 'signal', true);
    return { ...destination, option, isShared: isOn(flags, 'mux'), quitsAtCtrlC };
  }
}

function chardevDestination(values: Values): Destination {
  const kind = required(values, 'backend');
  checkAmong('kind of chardev', kind, Object.keys(CHARDEV_KEYS));
  checkKeys(values, ['backend', 'id', 'mux', ...CHARDEV_KEYS[kind]!]);
  if (kind === 'stdio') return STDIO;
  if (kind === 'null') return { kind };
  if (kind === 'socket') return socketDestination(values);
  return { kind: 'file', path: required(values, 'path'), append: isOn(values, 'append') };
}

/** Reads a short form such as `tcp::4444,server=on`. QEMU: `qemu_chr_parse_compat`. */
function readShortForm(text: string): { destination: Destination; flags?: Values } {
  if (text === 'stdio') return { destination: STDIO };
  if (text === 'null') return { destination: { kind: 'null' } };
  const [, kind, rest = ''] = /^(file|unix|tcp):(.+)$/s.exec(text) ?? [];
  if (kind === 'file') return { destination: { kind, path: rest, append: false } };
  if (kind === undefined) {
    throw usageError(
      'Expected stdio, unix:PATH, tcp:HOST:PORT, file:PATH, chardev:ID, null or none.',
    );
  }
  // The parser's warnings are dropped, because most scripts use the old form `server,nowait`.
  const { address = '', ...flags } = parseOptions(`address=${rest}`).values;
  checkKeys(flags, [...SOCKET_KEYS, 'mux']);
  if (kind === 'unix')
    return { destination: socketDestination({ ...flags, path: address }), flags };
  const [, host, port] = /^\[?(.*?)\]?:([^:]*)$/s.exec(address) ?? [];
  if (host === undefined || !port) {
    throw usageError('Write tcp:HOST:PORT, or tcp::PORT for this computer alone.');
  }
  return { destination: socketDestination({ ...flags, host, port }), flags };
}

function socketDestination(values: Values): Destination {
  const { path, host, port, fd } = values;
  for (const key of ['delay', 'ipv4', 'ipv6']) isOn(values, key);
  const server = isOn(values, 'server');
  const wait = isOn(values, 'wait', true) && server;
  const addresses = [path, port, fd].filter((given) => given !== undefined);
  if (addresses.length !== 1 || (host !== undefined && port === undefined)) {
    throw usageError('A socket takes either path=PATH, fd=N, or port=PORT and perhaps host=HOST.');
  }
  let endpoint: Endpoint;
  if (path !== undefined) endpoint = { kind: 'unix', path, server };
  else if (fd !== undefined) endpoint = { kind: 'fd', fd: numberOf('descriptor', fd), server };
  else endpoint = { kind: 'tcp', host: hostOf(values), port: numberOf('port', port!), server };
  return { kind: 'stream', endpoint, wait };
}

/** The host, where `ipv4` and `ipv6` choose between this computer's two loopback addresses. */
function hostOf(values: Values): string | undefined {
  const { host } = values;
  const allows4 = isOn(values, 'ipv4', !isOn(values, 'ipv6'));
  const allows6 = isOn(values, 'ipv6', !isOn(values, 'ipv4'));
  if (allows4 && allows6) return host;
  if (!allows4 && !allows6) throw usageError('ipv4 and ipv6 cannot both be off.');
  if (!host || host === 'localhost') return allows4 ? '127.0.0.1' : '::1';
  const version = allows4 ? 4 : 6;
  if (isIP(host) === version) return host;
  throw usageError(`Give the host as an IPv${version} address, or leave out ipv4 and ipv6.`);
}

function numberOf(what: string, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw usageError(`A ${what} is a number, not ${show(text)}.`);
}
