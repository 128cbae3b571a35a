import type { System } from '../../object/system/system';
import { migrationOf } from '../control/migration';
import { snapshotsOf } from '../control/named-snapshots';

const UNITS = ['B', 'KiB', 'MiB', 'GiB'];

/** The tag that `savevm` gives when it is given none, such as `vm-20250131235959`. */
export function defaultTag(): string {
  return `vm-${formatDate(new Date()).replace(/\D/g, '')}`;
}

/** The output of `info snapshots`, in QEMU's columns. */
export function formatSnapshots(system: System): string[] {
  const rows = [...snapshotsOf(system)].map(([tag, { bytes, date, virtualTime }]) =>
    formatRow('--', tag, formatSize(bytes.length), formatDate(date), formatClock(virtualTime), ''),
  );
  if (rows.length === 0) return ['There is no snapshot available.'];
  const heading = formatRow('ID', 'TAG', 'VM SIZE', 'DATE', 'VM CLOCK', 'ICOUNT');
  return ['List of snapshots present on all disks:', heading, ...rows];
}

/** The output of `info migrate`. */
export function formatMigration(system: System): string[] {
  const { status, downtime, 'total-time': total, 'error-desc': error } = migrationOf(system).info;
  if (!status) return [];
  const times = total === undefined ? [] : [`total time: ${total} ms`, `downtime: ${downtime} ms`];
  return [`Migration status: ${status}${error ? ` (${error})` : ''}`, ...times];
}

function formatRow(id: string, tag: string, ...rest: string[]): string {
  const right = [8, 19, 12, 10].map((width, index) => rest[index]!.padStart(width));
  return [id.padEnd(9), tag.padEnd(16), ...right].join(' ');
}

function formatSize(bytes: number): string {
  const power = Math.max(0, Math.floor(Math.log2(bytes * 1.024) / 10));
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${UNITS[power]}`;
}

/** The host's local time, as `2025-01-31 23:59:59`. */
function formatDate(date: Date): string {
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace('T', ' ');
}

function formatClock(nanoseconds: bigint): string {
  const ms = nanoseconds / 1_000_000n;
  const pad = (value: bigint, digits: number = 2): string => String(value).padStart(digits, '0');
  const seconds = `${pad((ms / 1000n) % 60n)}.${pad(ms % 1000n, 3)}`;
  return `${pad(ms / 3_600_000n)}:${pad((ms / 60_000n) % 60n)}:${seconds}`;
}
