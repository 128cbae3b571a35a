// A `MemoryDrive` is part of the machine, so its contents are saved. Any other drive of the system
// stands for the host, as a file does: a snapshot has only its id and size. A drive that a device
// made for itself is walked like any other helper.

import { show } from '../../../base/arguments';
import { MemoryDrive, type Drive } from '../../../hardware/block/drive';
import { addedDrives, drivesOf } from '../../../hardware/block/drives';
import type { Commit, Loading, SystemPart, ValueKind } from '../../core/parts';
import { Reader } from '../../core/reader';

function driveNamed(saved: Reader, loading: Loading): Drive {
  const id = saved.string('id');
  return (
    drivesOf(loading.system).get(id)?.drive ??
    loading.refuse(
      `has no drive ${show(id)}, but the snapshot does. Add it with -drive or addDrive()`,
    )
  );
}

export const driveKind: ValueKind<Drive> = {
  name: 'drive',
  matches: (value) => addedDrives.has(value),
  save(drive, saving) {
    const [id] = [...drivesOf(saving.system)].find(([, entry]) => entry.drive === drive) ?? [];
    return { id: id ?? saving.refuse('is a drive of another system. Add it to this one') };
  },
  fits: (live, data, loading) => live === driveNamed(new Reader(data, 'a drive', loading), loading),
  prepare: () => () => {},
  make: (data, loading) => driveNamed(new Reader(data, 'a drive', loading), loading),
};

export const drivesPart: SystemPart = {
  name: 'drives',
  save: ({ system }) => ({
    drives: Array.from(drivesOf(system), ([id, { drive }]) => ({
      id,
      size: drive.size,
      ...(drive instanceof MemoryDrive && !drive.readOnly && { bytes: drive.bytes }),
    })),
  }),
  prepare(data, loading) {
    const drives = new Reader(data, 'drives', loading).children('drives', 'a drive');
    const commits = drives.map((saved) => prepareDrive(saved, loading));
    return () => commits.forEach((commit) => commit?.());
  },
};

function prepareDrive(saved: Reader, loading: Loading): Commit | undefined {
  const drive = driveNamed(saved, loading);
  const label = `drive ${show(saved.string('id'))}`;
  const bytes = saved.has('bytes') ? saved.bytes('bytes') : undefined;
  const size = bytes?.length ?? saved.integer('size');
  if (size !== drive.size) {
    loading.refuse(`has ${drive.size} bytes in its ${label}, but the snapshot has ${size}`);
  }
  if (bytes && drive instanceof MemoryDrive && !drive.readOnly) return () => drive.bytes.set(bytes);
  if (bytes) {
    loading.refuse(
      `cannot take the snapshot's contents for its ${label}. Make that a writable MemoryDrive`,
    );
  }
  if (!drive.readOnly) {
    loading.warn(
      `The snapshot does not hold the contents of the ${label}, which stay as they are.`,
    );
  }
  return undefined;
}
