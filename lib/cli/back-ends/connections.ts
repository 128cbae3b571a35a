import type { Duplex } from 'node:stream';
import { formatEndpoint, openTransport } from '../../monitor/transport/open-transport';
import { blame } from '../options/values';
import type { BackEnd } from '../options/back-end-table';
import { openFileStream } from './file-stream';
import { inform } from '../output/report';

/** A back end, and what to do with each stream that it gives. */
export interface Outlet {
  readonly backEnd: BackEnd;
  serve(stream: Duplex): void;
}

/** The open back ends of a run. Their streams are held until `release`. */
export class Connections {
  private readonly closers: (() => Promise<void>)[] = [];
  private readonly awaited: Promise<void>[] = [];
  private held: (() => void)[] | undefined = [];

  constructor() {
    // However the process ends, no socket file stays: `close` removes it before its first await.
    process.once('exit', () => void this.close());
  }

  /** Files come last, so that a socket which fails leaves their contents alone. */
  async open(outlets: readonly Outlet[]): Promise<void> {
    for (const outlet of [...outlets].sort((a, b) => rank(a.backEnd) - rank(b.backEnd))) {
      try {
        await this.openOne(outlet);
      } catch (error) {
        throw blame(outlet.backEnd.option, error);
      }
    }
  }

  /** Resolves when each server with `wait=on` has had a client. */
  async whenConnected(): Promise<void> {
    await Promise.all(this.awaited);
  }

  release(): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const serve of held) serve();
  }

  async close(): Promise<void> {
    await Promise.all(this.closers.splice(0).map((close) => close()));
  }

  private async openOne({ backEnd, serve }: Outlet): Promise<void> {
    const accept = (stream: Duplex): void => {
      if (this.held) this.held.push(() => serve(stream));
      else serve(stream);
    };
    if (backEnd.kind === 'file') accept(openFileStream(backEnd.path, backEnd.append));
    if (backEnd.kind !== 'stream') return;
    const { endpoint, wait } = backEnd;
    const transport = await openTransport(endpoint, accept);
    this.closers.push(() => transport.close());
    const address = formatEndpoint(transport.endpoint);
    if (wait) {
      this.awaited.push(transport.connected);
      inform(`waiting for a connection on ${address}`);
    } else if (endpoint.kind === 'tcp' && endpoint.port === 0) inform(`listening on ${address}`);
  }
}

/** Servers go first, since the other side may connect to them as soon as it hears from us. */
function rank(backEnd: BackEnd): number {
  if (backEnd.kind !== 'stream') return 2;
  return backEnd.endpoint.kind !== 'stdio' && backEnd.endpoint.server ? 0 : 1;
}
