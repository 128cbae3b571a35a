import { parseOptions } from '../../monitor/control/option-syntax';
import type { Endpoint } from '../../monitor/transport/open-transport';
import { show } from '../../base/arguments';
import { checkId } from '../../base/names';
import { didYouMean } from '../../base/suggest';
import { checkAmong, checkKeys, eachUse, isOn, readOptions } from './values';
import { required, usageError } from './values';
import type { Values } from './values';

type Place =
  | { readonly kind: 'null' }
  | { readonly kind: 'file'; readonly path: string; readonly append: boolean }
  | { readonly kind: 'stream'; readonly endpoint: Endpoint; readonly wait: boolean };

/** Where a protocol's or a serial port's bytes go, and the option that said so. */
export type BackEnd = Place & {
  readonly option: string;
  /** Whether a serial port shares it with a human monitor. */
  readonly hasMonitor?: boolean;
};

const STDIO: Place = { kind: 'stream', endpoint: { kind: 'stdio' }, wait: false };
const SOCKET_KEYS = ['server', 'wait', 'nodelay'];
const CHARDEV_KEYS: Readonly<Record<string, readonly string[]>> = {
  socket: ['path', 'host', 'port', 'fd', ...SOCKET_KEYS],
  stdio: [],
  file: ['path', 'append'],
  null: [],
};

/** The back ends of one command line, each of which has one user. It opens none of them. */
export class BackEnds {
  private readonly chardevs = new Map<string, BackEnd>();
  private readonly users = new Map<string, string>();
  private stdioUser: string | undefined = undefined;

  constructor(chardevOptions: readonly string[] | undefined) {
    eachUse('-chardev', chardevOptions, (text, option) => {
      const { values } = readOptions(text, 'backend');
      const place = chardevPlace(values);
      const id = required(values, 'id');
      checkId(id);
      if (this.chardevs.has(id)) throw usageError(`The id '${id}' is taken. Choose another.`);
      this.chardevs.set(id, this.admit(place, option));
    });
  }

  get usesStdio(): boolean {
    return this.stdioUser !== undefined;
  }

  /** The back end that the value of an option such as `-qmp` names, unless that is `none`. */
  take(text: string, option: string): BackEnd | undefined {
    if (text === 'none') return undefined;
    if (text.startsWith('chardev:')) return this.takeChardev(text.slice('chardev:'.length), option);
    return this.admit(shortPlace(text), option);
  }

  /** The same for `-serial`, which may have `mon:` in front. */
  takeSerial(text: string, option: string): BackEnd | undefined {
    if (!text.startsWith('mon:')) return this.take(text, option);
    const backEnd = this.take(text.slice('mon:'.length), option);
    return backEnd && { ...backEnd, hasMonitor: true };
  }

  takeChardev(id: string, option: string): BackEnd {
    const backEnd = this.chardevs.get(id);
    if (!backEnd) {
      const advice = didYouMean(id, this.chardevs.keys()) || ' Add one.';
      throw usageError(`No -chardev has the id ${show(id)}.${advice}`);
    }
    const user = this.users.get(id);
    if (user) throw usageError(`'${id}' is in use by ${user}. Give each its own -chardev.`);
    this.users.set(id, option);
    return backEnd;
  }

  /** The chardevs that no option has taken, by id. They are for devices to name. */
  spare(): [string, BackEnd][] {
    return [...this.chardevs].filter(([id]) => !this.users.has(id));
  }

  private admit(place: Place, option: string): BackEnd {
    if (place === STDIO) {
      if (this.stdioUser) {
        throw usageError(`stdio is in use by ${this.stdioUser}. Move one of them to a socket.`);
      }
      this.stdioUser = option;
    }
    return { ...place, option };
  }
}

function chardevPlace(values: Values): Place {
  const kind = required(values, 'backend');
  checkAmong('kind of chardev', kind, Object.keys(CHARDEV_KEYS));
  checkKeys(values, ['backend', 'id', ...CHARDEV_KEYS[kind]!]);
  if (kind === 'stdio') return STDIO;
  if (kind === 'null') return { kind };
  if (kind === 'socket') return socketPlace(values);
  return { kind: 'file', path: required(values, 'path'), append: isOn(values, 'append') };
}

function shortPlace(text: string): Place {
  if (text === 'stdio') return STDIO;
  if (text === 'null') return { kind: 'null' };
  const [, kind, rest = ''] = /^(file|unix|tcp):(.+)$/s.exec(text) ?? [];
  if (kind === 'file') return { kind, path: rest, append: false };
  if (kind === undefined) {
    throw usageError(
      'Expected stdio, unix:PATH, tcp:HOST:PORT, file:PATH, chardev:ID, null or none.',
    );
  }
  // Without warnings: `server,nowait` is how most scripts spell it.
  const { address = '', ...flags } = parseOptions(`address=${rest}`).values;
  checkKeys(flags, SOCKET_KEYS);
  if (kind === 'unix') return socketPlace({ ...flags, path: address });
  const [, host, port] = /^\[?(.*?)\]?:([^:]*)$/s.exec(address) ?? [];
  if (host === undefined || !port) {
    throw usageError('Write tcp:HOST:PORT, or tcp::PORT for this computer alone.');
  }
  return socketPlace({ ...flags, host, port });
}

function socketPlace(values: Values): Place {
  const { path, host, port, fd } = values;
  const server = isOn(values, 'server');
  const wait = isOn(values, 'wait', true) && server;
  const addresses = [path, port, fd].filter((given) => given !== undefined);
  if (addresses.length !== 1 || (host !== undefined && port === undefined)) {
    throw usageError('A socket takes either path=PATH, fd=N, or port=PORT and perhaps host=HOST.');
  }
  let endpoint: Endpoint;
  if (path !== undefined) endpoint = { kind: 'unix', path, server };
  else if (fd !== undefined) endpoint = { kind: 'fd', fd: numberOf('descriptor', fd), server };
  else endpoint = { kind: 'tcp', host, port: numberOf('port', port!), server };
  return { kind: 'stream', endpoint, wait };
}

function numberOf(what: string, text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw usageError(`A ${what} is a number, not ${show(text)}.`);
}
