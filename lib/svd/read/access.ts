import { sourceOf, type Element } from '../xml/element';
import type { Report } from '../xml/report';
import type { Access } from './chip';

type Word = Access[number];

const PERMISSIONS = {
  'read-write': [],
  'read-only': ['read-only'],
  'write-only': ['write-only'],
  writeOnce: ['write-only', 'write-once'],
  'read-writeOnce': ['write-once'],
} as const;

const WRITE_EFFECTS = {
  oneToClear: ['write-1-to-clear'],
  oneToSet: ['write-1-to-set'],
  oneToToggle: ['write-1-to-toggle'],
  zeroToClear: ['write-0-to-clear'],
  zeroToSet: ['write-0-to-set'],
  zeroToToggle: ['write-0-to-toggle'],
  clear: ['write-to-clear'],
  set: ['write-to-set'],
  modify: [],
} as const;

// SVD does not say what `modify` does to the value, so the user's own hook must do it.
const READ_EFFECTS = {
  clear: ['clear-on-read'],
  set: ['set-on-read'],
  modify: [],
  modifyExternal: [],
} as const;

/** Vendors' misspellings of a permission, in lower case and without punctuation. */
const SHORT_FORMS: readonly (readonly [RegExp, string])[] = [
  [/^(r|ro|read|readonl?y?)$/, 'read-only'],
  [/^(w|wo|write|writeonl?y?)$/, 'write-only'],
  [/^(rw|wr|writeread)$/, 'read-write'],
];

/** SVD's `access`, `modifiedWriteValues` and `readAction`, which are inherited separately. */
export interface AccessSettings {
  readonly permission: readonly Word[];
  readonly onWrite: readonly Word[];
  readonly onRead: readonly Word[];
}

export const PLAIN_ACCESS: AccessSettings = { permission: [], onWrite: [], onRead: [] };

export function readAccess(
  element: Element,
  outer: AccessSettings,
  report: Report,
): AccessSettings {
  const permission = choose(element, 'access', PERMISSIONS, report);
  const onWrite = choose(element, 'modifiedWriteValues', WRITE_EFFECTS, report);
  const onRead = choose(element, 'readAction', READ_EFFECTS, report);
  if (!permission && !onWrite && !onRead) return outer;
  // A flag that says how it is cleared can be written, even in a read-only status register.
  const isWritable = onWrite?.length && outer.permission.includes('read-only');
  return {
    permission: permission ?? (isWritable ? [] : outer.permission),
    onWrite: onWrite ?? outer.onWrite,
    onRead: onRead ?? outer.onRead,
  };
}

/** Joins the three settings, without the effects of a read or write that is not permitted. */
export function accessWords({ permission, onWrite, onRead }: AccessSettings): Access {
  const words = [
    ...permission,
    ...(permission.includes('read-only') ? [] : onWrite),
    ...(permission.includes('write-only') ? [] : onRead),
  ];
  return words.length > 0 ? words : ['read-write'];
}

/** Looks up a setting's text in `choices`. A misspelling gets a warning and the best guess. */
function choose(
  element: Element,
  setting: string,
  choices: Readonly<Record<string, readonly Word[]>>,
  report: Report,
): readonly Word[] | undefined {
  const source = sourceOf(element, setting);
  if (!source) return undefined;
  const text = source.settings.get(setting)!;
  if (Object.hasOwn(choices, text)) return choices[text];
  const letters = lettersOf(text);
  const long = SHORT_FORMS.find(([pattern]) => pattern.test(letters))?.[1];
  const names = Object.keys(choices);
  const meant = names.find((name) => name === long || lettersOf(name) === letters);
  const outcome = meant
    ? `It is read as '${meant}'`
    : `It is ignored: use one of ${names.join(', ')}`;
  const complaint = `has the unknown ${setting} '${text.slice(0, 40)}'. ${outcome}.`;
  report.warn(source, 'svd-access', complaint);
  return meant === undefined ? undefined : choices[meant];
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, '');
}
