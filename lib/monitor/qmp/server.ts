// QMP is QEMU's protocol for programs. The server greets, the client sends `qmp_capabilities`, and
// then each JSON request gets one reply, with events in between. The commands are in commands.ts.

import type { Duplex } from 'node:stream';
import { checkOptions, checkOptionTypes, show } from '../../base/arguments';
import { QomError, messageOf } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { Connection, type Protocol } from '../control/connection';
import type { Emulator, EmulatorEvent } from '../control/emulator';
import { JsonStream } from '../json/parser';
import { printJson } from '../json/printer';
import { isJsonObject, JsonFault, type Json, type JsonObject } from '../json/value';
import { describeVersion, NEGOTIATE, qmpCommands } from './commands';
import { QmpError, type Handler } from './handler';

type Message = Json | JsonFault;

/** Input is parsed this much at a time, so that parsing pauses when the replies back up. */
const SLICE_LENGTH = 16 * 1024;

/** The options of `serveQmp`. */
export interface QmpOptions {
  /** Indent each message over several lines, as `-qmp-pretty` does. */
  readonly pretty?: boolean;
}

/** Speaks QMP on a stream, until it ends or the emulator quits. QEMU: `monitor_init_qmp`. */
export function serveQmp(emulator: Emulator, stream: Duplex, options: QmpOptions = {}): void {
  checkOptions(options, ['pretty'], 'serveQmp');
  checkOptionTypes(options, 'boolean', ['pretty'], 'serveQmp');
  new QmpSession(emulator, stream, options.pretty === true).greet();
}

class QmpSession implements Protocol<Message> {
  private readonly connection: Connection<Message>;
  private readonly parsed: Message[] = [];
  private readonly parser = new JsonStream((message) => this.parsed.push(message));
  /** Stops this client's events. It is undefined until the client has negotiated. */
  private stopListening: (() => void) | undefined = undefined;
  /** The events to send after the running command's reply. Undefined between commands. */
  private afterReply: string | undefined = undefined;
  private repliesFirst = false;

  constructor(
    private readonly emulator: Emulator,
    stream: Duplex,
    private readonly isPretty: boolean,
  ) {
    this.connection = new Connection(emulator, stream, this);
  }

  greet(): void {
    this.connection.send(this.format({ QMP: { version: describeVersion(), capabilities: [] } }));
  }

  *split(chunk: Buffer): Iterable<Message> {
    for (let at = 0; at < chunk.length; at += SLICE_LENGTH) {
      this.parser.push(chunk.subarray(at, at + SLICE_LENGTH));
      yield* this.parsed.splice(0);
    }
  }

  answer(message: Message): string {
    if (message instanceof JsonFault) return this.refuse(`JSON parse error, ${message.reason}.`);
    if (!isJsonObject(message)) return this.refuse('QMP input must be a JSON object.');
    const { id } = message;
    this.afterReply = '';
    this.repliesFirst = false;
    let reply: string;
    try {
      const result = this.execute(message);
      reply = this.format({ return: result === undefined ? {} : result, id });
    } catch (error) {
      reply = this.format({ error: describeError(error), id });
    }
    const { afterReply } = this;
    this.afterReply = undefined;
    return reply + afterReply;
  }

  close(): void {
    this.stopListening?.();
  }

  private execute(request: JsonObject): unknown {
    for (const key in request) {
      if (key === 'execute' || key === 'arguments' || key === 'id') continue;
      const hint = didYouMean(key, ['execute', 'arguments', 'id']);
      throw new QmpError(`QMP input member ${show(key)} is unexpected.${hint}`);
    }
    const { execute: name, arguments: args = {} } = request;
    if (typeof name !== 'string') {
      throw new QmpError(
        "QMP input needs the member 'execute', with a command's name as a string.",
      );
    }
    if (!isJsonObject(args)) throw new QmpError("QMP input member 'arguments' must be an object.");
    if (name === NEGOTIATE) return this.negotiate(args);
    const handler = this.find(name);
    this.repliesFirst = handler.repliesFirst === true;
    return handler.run(args, this.emulator);
  }

  private find(name: string): Handler {
    if (!this.stopListening) {
      throw new QmpError(`Negotiate first, with the command '${NEGOTIATE}'.`, 'CommandNotFound');
    }
    const handler = qmpCommands.get(name);
    if (handler) return handler;
    const hint = didYouMean(name, qmpCommands.keys()) || " 'query-commands' lists them.";
    throw new QmpError(`There is no command ${show(name)}.${hint}`, 'CommandNotFound');
  }

  private negotiate(args: JsonObject): void {
    qmpCommands.get(NEGOTIATE)!.run(args, this.emulator);
    if (this.stopListening) {
      throw new QmpError('This connection has negotiated already.', 'CommandNotFound');
    }
    this.stopListening = this.emulator.onEvent((event) => this.announce(event));
  }

  private announce(event: EmulatorEvent): void {
    // Clients read the reply to `device_del` first, and only then wait for this event.
    const isLate = event.event === 'DEVICE_DELETED' || this.repliesFirst;
    if (isLate && this.afterReply !== undefined) {
      this.afterReply += this.format(event);
    } else this.connection.send(this.format(event));
  }

  private refuse(reason: string): string {
    return this.format({ error: { class: 'GenericError', desc: reason } });
  }

  private format(message: object): string {
    const text = this.isPretty
      ? printJson(message, 4).replaceAll('\n', '\r\n')
      : printJson(message);
    return `${text}\r\n`;
  }
}

function describeError(error: unknown): object {
  if (error instanceof QmpError) return { class: error.errorClass, desc: error.message };
  const isMissing = error instanceof QomError && error.code === 'path-not-found';
  return { class: isMissing ? 'DeviceNotFound' : 'GenericError', desc: messageOf(error) };
}
