// Interrupt and GPIO lines, after QEMU's qemu_irq. An output is a `Line` and an input is an `Irq`.
// Each has a `Wire`, which holds the level and calls listeners. Both show as properties of a
// device.

import { show } from '../../base/arguments';
import { asDeviceWork } from '../../base/device-work';
import { QomError } from '../../base/error';
import { afterCleanUp } from '../../base/failures';
import { noteUse } from '../../device/unrealized-uses';
import { stateOf } from '../../object/core/state';
import { peekRecord } from '../../type/core/instance';
import { recordConnection } from '../common/connections';
import { DISCONNECTORS, Irq } from './irq';
import { WIRE, Wire, type Listener } from './wire';

/** The key of a line's targets, oldest first, each with the function that disconnects it. */
export const TARGETS = Symbol('typeqom.targets');

/** Maps the listener that `invert` connects to the line that it drives, for the inspector. */
export const inverses = new WeakMap<Listener, Line>();

/**
 * An output, such as an interrupt. It starts low, and may be left unconnected.
 * QEMU: `qdev_init_gpio_out`.
 */
export class Line {
  /** @internal */
  readonly [WIRE] = new Wire();
  /** @internal */
  readonly [TARGETS] = new Map<Irq | Listener, () => void>();

  /** The level that it was last driven to. */
  get level(): boolean {
    return this[WIRE].level;
  }

  /** Drives the line. Every target hears of it at once, even if the level stays the same. */
  set(level: boolean): void {
    this[WIRE].drive(level);
  }

  raise(): void {
    this.set(true);
  }

  lower(): void {
    this.set(false);
  }

  /** Raises the line, then lowers it, even if a target throws. */
  pulse(): void {
    this[WIRE].checkDrivable();
    asDeviceWork(() => {
      try {
        this.set(true);
      } catch (error) {
        throw afterCleanUp(error, () => this.set(false));
      }
      this.set(false);
    });
  }
}

/**
 * Wires an output to an input or a function; call it again to fan out. A line that is high raises
 * its new target. Returns a function that disconnects the two, as does unrealizing the object whose
 * `realize` hook connected them. QEMU: `qdev_connect_gpio_out`.
 *
 * ```ts
 * connect(this.uart.irq, gpioInOf(this.intc, 5));
 * ```
 */
export function connect(line: Line, target: Irq | ((level: boolean) => void)): () => void {
  checkLine(line, 'connect');
  if (typeof target !== 'function') checkInput(line, target);
  const known = line[TARGETS].get(target);
  if (known) return known;
  const disconnect = join(line, target);
  recordConnection(disconnect);
  const lasts = (): boolean => line[TARGETS].has(target);
  noteUse(line[WIRE].driver, 'wired', lasts);
  if (typeof target !== 'function') noteUse(target[WIRE].owner, 'wired', lasts);
  return disconnect;
}

/** `connect` without the checks and the undo record. The target must be new to the line. */
export function join(line: Line, target: Irq | Listener): () => void {
  const irq = typeof target === 'function' ? undefined : target;
  const input = irq?.[WIRE];
  const listener: Listener = input
    ? (level): void => input.drive(level)
    : line[WIRE].ownedByCaller(target as Listener);
  const stopListening = line[WIRE].listen(listener);
  const disconnect = (): void => {
    if (line[TARGETS].get(target) !== disconnect) return;
    stopListening();
    line[TARGETS].delete(target);
    irq?.[DISCONNECTORS].delete(disconnect);
  };
  line[TARGETS].set(target, disconnect);
  irq?.[DISCONNECTORS].add(disconnect);
  try {
    if (line.level) listener(true);
  } catch (error) {
    throw afterCleanUp(error, disconnect);
  }
  return disconnect;
}

/**
 * A line that is high while `line` is low. QEMU: `qemu_irq_invert`.
 *
 * ```ts
 * connect(invert(this.timer.irq), gpioInOf(this.led));
 * ```
 */
export function invert(line: Line): Line {
  checkLine(line, 'invert');
  const inverse = new Line();
  inverse[WIRE].level = !line.level;
  inverse[WIRE].inverts = line[WIRE];
  const follow: Listener = (level) => inverse.set(!level);
  inverses.set(follow, inverse);
  connect(line, follow);
  return inverse;
}

export function checkLine(line: Line, caller: string): void {
  if (line instanceof Line) return;
  const found = peekRecord(line)?.label() ?? show(line);
  throw new QomError(
    'invalid-argument',
    `${caller} takes a Line first, not ${found}. Give it a @gpioOut field, or gpioOutOf(device).`,
  );
}

function checkInput(line: Line, target: unknown): void {
  const owner = line[WIRE].driver;
  if (!(target instanceof Irq)) {
    const found = target instanceof Line ? 'a Line' : (peekRecord(target)?.label() ?? show(target));
    throw new QomError(
      'invalid-argument',
      `Cannot connect ${line[WIRE].label()} to ${found}. Give it gpioInOf(device), or a function ` +
        'of the level.',
    );
  }
  const input = stateOf(target);
  if (!owner || owner.system === input.system || !owner.isInTree() || !input.isInTree()) return;
  throw new QomError(
    'wrong-system',
    `Cannot connect ${line[WIRE].label()} to ${input.label()} of another system. Create both in ` +
      'one system, or connect a function that calls setIrq().',
  );
}
