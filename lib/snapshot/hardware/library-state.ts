import type { LibraryState } from '../core/parts';
import { storageState } from './storage/storage-state';
import { timingState } from './timing/timing-state';

export const libraryState: LibraryState = {
  kinds: [...storageState.kinds, ...timingState.kinds],
  objectParts: [...storageState.objectParts, ...timingState.objectParts],
  systemParts: [...storageState.systemParts, ...timingState.systemParts],
};
