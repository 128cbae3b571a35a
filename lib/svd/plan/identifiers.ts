import type { Named } from '../read/chip';

/** Told of each element that could not have the identifier which its name suggests. */
export type OnRename = (element: Named, identifier: string) => void;

/** Keeps a file's name within what every file system allows. */
const MAX_LENGTH = 100;

function wordsOf(name: string): string[] {
  const words = name.slice(0, MAX_LENGTH).match(/[A-Z\d]+(?![a-z])|[A-Z\d]?[a-z][a-z\d]*/g);
  return words ?? ['unnamed'];
}

/** `RX_FIFO` is `RxFifo`. Only ASCII letters, digits and `_` are left, and a digit may come first. */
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

/** `RX_FIFO` is `rx-fifo`. */
export function slugOf(name: string): string {
  return wordsOf(name).join('-').toLowerCase();
}

/** The identifiers of one module, class or object. */
export class Scope {
  private readonly reserved: ReadonlySet<string>;
  private readonly onRename: OnRename | undefined;
  /** Each that is taken, with the last number that was put after it. */
  private readonly taken = new Map<string, number>();

  constructor(reserved: ReadonlySet<string> = new Set(), onRename?: OnRename) {
    this.reserved = reserved;
    this.onRename = onRename;
  }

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

/** For identifiers that become QOM names, which have no capitals. */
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

/** What generated code, its base classes and the compiler's helpers already use, by scope. */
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
