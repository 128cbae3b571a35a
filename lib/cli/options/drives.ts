import { show } from '../../base/arguments';
import { checkId } from '../../base/names';
import { DRIVE_INTERFACES, type DriveInterface } from '../../hardware/block/drives';
import { checkAmong, checkKeys, eachUse, isOn, readOptions, required, usageError } from './values';
import type { Values } from './values';

/** What one `-drive` asks for. */
export interface DriveRequest {
  readonly option: string;
  readonly path: string;
  readonly id: string | undefined;
  readonly if: DriveInterface;
  readonly index: number | undefined;
  /** Whether `format=raw` was given, so that the file is raw whatever it looks like. */
  readonly isStatedRaw: boolean;
  readonly readOnly: boolean;
  readonly snapshot: boolean;
}

const KEYS = ['file', 'format', 'if', 'id', 'index', 'unit', 'readonly', 'read-only', 'snapshot'];

export const CONVERT_ADVICE = 'Convert the image with: qemu-img convert -O raw OLD NEW';

export function readDrives(texts: readonly string[] | undefined): DriveRequest[] {
  return eachUse('-drive', texts, (text, option) => {
    const { values } = readOptions(text);
    checkKeys(values, KEYS);
    const { id, format, if: kind = 'none' } = values;
    if (id !== undefined) checkId(id);
    checkAmong('interface', kind, DRIVE_INTERFACES);
    if (format !== undefined && format !== 'raw') {
      throw usageError(`The only format is raw, not ${show(format)}. ${CONVERT_ADVICE}`);
    }
    return {
      option,
      path: required(values, 'file'),
      id,
      if: kind as DriveInterface,
      index: indexOf(values[eitherKey(values, 'index', 'unit')]),
      isStatedRaw: format !== undefined,
      readOnly: isOn(values, eitherKey(values, 'readonly', 'read-only')),
      snapshot: isOn(values, 'snapshot'),
    };
  });
}

/** Which of two names for one parameter is in use. */
function eitherKey(values: Values, key: string, synonym: string): string {
  if (!(synonym in values)) return key;
  if (key in values) throw usageError(`'${key}' and '${synonym}' mean the same. Keep one.`);
  return synonym;
}

function indexOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw usageError(`An index is a number from 0 to 999999999, not ${show(text)}.`);
}
