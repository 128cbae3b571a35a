// Each system has a table of drives. The host adds one under an id, and perhaps at an interface and
// index. A board looks up the id by interface and index, and passes it to a device's `drive`
// property. The device claims that drive as it is realized, and has it to itself until unrealize.

import { checkChoice, checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { checkId } from '../../base/names';
import { didYouMean } from '../../base/suggest';
import { record } from '../../object/core/journal';
import type { QomObject } from '../../object/core/qom-object';
import { checkSystem, systemSlot } from '../../object/core/slots';
import { stateOf, type ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { whenStopped } from '../../object/tree/lifetime';
import { checkCount, Drive } from './drive';

/** The kinds of socket in which a board can look for a drive. QEMU: `BlockInterfaceType`. */
export type DriveInterface =
  'none' | 'ide' | 'scsi' | 'floppy' | 'pflash' | 'mtd' | 'sd' | 'virtio' | 'xen';

export const DRIVE_INTERFACES: readonly DriveInterface[] = [
  'none',
  'ide',
  'scsi',
  'floppy',
  'pflash',
  'mtd',
  'sd',
  'virtio',
  'xen',
];

/** Where a board finds a drive. */
export interface AddDriveOptions {
  /** The default is `none`: only its id finds the drive. */
  readonly if?: DriveInterface | undefined;
  /** The default is the lowest that is free at that interface. */
  readonly index?: number | undefined;
}

interface DriveEntry {
  readonly drive: Drive;
  readonly if: DriveInterface;
  readonly index: number;
  user: ObjectState | undefined;
}

/** A system's drives, by id. */
export const drivesOf = systemSlot(() => new Map<string, DriveEntry>());

/** Every drive that some system was given, as opposed to one that a device made for itself. */
export const addedDrives = new WeakSet<object>();

/** Gives a system a drive, which a device's `drive` property can name. Returns it. QEMU: `drive_new`. */
export function addDrive<T extends Drive>(
  system: System,
  id: string,
  drive: T,
  options: AddDriveOptions = {},
): T {
  checkId(id);
  checkOptions(options, ['if', 'index'], 'addDrive');
  if (!(drive instanceof Drive)) {
    throw new QomError(
      'invalid-argument',
      `addDrive takes a Drive, such as a MemoryDrive, not ${show(drive)}.`,
    );
  }
  const { if: kind = 'none', index = freeDriveIndex(system, kind) } = options;
  const rival = findDrive(system, kind, index);
  if (rival !== undefined) {
    throw new QomError(
      'in-use',
      `The drive '${rival}' is at if=${kind},index=${index} already. Choose another index.`,
    );
  }
  const drives = drivesOf(system);
  if (drives.has(id)) {
    throw new QomError('duplicate-property', `A drive has the id '${id}' already. Choose another.`);
  }
  drives.set(id, { drive, if: kind, index, user: undefined });
  addedDrives.add(drive);
  record(() => drives.delete(id));
  return drive;
}

/** The id of the drive at this interface and index, if there is one. QEMU: `drive_get_by_index`. */
export function findDrive(system: System, kind: DriveInterface, index = 0): string | undefined {
  checkSystem(system);
  checkChoice(kind, DRIVE_INTERFACES, "a drive's interface");
  checkCount(index, "A drive's index");
  return [...drivesOf(system)].find(([, entry]) => entry.if === kind && entry.index === index)?.[0];
}

export function freeDriveIndex(system: System, kind: DriveInterface): number {
  let index = 0;
  while (findDrive(system, kind, index) !== undefined) index++;
  return index;
}

/**
 * Takes the drive with this id until the device is unrealized. Call it in `realize`. An empty id
 * means that the device has no drive. QEMU: `blk_attach_dev`.
 *
 * ```ts
 * this.storage = claimDrive(this, this.drive);
 * ```
 */
export function claimDrive(device: QomObject, id: string): Drive | undefined {
  const user = stateOf(device);
  if (user.life === 'constructing') {
    throw new QomError(
      'invalid-argument',
      `${user.type.className} calls claimDrive() before its properties are set. Move the call to realize().`,
    );
  }
  if (id === '') return undefined;
  const drives = drivesOf(user.system);
  const entry = drives.get(id);
  if (!entry) {
    throw new QomError(
      'path-not-found',
      `${user.label()} names the drive ${show(id)}, which does not exist.` +
        (didYouMean(id, drives.keys()) || ' Add it with -drive, or with addDrive().'),
    );
  }
  if (entry.user) {
    throw new QomError(
      'in-use',
      `${user.label()} names the drive ${show(id)}, which ${entry.user.label()} is using. ` +
        'Give each device its own drive.',
    );
  }
  entry.user = user;
  whenStopped(user, () => (entry.user = undefined));
  return entry.drive;
}
