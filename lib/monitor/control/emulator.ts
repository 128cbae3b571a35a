// The monitor lets other programs control a running machine, in QEMU's own protocols. It is the
// counterpart of QEMU's monitor/ folder and qtest server. Its folders, from lowest to highest:
// - json/ reads and writes QMP's dialect of JSON.
// - transport/ opens sockets and stdio as byte streams.
// - control/ has what the protocols share: the `Emulator`, connections, and operations on objects.
// - hmp/ (for people), qmp/ (for programs), qtest/ (for tests of devices) and gdb/ (for debuggers)
//   are the protocols. In each, server.ts serves a stream, and commands.ts has the table of commands.

import { checkCallback, checkChoice, checkOptions, checkOptionTypes } from '../../base/arguments';
import { isPromise } from '../../base/arguments';
import { QomError, messageOf } from '../../base/error';
import { checkEvent } from '../../hardware/machine/host-event';
import { Machine, resetMachine } from '../../hardware/machine/machine';
import { resetRequestsOf } from '../../hardware/machine/request-reset';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import { quitHandlersOf } from '../../hardware/time/on-quit';
import { systemOf, type System } from '../../object/system/system';
import { onTrace, warn } from '../../object/system/trace';
import { watchLoads } from '../../snapshot/core/load-watchers';
import { cast } from '../../type/queries/casts';
import { noteEvent } from './declared-events';
import { flushDevices } from './flush-devices';
import { monitorState } from './run-state';
import { WallClock } from './wall-clock';

/** The options of `new Emulator`. */
export interface EmulatorOptions {
  /** What `query-name` answers. */
  readonly name?: string;
  /** Start in `prelaunch`, as under QEMU's `-S`. */
  readonly paused?: boolean;
  /** What moves virtual time: the host's clock (the default), or only qtest and `advanceTime`. */
  readonly clock?: 'wall' | 'manual';
  /** Never wait for the wall clock, but skip to the next deadline. QEMU: `-icount sleep=off`. */
  readonly noSleep?: boolean;
  /** Shut down in place of each reset that the guest or `reset` asks for. QEMU: `-no-reboot`. */
  readonly noReboot?: boolean;
  /** At such a shutdown, stop the machine and go on serving it. QEMU: `-no-shutdown`. */
  readonly noShutdown?: boolean;
}

/** An emulator's run state, as `query-status` names it. */
export type EmulatorStatus = 'prelaunch' | 'running' | 'paused' | 'shutdown';

/** The data of the event `SHUTDOWN`. */
type ShutdownCause = { readonly guest: boolean; readonly reason: string };

/** An event in QMP's form. The timestamp is the host's time. */
export interface EmulatorEvent {
  readonly timestamp: { readonly seconds: number; readonly microseconds: number };
  readonly event: string;
  readonly data?: Readonly<Record<string, unknown>>;
}

const inUse = new WeakSet<Machine>();
const ended = new WeakSet<Emulator>();

/** Whether `quit` has run. The status cannot tell, since `noShutdown` also leads to `shutdown`. */
export function hasQuit(emulator: Emulator): boolean {
  return ended.has(emulator);
}

/**
 * A machine with a run state, a clock and events: what the monitors control.
 *
 * ```ts
 * const emulator = new Emulator(startMachine(Board), { clock: 'manual' });
 * ```
 */
export class Emulator {
  readonly machine: Machine;
  readonly system: System;
  readonly name: string | undefined;
  readonly clock: 'wall' | 'manual';
  /** Resolves after `quit`, once the devices have flushed. */
  readonly finished: Promise<void>;
  #status: EmulatorStatus = 'prelaunch';
  #finish!: () => void;
  #isGuestReset = false;
  readonly #noReboot: boolean;
  readonly #noShutdown: boolean;
  readonly #wallClock: WallClock | undefined;
  readonly #listeners = new Set<(event: EmulatorEvent) => void>();
  readonly #unsubscribes: (() => void)[];

  constructor(machine: Machine, options: EmulatorOptions = {}) {
    checkOptions(
      options,
      ['name', 'paused', 'clock', 'noSleep', 'noReboot', 'noShutdown'],
      'Emulator',
    );
    checkOptionTypes(options, 'string', ['name'], 'Emulator');
    checkOptionTypes(
      options,
      'boolean',
      ['paused', 'noSleep', 'noReboot', 'noShutdown'],
      'Emulator',
    );
    this.clock = options.clock ?? 'wall';
    checkChoice(this.clock, ['wall', 'manual'], 'a clock');
    if (options.noSleep && this.clock === 'manual') {
      throw new QomError('invalid-argument', 'A manual clock never waits. Remove noSleep.');
    }
    this.machine = cast(machine, Machine);
    if (inUse.has(machine)) {
      throw new QomError('in-use', 'The machine has an emulator already. Share it, or quit it.');
    }
    inUse.add(machine);
    this.system = systemOf(machine);
    // System memory is created at first use. Do that now, so that no query changes the tree.
    addressSpaceOf(this.system);
    this.name = options.name;
    this.finished = new Promise((resolve) => (this.#finish = resolve));
    this.#wallClock =
      this.clock === 'wall' ? new WallClock(this.system, !options.noSleep) : undefined;
    this.#unsubscribes = this.#forwardSystemEvents();
    this.#noReboot = options.noReboot ?? false;
    this.#noShutdown = options.noShutdown ?? false;
    this.#divertGuestResets();
    if (!options.paused) this.resume();
  }

  get status(): EmulatorStatus {
    return this.#status;
  }

  /** Pauses a running machine, and its wall clock. QEMU: `vm_stop`. */
  stop(): void {
    this.syncTime();
    this.#stopIn('paused');
  }

  /** Runs a machine that is paused or in `prelaunch`. QEMU: `vm_start`. */
  resume(): void {
    if (this.#status === 'running' || hasQuit(this)) return;
    if (this.#status === 'shutdown') {
      throw new QomError('needs-reset', 'Resetting the Virtual Machine is required');
    }
    this.#status = 'running';
    monitorState(this.system).state = undefined;
    this.#wallClock?.start();
    this.emit('RESUME');
  }

  /** Cold-resets the machine. A paused one goes back to `prelaunch`. QEMU: `qmp_system_reset`. */
  reset(): void {
    this.syncTime();
    if (this.#noReboot) return this.#shutDown({ guest: false, reason: 'host-qmp-system-reset' });
    this.#isGuestReset = false;
    resetMachine(this.machine);
  }

  /**
   * Stops for good, runs the devices' `onQuit` handlers, and ends every connection. The machine
   * stays as it is. QEMU: `qmp_quit`.
   */
  quit(reason: string = 'host-qmp-quit'): void {
    this.#quit({ guest: false, reason });
  }

  /** Brings virtual time up to the wall clock. Call it before giving the machine input. */
  syncTime(): void {
    this.#wallClock?.sync();
  }

  /** Calls `listener` at each event. Returns a function that stops it. */
  onEvent(listener: (event: EmulatorEvent) => void): () => void {
    checkCallback(listener, 'The listener for events');
    const entry = (event: EmulatorEvent): void => listener(event);
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  /** Sends an event to every listener, and so to every QMP client. QEMU: `qapi_event_emit`. */
  emit(event: string, data?: EmulatorEvent['data']): void {
    checkEvent(event, data);
    noteEvent(this.system, event, data);
    const now = Date.now();
    const timestamp = { seconds: Math.floor(now / 1000), microseconds: (now % 1000) * 1000 };
    const message = data ? { timestamp, event, data } : { timestamp, event };
    const report = (error: unknown): void =>
      warn(this.system, `A listener for the event ${event} failed: ${messageOf(error)}`);
    for (const listener of [...this.#listeners]) {
      try {
        const result: unknown = listener(message);
        if (isPromise(result)) result.then(undefined, report);
      } catch (error) {
        report(error);
      }
    }
  }

  #stopIn(status: 'paused' | 'shutdown'): void {
    if (this.#status !== 'running') return;
    this.#wallClock?.stop();
    this.#status = status;
    this.emit('STOP');
  }

  #shutDown(cause: ShutdownCause): void {
    if (hasQuit(this)) return;
    if (!this.#noShutdown) return this.#quit(cause);
    this.emit('SHUTDOWN', cause);
    this.#stopIn('shutdown');
  }

  #quit(cause: ShutdownCause): void {
    // Handlers must see the present. With none, no device has any reason to run again.
    if (quitHandlersOf(this.system).size > 0) this.syncTime();
    if (hasQuit(this)) return;
    ended.add(this);
    this.#status = 'shutdown';
    this.#wallClock?.stop();
    const flushed = flushDevices(this.system);
    for (const unsubscribe of this.#unsubscribes) unsubscribe();
    inUse.delete(this.machine);
    this.emit('SHUTDOWN', cause);
    void flushed.finally(this.#finish);
  }

  #divertGuestResets(): void {
    const requests = resetRequestsOf(this.system);
    const shutDown = (): void => this.#shutDown({ guest: true, reason: 'guest-reset' });
    requests.instead = this.#noReboot ? shutDown : undefined;
    // This outlasts `quit`, because the rest of a step of time may bring another request.
    void this.finished.then(() => {
      if (requests.instead === shutDown) requests.instead = undefined;
    });
  }

  #forwardSystemEvents(): (() => void)[] {
    const { system } = this;
    return [
      onTrace(system, 'host-event', ({ event, data }) => this.emit(event, data)),
      onTrace(system, 'reset-request', () => (this.#isGuestReset = true)),
      onTrace(system, 'machine-reset', ({ resetType }) => {
        if (resetType !== 'snapshot-load') this.#announceReset();
      }),
      watchLoads(system, { before: () => this.#wallClock?.stop(), after: () => this.#afterLoad() }),
      onTrace(system, 'device-deleted', ({ id, path }) => {
        if (path === undefined) return;
        this.emit('DEVICE_DELETED', id === undefined ? { path } : { device: id, path });
      }),
    ];
  }

  /** Follows the wall clock from the restored time. The load's reset also ends a shutdown. */
  #afterLoad(): void {
    if (this.#status === 'running') this.#wallClock?.start();
    else if (this.#status === 'shutdown') this.#status = 'paused';
  }

  #announceReset(): void {
    monitorState(this.system).state = undefined;
    const guest = this.#isGuestReset;
    this.#isGuestReset = false;
    if (this.#status !== 'running') this.#status = 'prelaunch';
    this.emit('RESET', { guest, reason: guest ? 'guest-reset' : 'host-qmp-system-reset' });
  }
}
