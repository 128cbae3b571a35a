import type { Usage } from '../classes/source';
import type { Place } from './contents';

/** A saved value, and what the machine holds in its place. */
export interface Visit {
  readonly saved: object;
  readonly live: unknown;
  readonly place: Place;
  /** How the class uses the member that holds it. */
  readonly usage?: Usage | undefined;
  /** Whether it is inside a borrowed object whose fate has been decided, and shares that fate. */
  readonly isDecided?: boolean | undefined;
}
