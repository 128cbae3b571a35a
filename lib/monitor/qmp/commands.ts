import { createRequire } from 'node:module';
import { show } from '../../base/arguments';
import { listTypes } from '../../type/queries/describe';
import { QomError } from '../../base/error';
import type { Kind } from '../../type/kinds/kind';
import type * as Hmp from '../hmp/run-line';
import { machineName } from '../control/operations';
import { handlerOf, QmpRefusal } from './handler';
import type { Handler, NoKinds, QmpCommand } from './handler';
import { qomCommands } from './qom-commands';

/** The one command that belongs to a connection, and so is in no table. */
export const NEGOTIATE = 'qmp_capabilities';

const requireOwn = createRequire(__filename);

/** Clients choose their dialect by `qemu`, so it names the release whose replies ours follow. */
export function describeVersion(): object {
  const { version } = requireOwn(require.resolve('typeqom/package.json')) as { version: string };
  return { qemu: { micro: 0, minor: 2, major: 7 }, package: `TypeQOM ${version}` };
}

const controlCommands: Readonly<Record<string, Handler>> = {
  stop: handlerOf({ run: (_, emulator) => emulator.stop() }),
  cont: handlerOf({ run: (_, emulator) => emulator.resume() }),
  system_reset: handlerOf({ run: (_, emulator) => emulator.reset() }),
  quit: handlerOf({ run: (_, emulator) => emulator.quit() }),
  'query-status': handlerOf({
    run: (_, { status }) => ({ status, singlestep: false, running: status === 'running' }),
  }),
  'query-version': handlerOf({ run: describeVersion }),
  'query-name': handlerOf({ run: (_, { name }) => ({ name }) }),
  'query-commands': handlerOf({
    run: () => [NEGOTIATE, ...qmpCommands.keys()].map((name) => ({ name })),
  }),
  'query-machines': handlerOf({
    run: () =>
      listTypes({ implements: 'machine' }).map(({ name }) => ({
        name: machineName(name),
        'cpu-max': 1,
        'hotpluggable-cpus': false,
        'numa-mem-supported': false,
        deprecated: false,
      })),
  }),
  'human-monitor-command': handlerOf({
    args: { 'command-line': 'str' },
    optionalArgs: { 'cpu-index': 'int' },
    run(args, emulator) {
      if (args['cpu-index'])
        throw new QmpRefusal('GenericError', "Parameter 'cpu-index' must be 0.");
      // Loaded here, since most clients never ask and all of them wait for the greeting.
      return (requireOwn('../hmp/run-line') as typeof Hmp).runHmp(emulator, args['command-line']);
    },
  }),
};

export const qmpCommands: Map<string, Handler> = new Map(
  Object.entries({ ...controlCommands, ...qomCommands }),
);

/**
 * Adds a command to every QMP monitor in the process. Returns a function that removes it.
 *
 * ```ts
 * addQmpCommand('x-advance', {
 *   args: { ns: 'int' },
 *   run: ({ ns }, { system }) => advanceTime(system, ns),
 * });
 * ```
 */
export function addQmpCommand<
  const Needed extends Readonly<Record<string, Kind>> = NoKinds,
  const Optional extends Readonly<Record<string, Kind>> = NoKinds,
>(name: string, command: QmpCommand<Needed, Optional>): () => void {
  if (typeof name !== 'string' || !/^[A-Za-z_][\w.-]*$/.test(name)) {
    throw new QomError(
      'invalid-name',
      `${show(name)} cannot name a command. Start with a letter or '_', then use letters, ` +
        "digits, '-', '_' or '.'.",
    );
  }
  if (name === NEGOTIATE || qmpCommands.has(name)) {
    throw new QomError('duplicate-command', `QMP has a command '${name}' already. Rename yours.`);
  }
  const handler = handlerOf(command);
  qmpCommands.set(name, handler);
  return () => void (qmpCommands.get(name) === handler && qmpCommands.delete(name));
}
