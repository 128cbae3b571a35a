import { isRecording, record } from '../../object/core/journal';
import type { ObjectState } from '../../object/core/state';
import { running } from '../../type/hooks/chaining';
import { peekRecord } from '../../type/core/instance';

/**
 * Has a connection of lines or clocks end with the `realize` hook that is making it. One that a
 * constructor makes is part of its object, and is undone only if creating that object fails.
 */
export function recordConnection(disconnect: () => void): void {
  if (!isRecording()) return;
  const maker = peekRecord(running.object) as ObjectState | undefined;
  if (maker?.life !== 'constructing') return record(disconnect);
  record((since) => {
    if (since === maker.createdAt) disconnect();
  });
}
