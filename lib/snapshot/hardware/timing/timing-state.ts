import type { LibraryState } from '../../core/parts';
import { clockPart } from './clocks';
import { levelsPart, lineKind } from './lines';
import { resetsPart } from './resets';
import { memoryChardevsPart, serialPortKind } from './serial';
import { counterKind, timePart, timerKind } from './time';

/** What is in motion in a machine: time, clocks, levels, bytes in transit and resets. */
export const timingState = {
  kinds: [timerKind, counterKind, lineKind, serialPortKind],
  objectParts: [clockPart, levelsPart],
  systemParts: [timePart, memoryChardevsPart, resetsPart],
} satisfies LibraryState;
