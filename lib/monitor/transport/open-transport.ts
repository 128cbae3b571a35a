// A transport turns an address into byte streams, and knows nothing of the protocol on them.

import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { connect, createServer, Socket, type AddressInfo, type Server } from 'node:net';
import type { Duplex } from 'node:stream';
import {
  checkCallback,
  checkChoice,
  checkOptions,
  checkOptionTypes,
  show,
} from '../../base/arguments';
import { QomError, messageOf } from '../../base/error';
import { outboxOf } from './outbox';
import { codeOf, listenOnFile } from './socket-file';
import { StdioStream } from './stdio';

/** Where a protocol is spoken. A socket connects, unless `server` has it listen. */
export type Endpoint =
  | { readonly kind: 'stdio' }
  | { readonly kind: 'unix'; readonly path: string; readonly server?: boolean }
  | { readonly kind: 'fd'; readonly fd: number; readonly server?: boolean }
  | {
      readonly kind: 'tcp';
      readonly host?: string;
      readonly port: number;
      readonly server?: boolean;
    };

/** An open endpoint. */
export interface Transport {
  /** The endpoint. A TCP server's has the address it bound, so port 0 becomes the real port. */
  readonly endpoint: Endpoint;
  /** Resolves once there has been a connection, or on `close`. */
  readonly connected: Promise<void>;
  /** Sends what is left, ends every connection, and removes a server's socket file. */
  close(): Promise<void>;
}

type SocketEndpoint = Exclude<Endpoint, { kind: 'stdio' }>;
type SocketAddress = { path: string } | { host: string; port: number } | { fd: number };

/** The protocols have no authentication, so other computers get in only if a host is named. */
const LOOPBACK = '127.0.0.1';
/** The operating system would silently cut a longer socket path short, and so use another file. */
const MAX_PATH_BYTES = process.platform === 'linux' ? 107 : 103;
const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true };
const OPTIONS_BY_KIND = {
  stdio: [],
  unix: ['path', 'server'],
  fd: ['fd', 'server'],
  tcp: ['host', 'port', 'server'],
};
const ADVICE: Readonly<Record<string, string>> = {
  EADDRINUSE: 'it is in use. Choose another address, or remove what is there.',
  ECONNREFUSED: 'nothing listens there. Start the other side first, or be the server (server=on).',
  ENOENT: 'there is no such socket. Start the other side first, or be the server (server=on).',
  EACCES: 'permission is denied, or its folder is missing. Choose another address.',
};

/**
 * Opens an endpoint, and calls `serve` with each connection. QEMU: `qemu_chr_new`.
 *
 * ```ts
 * await openTransport({ kind: 'tcp', port: 4444, server: true }, (s) => serveQmp(emulator, s));
 * ```
 */
export async function openTransport(
  endpoint: Endpoint,
  serve: (stream: Duplex) => void,
): Promise<Transport> {
  checkEndpoint(endpoint);
  checkCallback(serve, 'The function that serves a connection');
  const streams = new Set<Duplex>();
  let markConnected!: () => void;
  const connected = new Promise<void>((resolve) => (markConnected = resolve));
  const accept = (stream: Duplex): void => {
    streams.add(stream);
    // An error only means that the client has gone, and 'close' follows it.
    stream.on('error', () => {}).on('close', () => streams.delete(stream));
    markConnected();
    try {
      serve(stream);
    } catch (error) {
      stream.destroy();
      throw error;
    }
  };
  let server: Server | undefined;
  let stopListening: (() => void) | undefined;
  if (endpoint.kind === 'stdio') accept(new StdioStream());
  else if (endpoint.server) {
    // A failure to accept, as when descriptors run out, costs only that client.
    server = createServer(SOCKET_OPTIONS, accept).on('error', () => {});
    stopListening = await withAdvice(endpoint, listen(server, addressOf(endpoint)));
  } else accept(await withAdvice(endpoint, connectTo(addressOf(endpoint))));
  const bound = endpoint.kind === 'tcp' && (server?.address() as AddressInfo | undefined);
  return {
    endpoint: bound
      ? { kind: 'tcp', host: bound.address, port: bound.port, server: true }
      : endpoint,
    connected,
    async close(): Promise<void> {
      if (server?.listening) stopListening?.();
      markConnected();
      await Promise.all([...streams].map(hangUp));
    },
  };
}

/** An endpoint as QEMU's command line spells it. */
export function formatEndpoint(endpoint: Endpoint): string {
  if (endpoint.kind === 'stdio') return 'stdio';
  if (endpoint.kind === 'unix') return `unix:${endpoint.path}`;
  if (endpoint.kind === 'fd') return `fd:${endpoint.fd}`;
  const host = endpoint.host || LOOPBACK;
  return `tcp:${host.includes(':') ? `[${host}]` : host}:${endpoint.port}`;
}

function checkEndpoint(endpoint: Endpoint): void {
  checkChoice(endpoint?.kind, Object.keys(OPTIONS_BY_KIND), 'a kind of endpoint');
  checkOptions(endpoint, ['kind', ...OPTIONS_BY_KIND[endpoint.kind]], 'openTransport');
  if (endpoint.kind === 'stdio') return;
  checkOptionTypes(endpoint, 'boolean', ['server'], 'openTransport');
  if (endpoint.kind === 'fd') return checkDescriptor(endpoint.fd);
  if (endpoint.kind === 'unix') {
    const { path } = endpoint;
    if (typeof path === 'string' && path && Buffer.byteLength(path) <= MAX_PATH_BYTES) return;
    throw new QomError(
      'invalid-argument',
      `A socket's path has 1 to ${MAX_PATH_BYTES} bytes, so ${show(path)} will not do.`,
    );
  }
  checkOptionTypes(endpoint, 'string', ['host'], 'openTransport');
  const { port } = endpoint;
  if (Number.isInteger(port) && port >= 0 && port <= 0xffff) return;
  throw new QomError('invalid-argument', `A port is from 0 to 65535, not ${show(port)}.`);
}

function checkDescriptor(fd: number): void {
  try {
    if (fstatSync(fd).isSocket()) return;
  } catch {
    // `fstatSync` throws for a closed or invalid descriptor, which gets the same error.
  }
  throw new QomError(
    'invalid-argument',
    `The descriptor ${show(fd)} is not an open socket. Have this process inherit one.`,
  );
}

function addressOf(endpoint: SocketEndpoint): SocketAddress {
  if (endpoint.kind === 'fd') return { fd: endpoint.fd };
  if (endpoint.kind === 'tcp') return { host: endpoint.host || LOOPBACK, port: endpoint.port };
  // Node refuses a path that reads as a number.
  return { path: Number(endpoint.path) >= 0 ? `./${endpoint.path}` : endpoint.path };
}

async function withAdvice<Result>(
  endpoint: SocketEndpoint,
  attempt: Promise<Result>,
): Promise<Result> {
  try {
    return await attempt;
  } catch (error) {
    const action = `${endpoint.server ? 'listen on' : 'connect to'} ${formatEndpoint(endpoint)}`;
    const cause = ADVICE[codeOf(error)] ?? messageOf(error);
    throw new QomError('socket-failed', `Cannot ${action}: ${cause}`);
  }
}

async function connectTo(address: SocketAddress): Promise<Socket> {
  if ('fd' in address) return new Socket({ ...address, ...SOCKET_OPTIONS });
  const socket = connect({ ...address, ...SOCKET_OPTIONS });
  await once(socket, 'connect');
  return socket;
}

/** Starts listening, and returns a function that stops the server. */
async function listen(server: Server, address: SocketAddress): Promise<() => void> {
  if ('path' in address) return listenOnFile(server, address.path);
  await once(server.listen(address), 'listening');
  return () => void server.close();
}

async function hangUp(stream: Duplex): Promise<void> {
  const closed = new Promise((resolve) => stream.on('close', resolve));
  const outbox = outboxOf(stream);
  outbox.whenHandedOver(() => stream.end());
  await outbox.linger();
  if (outbox.length > 0 || stream.writableFinished) stream.destroy();
  else stream.on('finish', () => stream.destroy());
  await closed;
}
