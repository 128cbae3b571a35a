// Serial ports, after QEMU's chardev layer. A `Chardev` is the host's end (the back end), and a
// `SerialPort` is the device's. A `Channel` queues the input, and tracks which side has to wait.

import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { checkId } from '../../base/names';
import { asCallback } from '../../object/core/callbacks';
import { QomObject } from '../../object/core/qom-object';
import { checkSystem } from '../../object/core/slots';
import { ownState, stateOf, type ObjectState } from '../../object/core/state';
import { containerAt } from '../../object/create/container-at';
import type { System } from '../../object/system/system';
import { addChild } from '../../object/tree/children';
import { refuseDuringEnter } from '../../reset/walk';
import { cast } from '../../type/queries/casts';
import { registerBuiltIn } from '../../type/registry/register';
import { isBytes } from '../memory/region/backing';
import { CHANNEL, Channel } from './channel';

/**
 * The type `chardev`: the host's end of a serial port. A subclass supplies `write`.
 * QEMU: `Chardev`.
 */
export abstract class Chardev extends QomObject {
  /** @internal */
  readonly [CHANNEL]: Channel = new Channel(() =>
    asCallback(ownState(this), () => this.onDrained()),
  );

  /** How many bytes of input the device has yet to take. */
  get pendingInput(): number {
    return this[CHANNEL].input.length;
  }

  /**
   * Sends bytes, or text as UTF-8, to the device. What it cannot take yet is kept; the result is then
   * false, and a source that can pause should do so until `onDrained`.
   */
  send(data: Uint8Array | string): boolean {
    const state = stateOf(this);
    const channel = this[CHANNEL];
    refuseDuringEnter(state.system, () => `send input through ${state.label()}`);
    channel.input.pushAll(bytesOf(data));
    channel.offerInput();
    channel.backEndWaits = channel.input.length > 0;
    return !channel.backEndWaits;
  }

  /** Takes a byte from the device. To refuse it, return false, and later call `resumeOutput()`. */
  protected abstract write(byte: number): boolean;

  /** Runs when the device has taken all input, after a `send` that returned false. */
  protected onDrained(): void {}

  /** Tells the device that `write` has room again. */
  protected resumeOutput(): void {
    this[CHANNEL].offerRoom();
  }
}

registerBuiltIn({ name: 'chardev', class: Chardev, abstract: true });

function bytesOf(data: Uint8Array | string): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  if (isBytes(data)) return data;
  throw new QomError('invalid-argument', `send takes a Uint8Array or a string, not ${show(data)}.`);
}

/** The back ends of a system, by id. */
export function chardevsOf(system: System): ReadonlyMap<string, ObjectState> {
  checkSystem(system);
  return stateOf(containerAt(system, '/chardevs')).children ?? new Map<string, ObjectState>();
}

/**
 * Puts a back end at `/chardevs/ID`, where a device's `chardev` property can name it. Returns it.
 * QEMU: `qemu_chardev_new`.
 */
export function addChardev<T extends Chardev>(system: System, id: string, chardev: T): T {
  cast(chardev, Chardev);
  checkId(id);
  if (hasChardev(system, id)) {
    throw new QomError(
      'duplicate-property',
      `The id '${id}' is taken by /chardevs/${id}. Choose another.`,
    );
  }
  return addChild(containerAt(system, '/chardevs'), id, chardev);
}

/** Whether a system has a back end with this id, such as `serial0`. QEMU: `qemu_chr_find`. */
export function hasChardev(system: System, id: string): boolean {
  return chardevsOf(system).has(id);
}
