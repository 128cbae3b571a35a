import { checkOptions, checkOptionTypes, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { asCallback } from '../../object/core/callbacks';
import { propertyLabel } from '../../object/core/find-property';
import { ownState, type ObjectState } from '../../object/core/state';
import { release, retain, whenStopped } from '../../object/tree/lifetime';
import { refuseDuringEnter } from '../../reset/walk';
import { cast } from '../../type/queries/casts';
import { silence } from '../common/silence';
import { CHANNEL, type SerialHandlers } from './channel';
import { Chardev, chardevsOf } from './chardev';

/** The key under which a `SerialPort` keeps its binding. */
export const BINDING = Symbol('typeqom.binding');

const HANDLERS = ['canReceive', 'receive', 'onWritable'];

/** What ties a port to its device and, while that is realized, to a back end. */
export class PortBinding {
  owner: ObjectState | undefined = undefined;
  /** The property that holds `id`. */
  name = '';
  id = '';
  chardev: Chardev | undefined = undefined;
  private readonly action = (): string => `use the serial port of ${this.owner!.label()}`;

  constructor(private readonly handlers: SerialHandlers) {}

  checkUsable(): void {
    if (this.owner) return refuseDuringEnter(this.owner.system, this.action);
    throw new QomError(
      'bad-decorator',
      "This SerialPort belongs to no device. Mark its field @serial(), and use it after the device's " +
        'constructor.',
    );
  }

  choose(id: string): void {
    if (this.owner!.locked || this.chardev) {
      throw new QomError(
        'locked-property',
        `${propertyLabel(this.owner!, this.name)} cannot change after realize. Set it earlier.`,
      );
    }
    this.id = id;
  }

  /** Takes the chosen back end, until the device is unrealized. */
  attach(): void {
    if (this.id === '') return;
    const owner = this.owner!;
    const backEnd = this.findBackEnd(owner);
    const chardev = cast(backEnd.object, Chardev);
    const channel = chardev[CHANNEL];
    if (channel.user) {
      throw new QomError(
        'in-use',
        `${propertyLabel(owner, this.name)} names ${show(this.id)}, which ${channel.user.label()} ` +
          'is using. Give each port its own back end.',
      );
    }
    retain(backEnd);
    this.chardev = chardev;
    channel.user = owner;
    channel.handlers = this.handlers;
    whenStopped(owner, () => {
      this.chardev = channel.user = channel.handlers = undefined;
      channel.deviceWaits = false;
      release(backEnd);
    });
  }

  private findBackEnd(owner: ObjectState): ObjectState {
    const chardevs = chardevsOf(owner.system);
    const backEnd = chardevs.get(this.id);
    if (backEnd) return backEnd;
    throw new QomError(
      'path-not-found',
      `${propertyLabel(owner, this.name)} names ${show(this.id)}, which is not in /chardevs.` +
        (didYouMean(this.id, chardevs.keys()) || ' Call addChardev() before realize.'),
    );
  }
}

/** A device's end of a serial line. Mark its field `@serial()`. QEMU: `CharBackend`. */
export class SerialPort {
  /** @internal */
  readonly [BINDING]: PortBinding;

  constructor(handlers: SerialHandlers = {}) {
    checkOptions(handlers, HANDLERS, 'SerialPort');
    checkOptionTypes(handlers, 'function', HANDLERS, 'SerialPort');
    this[BINDING] = new PortBinding(handlers);
  }

  /** Whether it has a back end. */
  get connected(): boolean {
    return this[BINDING].chardev !== undefined;
  }

  /**
   * Sends the low 8 bits of `byte`. False means that the back end is full: keep the byte, and try again
   * in `onWritable`. Without a back end, the byte is dropped and counts as sent.
   */
  write(byte: number): boolean {
    const binding = this[BINDING];
    binding.checkUsable();
    if (!Number.isInteger(byte)) {
      throw new QomError('invalid-argument', `write takes a byte as a number, not ${show(byte)}.`);
    }
    const { chardev } = binding;
    if (!chardev || silence.isOn) return true;
    if (asCallback(ownState(chardev), () => chardev['write'](byte & 0xff)) !== false) return true;
    chardev[CHANNEL].deviceWaits = true;
    return false;
  }

  /** Says that `canReceive` may now be true. Waiting input arrives once the current access is over. */
  acceptInput(): void {
    const binding = this[BINDING];
    binding.checkUsable();
    binding.chardev?.[CHANNEL].offerInput();
  }
}
