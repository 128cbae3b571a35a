import type { LibraryState } from '../core/parts';

export const libraryState: LibraryState = { kinds: [], objectParts: [], systemParts: [] };
