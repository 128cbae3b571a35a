import type { ObjectState } from '../../object/core/state';
import { Failures } from '../../base/failures';
import { whenIdle } from '../common/device-work';
import { ByteQueue } from './byte-queue';

/** Leads from a back end to its channel. */
export const CHANNEL = Symbol('typeqom.channel');

/** What a device does with its serial port's traffic. A port that only sends needs none of these. */
export interface SerialHandlers {
  /** Whether there is room for a byte. The default is true. After a false, call `acceptInput()`. */
  canReceive?(): boolean;
  receive?(byte: number): void;
  /** The back end has room again, after a `write` that returned false. */
  onWritable?(): void;
}

/** The traffic between one back end and the device that uses it. */
export class Channel {
  readonly input = new ByteQueue();
  user: ObjectState | undefined = undefined;
  handlers: SerialHandlers | undefined = undefined;
  /** The device has had a byte refused, and waits to hear of room. */
  deviceWaits = false;
  /** The same for the back end, whose input has had to queue. */
  backEndWaits = false;
  private isDeliveryDue = false;
  private readonly onDrained: () => void;

  constructor(onDrained: () => void) {
    this.onDrained = onDrained;
  }

  /** Waits for the running access to end, so that no device is entered in the middle of its work. */
  offerInput(): void {
    if (this.isDeliveryDue || this.input.length === 0) return;
    this.isDeliveryDue = true;
    whenIdle(() => this.deliver());
  }

  offerRoom(): void {
    if (!this.deviceWaits) return;
    whenIdle(() => {
      // A reset in the meantime has dropped the byte that was waiting.
      if (!this.deviceWaits) return;
      this.deviceWaits = false;
      this.handlers?.onWritable?.();
    });
  }

  private deliver(): void {
    const failures = new Failures();
    this.isDeliveryDue = false;
    failures.attempt(() => this.feedDevice());
    // Even if the last byte threw: a source that has paused would otherwise wait for ever.
    if (this.input.length === 0 && this.backEndWaits) {
      this.backEndWaits = false;
      failures.attempt(this.onDrained);
    }
    failures.throwIfAny();
  }

  private feedDevice(): void {
    const { input } = this;
    while (input.length > 0 && this.handlers?.receive && (this.handlers.canReceive?.() ?? true)) {
      this.handlers.receive(input.shift());
    }
  }
}
