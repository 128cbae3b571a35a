import { whenIdle } from '../../base/device-work';
import { Failures } from '../../base/failures';
import { asCallback, watchResult } from '../../object/core/callbacks';
import type { ObjectState } from '../../object/core/state';
import { silence } from '../common/silence';
import { ByteQueue } from './byte-queue';

/** The key under which a `Chardev` keeps its channel. */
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
  /** The back end has refused a byte, and the device waits for `onWritable`. */
  deviceWaits = false;
  /** Input has had to queue, and the back end waits for `onDrained`. */
  backEndWaits = false;
  private isDeliveryDue = false;

  constructor(private readonly onDrained: () => void) {}

  /** Delivers queued input once the running access has ended, so that no device is re-entered. */
  offerInput(): void {
    if (this.isDeliveryDue || this.input.length === 0 || silence.isOn) return;
    this.isDeliveryDue = true;
    whenIdle(() => this.deliver());
  }

  offerRoom(): void {
    if (!this.deviceWaits) return;
    whenIdle(() => {
      // A reset in the meantime has dropped the byte that was waiting.
      if (!this.deviceWaits) return;
      this.deviceWaits = false;
      if (this.user) asCallback(this.user, () => this.handlers?.onWritable?.());
    });
  }

  /** Wakes a back end that waits for input to drain, if the queue was emptied in another way. */
  offerDrained(): void {
    if (this.backEndWaits && this.input.length === 0) whenIdle(() => this.deliver());
  }

  private deliver(): void {
    const failures = new Failures();
    this.isDeliveryDue = false;
    const { user } = this;
    if (user) failures.attempt(() => asCallback(user, () => this.feedDevice(user)));
    // Even if the last byte threw: a source that has paused would otherwise wait for ever.
    if (this.input.length === 0 && this.backEndWaits) {
      this.backEndWaits = false;
      failures.attempt(this.onDrained);
    }
    failures.throwIfAny();
  }

  private feedDevice(user: ObjectState): void {
    const { input } = this;
    while (input.length > 0 && this.handlers?.receive) {
      if (!watchResult(user, this.handlers.canReceive?.() ?? true)) return;
      watchResult(user, this.handlers.receive(input.shift()));
    }
  }
}
