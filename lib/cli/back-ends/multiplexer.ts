import { Duplex } from 'node:stream';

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
  /** Called at the first switch, so that no banner comes between the guest's output. */
  readonly serveMonitor: (stream: Duplex) => void;
  readonly quit: () => void;
}

/** Shares a stream between a serial port, whose side it returns, and a monitor: QEMU's `mon:`. */
export function multiplex(shared: Duplex, { serveMonitor, quit }: MultiplexerOptions): Duplex {
  const serial = sideOf(shared).on('close', () => shared.destroy());
  let monitor: Duplex | undefined = undefined;
  let focus = serial;
  let isEscaped = false;

  const pass = (bytes: Buffer): void => {
    if (bytes.length > 0 && !focus.push(bytes)) shared.pause();
  };
  const switchFocus = (): void => {
    shared.write('\r\n');
    if (!monitor) serveMonitor((monitor = sideOf(shared)));
    focus = focus === serial ? monitor : serial;
  };
  const obey = (key: string): void => {
    if (key === 'c') switchFocus();
    // Later, so that the input before it is dealt with.
    else if (key === 'x') setImmediate(quit);
    else if (key === 'h' || key === '?') shared.write(HELP);
  };
  shared.on('data', (chunk: Buffer) => {
    let start = 0;
    for (const [at, byte] of chunk.entries()) {
      if (!isEscaped && byte !== CTRL_A) continue;
      pass(chunk.subarray(start, at));
      // A second Ctrl-A is data.
      start = isEscaped && byte === CTRL_A ? at : at + 1;
      if (isEscaped) obey(String.fromCharCode(byte));
      isEscaped = !isEscaped;
    }
    pass(chunk.subarray(start));
  });
  return serial;
}

function sideOf(shared: Duplex): Duplex {
  const side = new Duplex({
    read: (): void => void shared.resume(),
    write(chunk: Buffer, _encoding, done): void {
      if (!shared.writable || shared.write(chunk)) done();
      else shared.once('drain', done);
    },
  });
  shared.on('close', () => side.destroy());
  return Object.assign(side, { isTTY: 'isTTY' in shared && shared.isTTY });
}
