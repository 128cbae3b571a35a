// The framing of GDB's remote protocol. A packet is `$`, its text, `#` and a checksum of two hex
// digits. Between packets, `+` accepts the last one, `-` asks for it again, and Ctrl-C interrupts.
// Text is held as Latin-1, so that each character stands for one byte.

/** The longest text of a packet, in bytes. GDB is told this, and splits its transfers to fit. */
export const MAX_PACKET = 0x4000;

/** What a client can send. A `damaged` packet has a wrong checksum, and should be sent again. */
export type Message =
  | { readonly kind: 'packet'; readonly text: string }
  | { readonly kind: 'interrupt' | 'repeat' | 'damaged' | 'too-long' };

/** A request that cannot be carried out. The client gets this `errno`, and the session goes on. */
export class PacketError extends Error {
  constructor(readonly errno: number) {
    super(`errno ${errno}`);
  }
}

/** The errors are spelt as QEMU spells them: a decimal `errno`, although GDB reads it as hex. */
export const EFAULT = 14;
export const EINVAL = 22;
export const ENOSPC = 28;

const CTRL_C = '\x03';

/** Cuts a stream into messages. It holds one packet at the most, however long the input is. */
export class PacketSplitter {
  /** The text so far, or undefined between packets. It stops growing once it is too long. */
  private text: string | undefined = undefined;
  /** The digits after `#` so far, or undefined before it. */
  private checksum: string | undefined = undefined;

  *split(chunk: Buffer): Iterable<Message> {
    let greeting: string | undefined;
    for (const byte of chunk) {
      const message = this.take(String.fromCharCode(byte));
      if (message?.kind === 'packet' && message.text.startsWith('qSupported')) {
        // While the emulator starts, GDB sends its first packet every two seconds. It wants one reply.
        if (message.text === greeting) continue;
        greeting = message.text;
      }
      if (message) yield message;
    }
  }

  private take(character: string): Message | undefined {
    // Data never holds a bare `$`, so one always starts a packet, even after half of another.
    if (character === '$') [this.text, this.checksum] = ['', undefined];
    else if (this.text === undefined) {
      if (character === CTRL_C) return { kind: 'interrupt' };
      if (character === '-') return { kind: 'repeat' };
    } else if (this.checksum !== undefined) {
      this.checksum += character;
      if (this.checksum.length === 2) return this.finish(this.text, this.checksum);
    } else if (character === '#') this.checksum = '';
    else if (this.text.length <= MAX_PACKET) this.text += character;
    return undefined;
  }

  private finish(text: string, checksum: string): Message {
    this.text = undefined;
    if (text.length > MAX_PACKET) return { kind: 'too-long' };
    if (checksum.toLowerCase() !== checksumOf(text)) return { kind: 'damaged' };
    return { kind: 'packet', text };
  }
}

/** Makes a packet of ASCII text. */
export function frame(text: string): string {
  const escaped = text.replace(/[$#}*]/g, (special) => `}${flip(special)}`);
  return `$${escaped}#${checksumOf(escaped)}`;
}

export function hexByte(value: number): string {
  return (value & 0xff).toString(16).padStart(2, '0');
}

export function toHex(data: Uint8Array | string): string {
  return Buffer.from(data).toString('hex');
}

export function fromHex(text: string): Buffer {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) throw new PacketError(EINVAL);
  return Buffer.from(text, 'hex');
}

/** Reads binary data, in which `}` escapes the next byte. */
export function fromBinary(text: string): Buffer {
  const plain = text.replace(/\}(.?)/gs, (_, escaped: string) => {
    if (escaped === '') throw new PacketError(EINVAL);
    return flip(escaped);
  });
  return Buffer.from(plain, 'latin1');
}

function flip(character: string): string {
  return String.fromCharCode(character.charCodeAt(0) ^ 0x20);
}

function checksumOf(text: string): string {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return hexByte(sum);
}
