import { openSync, statSync } from 'node:fs';
import { QomError, messageOf } from '../../base/error';
import type { Drive } from '../../hardware/block/drive';
import { addDrive, drivesOf, freeDriveIndex } from '../../hardware/block/drives';
import type { System } from '../../object/system/system';
import { FileDrive, type Image } from '../back-ends/file-drive';
import { OverlayDrive } from '../back-ends/overlay-drive';
import { CONVERT_ADVICE, type DriveRequest } from '../options/drives';
import { optionError, usageError } from '../options/values';
import { printWarning } from '../output/report';

const QCOW_MAGIC = 'QFI\xfb';

const writesToFile = ({ readOnly, snapshot }: DriveRequest): boolean => !readOnly && !snapshot;

/** Opens the file of each `-drive`, and adds it to the system. Returns the requests by id. */
export function openDrives(
  system: System,
  requests: readonly DriveRequest[],
): Map<string, DriveRequest> {
  const byId = new Map<string, DriveRequest>();
  const byInode = new Map<string, DriveRequest>();
  for (const request of requests) {
    try {
      const image = openImage(request);
      const rival = byInode.get(image.inode);
      if (rival && (writesToFile(rival) || writesToFile(request))) {
        throw usageError(
          `${rival.option} has the same file. Copy it, or give both readonly=on or snapshot=on.`,
        );
      }
      byInode.set(image.inode, request);
      const { if: kind, index = freeDriveIndex(system, kind), id = `${kind}${index}` } = request;
      addDrive(system, id, driveOn(image, request), { if: kind, index });
      byId.set(id, request);
    } catch (error) {
      throw optionError(request.option, error);
    }
  }
  return byId;
}

/**
 * Reports each drive that no device has claimed. One that was meant for the board is an error, as in
 * QEMU. One with `if=none` is a warning, since `device_add` may yet name it.
 */
export function reportUnusedDrives(system: System, byId: ReadonlyMap<string, DriveRequest>): void {
  for (const [id, { option }] of byId) {
    const { user, if: kind, index } = drivesOf(system).get(id)!;
    if (user) continue;
    const advice = `Give a device drive=${id}.`;
    if (kind !== 'none') {
      throw usageError(
        `${option}: The machine has no use for if=${kind},index=${index}. ${advice}`,
      );
    }
    printWarning(`${option}: No device uses this drive. ${advice}`);
  }
}

function openImage(request: DriveRequest): Image & { inode: string } {
  const { path } = request;
  const isWritten = writesToFile(request);
  try {
    // This comes first, because opening a named pipe would wait for its other end.
    const stats = statSync(path, { bigint: true });
    if (!stats.isFile()) throw new Error('It is not a regular file.');
    const descriptor = openSync(path, isWritten ? 'r+' : 'r');
    return { path, descriptor, size: Number(stats.size), inode: `${stats.dev}:${stats.ino}` };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason =
      code === 'ENOENT'
        ? 'It does not exist. Create it, as large as the device.'
        : messageOf(error);
    const advice = isWritten && (code === 'EACCES' || code === 'EROFS');
    throw new QomError(
      isWritten ? 'unwritable-file' : 'unreadable-file',
      `Cannot open '${path}': ${reason}${advice ? '. Try readonly=on or snapshot=on.' : ''}`,
    );
  }
}

function driveOn(image: Image, request: DriveRequest): Drive {
  const file = new FileDrive(image, { readOnly: !writesToFile(request) });
  // Without a format, QEMU would decode such an image. Writing to it as raw would ruin it.
  const head = file.read(0, Math.min(QCOW_MAGIC.length, file.size));
  if (!request.isStatedRaw && String.fromCharCode(...head) === QCOW_MAGIC) {
    throw usageError(`It looks like qcow2, and the only format is raw. ${CONVERT_ADVICE}`);
  }
  return request.snapshot && !request.readOnly ? new OverlayDrive(file) : file;
}
