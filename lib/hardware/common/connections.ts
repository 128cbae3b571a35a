import { isRecording, record } from '../../object/core/journal';
import type { ObjectState } from '../../object/core/state';
import { peekRecord } from '../../type/core/instance';
import { running } from '../../type/hooks/chaining';

/**
 * Records how to undo a connection of lines or clocks. One that a `realize` hook makes is undone at
 * unrealize. One that a constructor makes is undone only if creating that object fails.
 */
export function recordConnection(disconnect: () => void): void {
  if (!isRecording()) return;
  const maker = peekRecord(running.object) as ObjectState | undefined;
  if (maker?.life !== 'constructing') return record(disconnect);
  record((since) => {
    if (since === maker.createdAt) disconnect();
  });
}
