import type { Duplex } from 'node:stream';
import { formatEndpoint, openTransport } from '../../monitor/transport/open-transport';
import { stopBlockingOnTerminals } from '../../monitor/transport/stdio';
import type { BackEnd } from '../options/back-end-table';
import { optionError } from '../options/values';
import { addOutput } from '../output/print';
import { inform } from '../output/report';
import { openFileStream } from './file-stream';

/** A monitor or a serial port: its back end, and what it does with each stream that connects. */
export interface BackEndUser {
  readonly backEnd: BackEnd;
  serve(stream: Duplex): void;
}

/**
 * Opens and closes the back ends of a run. A client that connects early is not served until
 * `release`, so that none talks to a machine that is still starting.
 */
export class Connections {
  private readonly closers: (() => Promise<void>)[] = [];
  private readonly awaited: Promise<void>[] = [];
  private held: (() => void)[] | undefined = [];

  constructor() {
    // An exit handler cannot wait, but `close` removes socket files before its first await.
    process.once('exit', () => void this.close());
  }

  /** Opens files last, so that they are not emptied if a socket fails to open. */
  async open(users: readonly BackEndUser[]): Promise<void> {
    for (const user of [...users].sort((a, b) => rank(a.backEnd) - rank(b.backEnd))) {
      try {
        await this.openOne(user);
      } catch (error) {
        throw optionError(user.backEnd.option, error);
      }
    }
  }

  /** Resolves when each server with `wait=on` has had a client. */
  async whenConnected(): Promise<void> {
    await Promise.all(this.awaited);
  }

  /** Serves the clients that have been waiting, and later ones as they come. */
  release(): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const serve of held) serve();
  }

  async close(): Promise<void> {
    await Promise.all(this.closers.splice(0).map((close) => close()));
  }

  private async openOne({ backEnd, serve }: BackEndUser): Promise<void> {
    const accept = (stream: Duplex): void => {
      if (this.held) this.held.push(() => serve(stream));
      else serve(stream);
    };
    if (backEnd.kind === 'file') accept(openFileStream(backEnd.path, backEnd.append));
    if (backEnd.kind !== 'stream') return;
    const { endpoint, wait } = backEnd;
    if (endpoint.kind === 'stdio') addOutput(process.stdout);
    else stopBlockingOnTerminals();
    const transport = await openTransport(endpoint, accept);
    this.closers.push(() => transport.close());
    const address = formatEndpoint(transport.endpoint);
    if (wait) {
      this.awaited.push(transport.connected);
      inform(`waiting for a connection on ${address}`);
    } else if (endpoint.kind === 'tcp' && endpoint.port === 0) inform(`listening on ${address}`);
  }
}

/** The order of opening. Servers are first, since a peer that we connect to may connect back. */
function rank(backEnd: BackEnd): number {
  if (backEnd.kind !== 'stream') return 2;
  return backEnd.endpoint.kind !== 'stdio' && backEnd.endpoint.server ? 0 : 1;
}
