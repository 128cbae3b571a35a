import type { ObjectState } from '../../object/core/state';
import { currentSystem } from '../../object/system/system';
import { refuseDuringEnter } from '../../reset/walk';
import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { Failures } from '../../base/failures';
import { beginDeviceWork, endDeviceWork } from '../common/device-work';

/** Leads from a `Line` or an `Irq` to its wire. */
export const WIRE = Symbol('typeqom.wire');

/** Feedback that settles does so in a few rounds. More means an oscillator. */
const MAX_FEEDBACK = 16;

export type Listener = (level: boolean) => void;

/** What outputs and inputs share: a level, and those who hear of it. */
export class Wire {
  level = false;
  owner: ObjectState | undefined = undefined;
  /** The property of `owner` that this is. Empty if it is the owner itself. */
  name = '';
  /** The wire that this is the inverse of, if any. */
  inverts: Wire | undefined = undefined;
  /** Replaced, never changed, so that a listener may connect and disconnect. */
  private listeners: readonly Listener[] = [];
  private nesting = 0;
  private readonly action = (): string => `drive ${this.label()}`;

  /** The object whose system this wire is in. */
  get driver(): ObjectState | undefined {
    return this.owner ?? this.inverts?.driver;
  }

  label(): string {
    if (!this.owner) return this.inverts ? `the inverse of ${this.inverts.label()}` : 'a line';
    return this.name ? `${this.name} of ${this.owner.label()}` : this.owner.label();
  }

  /** Adds a listener after the others. Returns a function that removes it. */
  listen(listener: Listener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => this.remove(listener);
  }

  /** The same, but ahead of the others, so that it hears of a cause before its effects. */
  watch(listener: Listener): () => void {
    this.listeners = [listener, ...this.listeners];
    return () => this.remove(listener);
  }

  checkDrivable(): void {
    refuseDuringEnter(this.driver?.system ?? currentSystem(), this.action);
  }

  drive(level: boolean): void {
    if (typeof level !== 'boolean' || this.nesting === MAX_FEEDBACK) throw this.refusal(level);
    this.checkDrivable();
    this.level = level;
    const { listeners } = this;
    let failures: Failures | undefined;
    this.nesting++;
    beginDeviceWork();
    try {
      for (let index = 0; index < listeners.length; index++) {
        try {
          // Not `level`: an earlier listener may have driven the wire again.
          listeners[index]!(this.level);
        } catch (error) {
          (failures ??= new Failures()).add(error);
          if (error instanceof QomError && error.code === 'cycle') break;
        }
      }
    } finally {
      this.nesting--;
      if (failures) failures.attempt(endDeviceWork);
      else endDeviceWork();
    }
    failures?.throwIfAny();
  }

  private remove(listener: Listener): void {
    this.listeners = this.listeners.filter((other) => other !== listener);
  }

  private refusal(level: unknown): QomError {
    if (typeof level !== 'boolean') {
      return new QomError(
        'invalid-argument',
        `Cannot drive ${this.label()} to ${show(level)}: a level is true or false.`,
      );
    }
    return new QomError(
      'cycle',
      `Driving ${this.label()} drives it again without end. Break the loop, or have a handler in ` +
        'it return when its level has not changed.',
    );
  }
}
