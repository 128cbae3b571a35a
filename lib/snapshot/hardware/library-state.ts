import type { LibraryState } from '../core/parts';
import { timingState } from './timing/timing-state';

export const libraryState: LibraryState = {
  kinds: [...timingState.kinds],
  objectParts: [...timingState.objectParts],
  systemParts: [...timingState.systemParts],
  ownsField: timingState.ownsField,
};
