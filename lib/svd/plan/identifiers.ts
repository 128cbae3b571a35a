import type { Named } from '../read/chip';

/** Called when an element's natural identifier is reserved or taken, with the one it got. */
export type OnRename = (element: Named, identifier: string) => void;

/** Keeps a file's name within what every file system allows. */
const MAX_LENGTH = 100;

function wordsOf(name: string): string[] {
  const words = name.slice(0, MAX_LENGTH).match(/[A-Z\d]+(?![a-z])|[A-Z\d]?[a-z][a-z\d]*/g);
  return words ?? ['unnamed'];
}

/** Turns `RX_FIFO` into `RxFifo`. Only ASCII letters, digits and `_` are left. */
export function pascalWords(name: string): string {
  let text = '';
  for (const word of wordsOf(name)) {
    // Without the gap, CH1_2 and CH12 would be one name.
    if (word[0]! <= '9' && text !== '' && text.at(-1)! <= '9') text += '_';
    text += word[0]!.toUpperCase() + word.slice(1).toLowerCase();
  }
  return text;
}

export function classNameOf(name: string): string {
  const text = pascalWords(name);
  return text[0]! <= '9' ? `_${text}` : text;
}

export function memberNameOf(name: string): string {
  const text = classNameOf(name);
  return text[0]!.toLowerCase() + text.slice(1);
}

/** Turns `RX_FIFO` into `rx-fifo`, for the names of files and QOM types. */
export function slugOf(name: string): string {
  return wordsOf(name).join('-').toLowerCase();
}

/** Hands out the identifiers of one module, class or object, so that no two are the same. */
export class Scope {
  /** Maps each identifier in use to the last suffix that a namesake got, such as 2 for `_2`. */
  private readonly taken = new Map<string, number>();

  constructor(
    private readonly reserved: ReadonlySet<string> = new Set(),
    private readonly onRename?: OnRename,
  ) {}

  /** Gives `wanted`, or `wanted_` if that is reserved, or `wanted_2` and so on if it is taken. */
  claim(wanted: string, element?: Named): string {
    let name = this.reserved.has(wanted) ? `${wanted}_` : wanted;
    while (this.taken.has(this.keyOf(name))) {
      const number = (this.taken.get(this.keyOf(wanted)) ?? 1) + 1;
      this.taken.set(this.keyOf(wanted), number);
      name = `${wanted}_${number}`;
    }
    this.taken.set(this.keyOf(name), 1);
    if (element && name !== wanted) this.onRename?.(element, name);
    return name;
  }

  protected keyOf(name: string): string {
    return name;
  }
}

/** A scope that ignores case, for identifiers that become QOM names, which are in lower case. */
export class CaselessScope extends Scope {
  protected override keyOf(name: string): string {
    return name.toLowerCase();
  }
}

const words = (text: string): string[] => text.split(' ');
const OF_ANY_OBJECT = words(
  'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf',
);
const OF_QOM_OBJECT = [
  ...OF_ANY_OBJECT,
  ...words('postInit unparent finalize realize unrealize resetChildren'),
];

/** The names that generated code, its base classes or the compiler already use in each scope. */
export const RESERVED = {
  field: new Set([...OF_ANY_OBJECT, 'value']),
  group: new Set([...OF_ANY_OBJECT, 'owner', 'index']),
  device: new Set([...OF_QOM_OBJECT, ...words('enterReset holdReset exitReset')]),
  machine: new Set([
    ...OF_QOM_OBJECT,
    ...words('machineReset hotplugHandlerFor allowsHotplug interrupts type realized'),
    ...words('unattached peripheral peripheralAnon'),
  ]),
  module: new Set([
    ...words('Line Machine RegisterGroup Peripheral Interrupts InterruptNumbers'),
    ...words('Array BigInt Error Function Map Number Object Promise Reflect Set String Symbol'),
    ...words('TypeError WeakMap WeakSet'),
  ]),
  /** Windows keeps these for devices, whatever the extension. */
  file: new Set([
    ...words('aux con nul prn'),
    ...[...'0123456789'].flatMap((digit) => [`com${digit}`, `lpt${digit}`]),
  ]),
} as const;
