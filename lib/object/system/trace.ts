// Trace events tell tools, specs and the monitor what happens in a system. A higher layer adds an event
// by merging it into `TraceEvents` and calling `declareEvents`.
import { checkCallback, checkChoice, isPromise } from '../../base/arguments';
import { messageOf } from '../../base/error';
import { running } from '../../type/hooks/chaining';
import { routeWarnings } from '../core/callbacks';
import type { QomObject } from '../core/qom-object';
import { checkSystem, systemSlot } from '../core/slots';
import type { System } from './system';

/** The events that `onTrace` reports, by name. */
export interface TraceEvents {
  /** An object has been made in full. */
  create: { readonly object: QomObject };
  /** Something is probably a mistake. With no listener, it goes to the console. */
  warning: { readonly message: string };
}

type Listener = (event: never) => void;

const listenersOf = systemSlot(() => new Map<string, readonly Listener[]>());
const eventNames = ['create', 'warning'];
const audiences = new Map<string, Audience>();
let listenerCount = 0;

/** Lets `onTrace` accept these names. */
export function declareEvents(...names: (keyof TraceEvents)[]): void {
  eventNames.push(...names);
}

/**
 * Declares an event of a hot path, and counts its listeners. Nearly every program listens to
 * something, such as warnings, and `isTraced` then costs a look-up. This costs one comparison.
 */
export class Audience {
  /** How many listeners the event has, in all systems together. */
  size = 0;

  constructor(private readonly name: keyof TraceEvents) {
    declareEvents(name);
    audiences.set(name, this);
  }

  isIn(system: System): boolean {
    return this.size !== 0 && isTraced(system, this.name);
  }
}

function countListeners(name: string, added: number): void {
  listenerCount += added;
  const audience = audiences.get(name);
  if (audience) audience.size += added;
}

/**
 * Calls `listener` at each such event in a system. Returns a function that stops it. QEMU: the
 * option `-trace`.
 *
 * ```ts
 * onTrace(system, 'realize', ({ object }) => console.log(pathOf(object)));
 * ```
 */
export function onTrace<Name extends keyof TraceEvents>(
  system: System,
  name: Name,
  listener: (event: TraceEvents[Name]) => void,
): () => void {
  checkSystem(system);
  checkChoice(name, eventNames, 'a trace event');
  checkCallback(listener, `The listener for '${name}'`);
  const listeners = listenersOf(system);
  const entry = (event: TraceEvents[Name]): void => {
    const result: unknown = listener(event);
    if (!isPromise(result)) return;
    result.then(undefined, (error) => {
      const message = `An async listener for '${name}' failed: ${messageOf(error)}`;
      // Telling a failed listener for warnings of its own failure would never end.
      if (name === 'warning') console.warn(`typeqom: ${message}`);
      else warn(system, message);
    });
  };
  // Lists are replaced, never changed, so that a listener may remove itself.
  listeners.set(name, [...(listeners.get(name) ?? []), entry]);
  countListeners(name, 1);
  return () => {
    const current = listeners.get(name) ?? [];
    const others = current.filter((other) => other !== entry);
    countListeners(name, others.length - current.length);
    if (others.length > 0) listeners.set(name, others);
    else listeners.delete(name);
  };
}

/** Whether the event has a listener. Ask first, to avoid building an event that nobody hears. */
export function isTraced(system: System, name: keyof TraceEvents): boolean {
  return listenerCount !== 0 && listenersOf(system).has(name);
}

export function trace<Name extends keyof TraceEvents>(
  system: System,
  name: Name,
  event: TraceEvents[Name],
): void {
  // What a listener creates joins the system that it listens to.
  const outer = running.object;
  running.object = system.root;
  try {
    for (const listener of listenersOf(system).get(name) ?? []) listener(event as never);
  } finally {
    running.object = outer;
  }
}

/** Reports a probable mistake that a program may survive. */
export function warn(system: System, message: string): void {
  if (isTraced(system, 'warning')) trace(system, 'warning', { message });
  else console.warn(`typeqom: ${message}`);
}

routeWarnings(warn);
