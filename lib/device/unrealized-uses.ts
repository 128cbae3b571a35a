// A board that maps or wires a device, but forgets `@child()`, gets one that is never realized or
// reset. Each such use is noted on the object that made it, and checked once that is up and running.

import { isRecording } from '../object/core/journal';
import { ObjectSlot } from '../object/core/slots';
import type { ObjectState } from '../object/core/state';
import { warn } from '../object/system/trace';
import { peekRecord } from '../type/core/instance';
import { running } from '../type/hooks/chaining';
import { DeviceRecord } from './records';

interface Use {
  readonly device: DeviceRecord;
  readonly how: 'mapped' | 'wired' | 'clocked';
  readonly lasts: () => boolean;
}

const usesBy = new ObjectSlot<Use[] | undefined>();

/** Notes that the running constructor or `realize` has put a device, or a part of one, to use. */
export function noteUse(part: ObjectState | undefined, how: Use['how'], lasts: Use['lasts']): void {
  const user = peekRecord(running.object) as ObjectState | undefined;
  let owner = part;
  while (owner && !owner.device) owner = owner.parent;
  const device = owner?.device;
  if (!user || !isRecording() || !(device instanceof DeviceRecord) || !device.dormant) return;
  const uses = usesBy.get(user) ?? [];
  uses.push({ device, how, lasts });
  usesBy.set(user, uses);
}

/**
 * Warns once of each unrealized device that `top`, or a part of it, uses. Unless `isFinal`, it passes
 * over those that the caller may yet realize: any that is older than its user, or held by others.
 */
export function warnOfUnrealized(top: ObjectState, isFinal: boolean): void {
  if (!top.extras && !top.children) return;
  const reported = new Set<DeviceRecord>();
  const visit = (user: ObjectState): void => {
    if (user.device instanceof DeviceRecord && user.device.dormant) return;
    const uses = usesBy.get(user);
    if (uses) usesBy.set(user, undefined);
    for (const { device, how, lasts } of uses ?? []) {
      const { state } = device;
      const mayFollow = state.createdAt < user.createdAt || state.parent || state.refs > 1;
      if (!device.dormant || state.finalized || reported.has(device)) continue;
      if (!lasts() || (mayFollow && !isFinal)) continue;
      reported.add(device);
      warn(
        top.system,
        `${user.label()} has ${how} ${state.label()}, which is not realized and so is never reset. ` +
          (state.parent
            ? 'Call realize() on it.'
            : 'Mark its field @child(), or call realize() on it.'),
      );
    }
    if (user.children) for (const child of user.children.values()) visit(child);
  };
  visit(top);
}
