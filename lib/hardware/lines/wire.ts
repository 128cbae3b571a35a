import { show } from '../../base/arguments';
import { beginDeviceWork, endDeviceWork } from '../../base/device-work';
import { QomError } from '../../base/error';
import { Failures } from '../../base/failures';
import { asCallback } from '../../object/core/callbacks';
import type { QomObject } from '../../object/core/qom-object';
import { ownState, type ObjectState } from '../../object/core/state';
import { currentSystem } from '../../object/system/system';
import { Audience, trace } from '../../object/system/trace';
import { refuseDuringEnter } from '../../reset/walk';
import { peekRecord } from '../../type/core/instance';
import { running } from '../../type/hooks/chaining';
import { silence } from '../common/silence';

declare module '../../object/system/trace' {
  interface TraceEvents {
    /** An input or output of `object` has a new level, which its targets are about to hear. */
    'line-change': {
      readonly object: QomObject;
      /** The name of its property, such as `irq[0]`. */
      readonly line: string;
      readonly direction: 'in' | 'out';
      readonly level: boolean;
    };
  }
}

const audience = new Audience('line-change');

/** The key under which a `Line` or an `Irq` keeps its wire. */
export const WIRE = Symbol('typeqom.wire');

/** How deeply listeners may drive their own wire again before that counts as an endless loop. */
const MAX_FEEDBACK = 16;

export type Listener = (level: boolean) => void;

/** The level of an output or input, and the listeners to call when it is driven. */
export class Wire {
  level = false;
  owner: ObjectState | undefined = undefined;
  /** The name of its property on `owner`. It is empty for an `Irq`, which is its own owner. */
  name = '';
  /** The wire that this is the inverse of, if any. */
  inverts: Wire | undefined = undefined;
  /** Each load of a snapshot puts a new object here, for those who keep the last level they heard. */
  restored: { readonly level: boolean } | undefined = undefined;
  /** Changes replace this array, so that a listener may connect and disconnect during a drive. */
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

  /** Makes a user's function a callback of the object whose code is running, or else of the system. */
  ownedByCaller(listener: Listener): Listener {
    const caller = peekRecord(running.object) as ObjectState | undefined;
    return (level) => {
      const owner = caller ?? ownState((this.driver?.system ?? currentSystem()).root);
      asCallback(owner, () => listener(level));
    };
  }

  /** Adds a listener after the others. Returns a function that removes it. */
  listen(listener: Listener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => this.remove(listener);
  }

  /** Adds a listener before the others, so that a test sees a change before its effects. */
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
    const isTraced = audience.size !== 0 && level !== this.level;
    this.level = level;
    if (silence.isOn) return;
    const { listeners } = this;
    let failures: Failures | undefined;
    this.nesting++;
    beginDeviceWork();
    try {
      if (isTraced) this.traceChange((failures = new Failures()));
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

  private traceChange(failures: Failures): void {
    const { owner, name, level } = this;
    if (!owner || !audience.isIn(owner.system)) return;
    const event = name
      ? ({ object: owner.object, line: name, direction: 'out', level } as const)
      : ({
          object: (owner.parent ?? owner).object,
          line: owner.name,
          direction: 'in',
          level,
        } as const);
    failures.attempt(() => trace(owner.system, 'line-change', event));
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
