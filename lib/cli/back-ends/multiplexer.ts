import { Duplex } from 'node:stream';
import { outboxOf, shareOutbox } from '../../monitor/transport/outbox';

const CTRL_A = 1;
const HELP = [
  '',
  'C-a c    switch between the serial port and the monitor',
  'C-a x    quit',
  'C-a h    print this help',
  'C-a C-a  send C-a',
  '',
].join('\r\n');

export interface MultiplexerOptions {
  /**
   * Called at the first switch to the monitor, so that its banner does not precede guest output.
   */
  readonly serveMonitor: (stream: Duplex) => void;
  readonly quit: () => void;
}

/**
 * Shares one stream between a serial port and a monitor, as QEMU's `-serial mon:` does, and returns
 * the serial port's stream. Both can write at any time. Input goes to the one in focus.
 */
export function multiplex(shared: Duplex, { serveMonitor, quit }: MultiplexerOptions): Duplex {
  const serial = sideOf(shared).on('close', () => shared.destroy());
  let monitor: Duplex | undefined = undefined;
  let focus = serial;
  let isEscaped = false;

  const pass = (bytes: Buffer): void => {
    if (bytes.length > 0 && !focus.push(bytes)) shared.pause();
  };
  const switchFocus = (): void => {
    outboxOf(shared).write('\r\n');
    if (!monitor) serveMonitor((monitor = sideOf(shared)));
    focus = focus === serial ? monitor : serial;
  };
  const obey = (key: string): void => {
    if (key === 'c') switchFocus();
    // Quitting is put off until the input that came before it has been handled.
    else if (key === 'x') setImmediate(quit);
    else if (key === 'h' || key === '?') outboxOf(shared).write(HELP);
  };
  shared.on('data', (chunk: Buffer) => {
    let start = 0;
    for (const [at, byte] of chunk.entries()) {
      if (!isEscaped && byte !== CTRL_A) continue;
      pass(chunk.subarray(start, at));
      // Ctrl-A and the key after it are left out of the data, but a doubled Ctrl-A sends one.
      start = isEscaped && byte === CTRL_A ? at : at + 1;
      if (isEscaped) obey(String.fromCharCode(byte));
      isEscaped = !isEscaped;
    }
    pass(chunk.subarray(start));
  });
  return serial;
}

/** A stream that writes to `shared`, and reads only what `multiplex` pushes into it. */
function sideOf(shared: Duplex): Duplex {
  const side = new Duplex({
    read: (): void => void shared.resume(),
    write(chunk: Buffer, _encoding, done): void {
      if (!shared.writable || shared.write(chunk)) done();
      else shared.once('drain', done);
    },
  });
  shareOutbox(side, shared);
  shared.on('close', () => side.destroy());
  return Object.assign(side, { isTTY: 'isTTY' in shared && shared.isTTY });
}
