import { Duplex } from 'node:stream';
import { Device, HotplugHandler, Machine, QomObject, UserCreatable } from 'typeqom';
import { child, create, link, listOf, property, qomType, structOf } from 'typeqom';
import { serveQmp, type Emulator } from 'typeqom/monitor';

const word = {
  name: 'bool',
  check(value: unknown) {
    if (value === 'on' || value === 'pwm0') return value;
    throw new TypeError('expected on or pwm0');
  },
};
const cycles = {
  name: 'cycles',
  check(value: unknown) {
    if (typeof value === 'bigint') return value;
    throw new TypeError('expected a bigint');
  },
};
const bytes = {
  name: 'bytes',
  check(value: unknown) {
    if (Buffer.isBuffer(value)) return value;
    throw new TypeError('expected bytes');
  },
  parse: (text: string) => Buffer.from(text, 'hex'),
  print: (value: Buffer) => value.toString('hex'),
};
const mutable = { mutable: true };

@qomType('gadget')
class Gadget extends Device {
  @property('uint64', mutable) wide = 2n ** 64n - 1n;
  @property('int64', mutable) signed = 0n;
  @property('size', mutable) size = 0;
  @property('number', mutable) ratio = 0.5;
  @property('str') label = 'x';
  @property(word, mutable) led = 'on' as const;
  @property(cycles, mutable) cycles = 0n;
  @property(bytes, mutable) mac = Buffer.from([1, 2]);
  @property(listOf(structOf('Span', { base: 'uint64' })), mutable) spans = [];
  @link('gadget', mutable) peer?: Gadget;

  @property('int') get broken(): number {
    throw new Error('sensor fault');
  }
}

@qomType('note', { interfaces: [UserCreatable] })
class Note extends QomObject {
  @property('size') size = 0;
}

@qomType('shelf')
class Shelf extends Device {
  @child() left = create(Note);
}

@qomType('bench-machine', { interfaces: [HotplugHandler] })
export class Bench extends Machine implements HotplugHandler {
  @child() gadget = create(Gadget);
  @child() top = create(Shelf);
  @child() bottom = create(Shelf);

  plug() {}
  unplug() {}
  protected override hotplugHandlerFor() {
    return this;
  }
}

/** A client on a stream within the process. */
export function connect(emulator: Emulator) {
  let output = '';
  const stream = new Duplex({
    read() {},
    write(chunk, _, done) {
      output += chunk;
      done();
    },
  });
  serveQmp(emulator, stream);
  async function send(...chunks: (string | Buffer)[]) {
    for (const chunk of chunks) stream.push(chunk);
    await new Promise(setImmediate);
    const lines = output.split('\r\n').slice(0, -1);
    output = '';
    return lines;
  }
  const all = async (execute: string, args?: object) =>
    (await send(JSON.stringify({ execute, arguments: args }))).map((line) => JSON.parse(line));
  /** The value returned, or the error's class. */
  async function ask(execute: string, args?: object) {
    const reply = (await all(execute, args)).find((message) => !message.event && !message.QMP);
    return reply.error ? reply.error.class : reply.return;
  }
  return { send, all, ask };
}

/** An entry of the schema. Which of these members it has depends on its `meta-type`. */
export type SchemaInfo = Record<
  'name' | `${'meta' | 'arg' | 'ret' | 'element' | 'json'}-type`,
  string
> & {
  values: string[];
  members: { name: string; type: string }[];
};
