// The library's state that holds bits and bytes: registers, memory and drives.

import type { LibraryState } from '../../core/parts';
import { addressSpaceKind, busMasterKind } from './address-spaces';
import { bitFieldsKind } from './bit-fields';
import { driveKind, drivesPart } from './drives';
import { memoryMapPart } from './memory-map';
import { ramPart } from './ram';
import { registersPart } from './registers';

export const storageState: LibraryState = {
  kinds: [bitFieldsKind, addressSpaceKind, busMasterKind, driveKind],
  objectParts: [registersPart, ramPart],
  systemParts: [memoryMapPart, drivesPart],
};
