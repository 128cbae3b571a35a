import { Duplex } from 'node:stream';
import { outboxOf, shareOutbox } from '../../monitor/transport/outbox';
import { timestamper } from './timestamps';

const CTRL_A = 1;
const HELP = [
  '',
  'C-a c    switch between the serial port and the monitor',
  'C-a x    quit',
  'C-a t    turn timestamps on or off',
  'C-a h    print this help',
  'C-a C-a  send C-a',
  '',
].join('\r\n');

/** One of the serial ports and monitors that share a stream. */
export interface FrontEnd {
  serve(stream: Duplex): void;
  /** Serve it only once it has the focus, so that its banner does not precede guest output. */
  readonly waitsForFocus?: boolean;
  /** The focus passes over it while this is false, as for a serial port that no device uses. */
  takesInput?(): boolean;
  /** Whether to tell it when the input ends. A monitor would take that for its client leaving. */
  readonly hearsEnd?: boolean;
}

/**
 * Shares one stream, as QEMU's `mux=on` does. All can write at any time. Input goes to the one in
 * focus, which at first is the last.
 */
export function multiplex(shared: Duplex, frontEnds: readonly FrontEnd[], quit: () => void): void {
  const outbox = outboxOf(shared);
  const sides = new Map<FrontEnd, Duplex>();
  const open = (frontEnd: FrontEnd): Duplex => {
    const known = sides.get(frontEnd);
    if (known) return known;
    const side = sideOf(shared).on('close', () => shared.destroy());
    sides.set(frontEnd, side);
    frontEnd.serve(side);
    return side;
  };
  const listeners = (): FrontEnd[] => frontEnds.filter((it) => it.takesInput?.() ?? true);
  let focus = listeners().at(-1) ?? frontEnds.at(-1)!;
  let isEscaped = false;
  for (const frontEnd of frontEnds)
    if (!frontEnd.waitsForFocus || frontEnd === focus) open(frontEnd);

  const pass = (bytes: Buffer): void => {
    if (bytes.length > 0 && !open(focus).push(bytes)) shared.pause();
  };
  const switchFocus = (): void => {
    outbox.write('\r\n');
    const all = listeners();
    focus = all[(all.indexOf(focus) + 1) % all.length] ?? focus;
    open(focus);
  };
  const obey = (key: string): void => {
    if (key === 'c') switchFocus();
    // Quitting is put off until the input that came before it has been handled.
    else if (key === 'x') setImmediate(quit);
    else if (key === 't') outbox.edit = outbox.edit ? undefined : timestamper();
    else if (key === 'h' || key === '?') outbox.write(HELP);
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
  shared.on('end', () => {
    for (const [{ hearsEnd }, side] of sides) if (hearsEnd) side.push(null);
  });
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
