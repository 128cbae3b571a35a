import { splitItems } from '../../monitor/control/option-syntax';
import type { BackEndTable } from './back-end-table';
import type { QemuOptions } from './qemu-command';
import { checkAmong, isOn, readMerged, required, usageError } from './values';

/** What `-semihosting` and `-semihosting-config` ask for. */
export interface SemihostingRequest {
  readonly option: string;
  readonly commandLine: string;
  readonly userspace: boolean;
  /** The id of the console's back end. */
  readonly chardev: string | undefined;
  /** The only folder whose files the program may use. */
  readonly root: string | undefined;
}

const KEYS = { implied: 'enable', others: ['target', 'chardev', 'userspace', 'root', 'arg'] };

/** Reads the options of semihosting, and `-append`. It returns nothing if semihosting is off. */
export function readSemihosting(
  options: QemuOptions,
  backEnds: BackEndTable,
): SemihostingRequest | undefined {
  const { kernel, append, semihostingConfig: texts } = options;
  if (append !== undefined && kernel === undefined) {
    throw usageError('-append: It needs -kernel. Or else write -semihosting-config arg=WORD.');
  }
  // Of all keys, only `arg` adds up.
  const args = (texts ?? [])
    .flatMap(splitItems)
    .flatMap((item) => (item.startsWith('arg=') ? [item.slice('arg='.length)] : []));
  const words = args.length > 0 ? args : [kernel, ...(append?.split(' ') ?? [])].filter(Boolean);
  const plain = {
    commandLine: words.join(' '),
    userspace: false,
    chardev: undefined,
    root: undefined,
  };
  if (!texts) return options.semihosting ? { ...plain, option: '-semihosting' } : undefined;

  return readMerged('-semihosting-config', texts, KEYS, (values, option) => {
    const { target = 'auto', chardev } = values;
    if (target === 'gdb') throw usageError('Calls are never passed to GDB. Write target=native.');
    checkAmong('target', target, ['native', 'auto']);
    if (chardev !== undefined) backEnds.checkSpare(chardev);
    const root = 'root' in values ? required(values, 'root') : undefined;
    const userspace = isOn(values, 'userspace');
    return isOn(values, 'enable', true)
      ? { ...plain, option, userspace, chardev, root }
      : undefined;
  });
}
