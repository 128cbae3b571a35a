import { checkOptions, isPromise, show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { warn } from '../../object/system/trace';
import { resolveKind, type Kind, type PropertyKind, type ValueOf } from '../../type/kinds/kind';
import type { Emulator } from '../control/emulator';
import { fromJson } from '../json/property-values';
import { anyJson, isJsonObject, type JsonObject } from '../json/value';
import { EMPTY, type ObjectShape, type Shape } from './shapes';

type Kinds = Readonly<Record<string, Kind>>;
type Values<Declared extends Kinds> = { [Name in keyof Declared]: ValueOf<Declared[Name]> };
export type NoKinds = Record<never, Kind>;

/** A QMP command. Its arguments are declared with property kinds, and checked before it runs. */
export interface QmpCommand<Needed extends Kinds = NoKinds, Optional extends Kinds = NoKinds> {
  readonly args?: Needed;
  readonly optionalArgs?: Optional;
  /** What it returns is the reply, and what it throws is the error. It must be synchronous. */
  run(args: Values<Needed> & Partial<Values<Optional>>, emulator: Emulator): unknown;
}

/** A command as the server runs it, and as the schema describes it. */
export interface Handler {
  readonly takes: ObjectShape;
  readonly returns: Shape;
  /** QEMU does its work in the background, so clients wait for its events after the reply. */
  readonly repliesFirst?: boolean;
  /** Takes a request's unchecked `arguments`, and returns the reply's value. */
  run(args: JsonObject, emulator: Emulator): unknown;
}

/** An error with the `class` that its reply is to have, by which clients tell errors apart. */
export class QmpError extends Error {
  constructor(
    message: string,
    readonly errorClass: 'GenericError' | 'CommandNotFound' | 'DeviceNotFound' = 'GenericError',
  ) {
    super(message);
  }
}

/** Makes a handler that checks a request's arguments against the command's, then runs it. */
export function handlerOf<Needed extends Kinds = NoKinds, Optional extends Kinds = NoKinds>(
  command: QmpCommand<Needed, Optional>,
  returns: Shape = EMPTY,
): Handler {
  checkOptions(command, ['args', 'optionalArgs', 'run'], 'A QMP command');
  const { args = {}, optionalArgs = {} } = command;
  if (typeof command.run !== 'function' || !isJsonObject(args) || !isJsonObject(optionalArgs)) {
    throw new QomError(
      'invalid-argument',
      "A QMP command needs a function as run, and takes arguments as { args: { pin: 'uint8' } }.",
    );
  }
  const needed = Object.keys(args);
  const declared = Object.entries({ ...optionalArgs, ...args } as Kinds);
  const kinds = new Map(declared.map(([name, kind]) => [name, resolveKind(kind)]));
  const run: Handler['run'] = (given, emulator) => {
    for (const name of Object.keys(given))
      given[name] = checkArgument(kinds, name, given[name]) as never;
    for (const name of needed) {
      if (!Object.hasOwn(given, name)) throw badParameter(name, 'is missing.');
    }
    const result = command.run(given as Parameters<typeof command.run>[0], emulator);
    if (!isPromise(result)) return result;
    result.then(undefined, (error) =>
      warn(emulator.system, `An async QMP command failed: ${messageOf(error)}`),
    );
    throw new QomError(
      'async-hook',
      "The command's run() returned a promise. Reply at once, and emit an event when the work ends.",
    );
  };
  return { takes: { needed: command.args, optional: command.optionalArgs }, returns, run };
}

function checkArgument(
  kinds: ReadonlyMap<string, PropertyKind>,
  name: string,
  value: unknown,
): unknown {
  const kind = kinds.get(name);
  if (!kind) {
    const names = [...kinds.keys()];
    const hint = didYouMean(name, names) || ` The command takes ${names.join(', ') || 'none'}.`;
    throw badParameter(name, `is unexpected.${hint}`);
  }
  try {
    return kind === anyJson ? value : kind.check(fromJson(kind, value));
  } catch (error) {
    throw badParameter(name, `is invalid: ${messageOf(error).replace(/[^.?]$/, '$&.')}`);
  }
}

function badParameter(name: string, problem: string): QmpError {
  return new QmpError(`Parameter ${show(name)} ${problem}`);
}
