import { element } from './svd-text';
import { CHIP_NAMES, DESCRIPTIONS, NAMES } from './untidy-names';

const ones = (bits: number) => (1n << BigInt(bits)) - 1n;
const EFFECTS = ['oneToClear', 'oneToSet', 'zeroToClear', 'oneToToggle', 'clear', 'modify'];
const ACCESS = ['read-write', 'read-only', 'write-only', 'writeOnce', 'read-writeOnce'];
const MISSPELT = ['write', 'read-writeonce', 'RO'];
const isReadable = (access: string) => !access.startsWith('write');

/** A register as the guest should first read it. */
interface Expected {
  offset: number;
  bytes: number;
  value: bigint;
  isReadable: boolean;
}

const moved = (registers: Expected[], by: number) =>
  registers.map((each) => ({ ...each, offset: each.offset + by }));

/** A random SVD file that a vendor should not have shipped, and what its registers hold. */
export class UntidyChip {
  readonly isBigEndian: boolean;
  readonly text: string;
  readonly registers: Expected[] = [];
  private state: number;
  private serial = 0;

  constructor(seed: number, peripherals = 12) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
    this.isBigEndian = seed % 3 === 0;
    const [stated, defaults] = this.inherit({ size: 32, access: 'read-write', reset: 0n });
    const cpu = element('cpu', { endian: this.isBigEndian ? 'big' : 'little' });
    const settings = { ...this.label(), name: CHIP_NAMES[seed % CHIP_NAMES.length], ...stated };
    const all = this.peripherals(peripherals, defaults).join('');
    this.text = element('device', settings, cpu, `<peripherals>${all}</peripherals>`);
  }

  /** A read of each register, in pieces if no access has its size, and what each byte may be. */
  probes() {
    const choices = new Map<number, number[]>();
    for (const { offset, bytes, value, isReadable } of this.registers) {
      for (let at = 0; isReadable && at < bytes; at++) {
        const byte = Number((value >> BigInt(8 * (this.isBigEndian ? bytes - 1 - at : at))) & 255n);
        choices.set(offset + at, [...(choices.get(offset + at) ?? []), byte]);
      }
    }
    return this.registers.flatMap(({ offset, bytes }) => {
      const size = [1, 2, 4, 8].includes(bytes) ? bytes : 1;
      return Array.from({ length: bytes / size }, (_, piece) => {
        const address = offset + piece * size;
        const lanes = Array.from({ length: size }, (_, at) => choices.get(address + at) ?? [0]);
        return { address, size, lowestFirst: this.isBigEndian ? lanes.reverse() : lanes };
      });
    });
  }

  private below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  private pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }

  private maybe<T>(oneIn: number, value: T) {
    return this.below(oneIn) === 0 ? value : undefined;
  }

  private some<T>(most: number, make: (index: number) => T) {
    return Array.from({ length: this.below(most + 1) }, (_, index) => make(index));
  }

  private number(value: number | bigint) {
    const [hex, binary] = [value.toString(16), value.toString(2)];
    return this.pick([`${value}`, `0x${hex}`, `0X00${hex.toUpperCase()}`, `#${binary}`]);
  }

  private label() {
    return { name: this.pick(NAMES), description: this.pick(DESCRIPTIONS) };
  }

  /** The settings that an element states, and those that then hold within it. */
  private inherit(outer, oneIn = 5) {
    const size = this.maybe(oneIn, this.pick([1, 7, 8, 8, 12, 16, 16, 24, 32, 33, 48, 64, 64, 96]));
    const access = this.maybe(oneIn + 1, this.pick([...ACCESS, ...MISSPELT]));
    const random = (BigInt(this.below(2 ** 32)) << 32n) | BigInt(this.below(2 ** 32));
    const reset = this.maybe(oneIn - 1, random);
    const resetValue = reset === undefined ? undefined : this.number(reset);
    return [
      { size, access, resetValue, resetMask: this.maybe(4, '0xFF00') },
      { size: size ?? outer.size, access: access ?? outer.access, reset: reset ?? outer.reset },
    ] as const;
  }

  /** Repeats an element of `extent` bytes as an array or a list, or else leaves it single. */
  private repeat(name: string, extent: number, oneIn: number) {
    if (this.below(oneIn) > 0) return { settings: { name }, steps: [0] };
    const dim = 1 + this.below(3);
    const stride = this.pick([extent, extent, extent + 3, 0x100, Math.ceil(extent / 2), 0]);
    const dimIndex = this.pick([undefined, `1-${dim}`, ['A', 'a', '_'].slice(0, dim).join()]);
    const pattern = this.pick([`${name}[%s]`, `${name}[%s]`, `${name}%s`, `%s_${name}`]);
    return {
      settings: { name: pattern, dim, dimIncrement: this.number(stride), dimIndex },
      steps: Array.from({ length: dim }, (_, index) => index * stride),
    };
  }

  private field(size: number, outerAccess: string) {
    const lsb = this.below(size + 1);
    const width = this.pick([1, 1, 2, 5, 32, size]);
    const msb = lsb + width - 1;
    const place = this.pick([
      { lsb, msb },
      { bitRange: `[${msb}:${lsb}]` },
      { bitOffset: lsb, bitWidth: width },
    ]);
    const dim = this.maybe(8, 2);
    const access = this.maybe(3, this.pick(ACCESS));
    const label = this.label();
    const list = dim && { name: `${label.name}%s`, dim, dimIncrement: width };
    const effect = { modifiedWriteValues: this.maybe(5, this.pick(EFFECTS)) };
    const value = () => this.number(this.pick([0n, 1n, 5n, ones(width)]));
    const values = this.some(3, () =>
      element('enumeratedValue', { ...this.label(), value: value() }),
    );
    const derivedFrom = this.maybe(20, 'MISSING');
    const enumeration =
      this.maybe(3, element('enumeratedValues', { derivedFrom }, ...values)) ?? '';
    return {
      text: element('field', { ...label, ...place, ...list, ...effect, access }, enumeration),
      mask: (ones(width * (dim ?? 1)) << BigInt(lsb)) & ones(size),
      isReadable: isReadable(access ?? outerAccess),
    };
  }

  private register({ size, access, reset }) {
    const fields = this.some(size > 64 ? 0 : 4, () => this.field(size, access));
    const maskOf = (some: typeof fields) => some.reduce((all, { mask }) => all | mask, 0n);
    const loose = isReadable(access) ? ones(size) & ~maskOf(fields) : 0n;
    const inFields = maskOf(fields.filter((each) => each.isReadable));
    // A register whose fields are all write-only is write-only as a whole.
    const readable = inFields === 0n && maskOf(fields) !== 0n ? 0n : loose | inFields;
    const bytes = Math.ceil(size / 8);
    return {
      inner: [`<fields>${fields.map(({ text }) => text).join('')}</fields>`],
      registers: [{ offset: 0, bytes, value: reset & readable, isReadable: readable !== 0n }],
    };
  }

  private members(outer, depth: number) {
    const inner: string[] = [];
    const registers: Expected[] = [];
    let next = 0;
    this.some(depth === 0 ? 9 : 3, () => {
      const tag = depth < 3 && this.below(6) === 0 ? 'cluster' : 'register';
      const [stated, own] = this.inherit(outer, tag === 'cluster' ? 5 : 2);
      const body = tag === 'cluster' ? this.members(own, depth + 1) : this.register(own);
      const extent = Math.max(1, ...body.registers.map(({ offset, bytes }) => offset + bytes));
      const original = this.maybe(8, `BASE${this.serial++}X`);
      const label = this.label();
      const { settings, steps } = this.repeat(
        original ?? label.name,
        extent,
        original ? 2 ** 32 : 5,
      );
      // An array that states no size would narrow to its increment.
      const size = tag === 'register' && steps.length > 1 ? own.size : stated.size;
      const gap = this.pick([0, 0, 0, 0, 1, 4, -1, -4, depth === 0 ? 0x100_0000 : 0]);
      const offset = Math.max(0, next + gap);
      const more = {
        addressOffset: this.number(offset),
        alternateGroup: this.maybe(9, this.pick(NAMES.slice(0, -1))),
        readAction: this.maybe(9, this.pick(['modify', 'modifyExternal'])),
      };
      inner.push(element(tag, { ...label, ...stated, size, ...settings, ...more }, ...body.inner));
      for (const step of steps) registers.push(...moved(body.registers, offset + step));
      next = offset + steps.at(-1) + extent;
      if (!original) return;
      inner.push(element(tag, { derivedFrom: original, ...this.label(), addressOffset: next }));
      registers.push(...moved(body.registers, next));
      next += extent;
    });
    return { inner, registers };
  }

  private peripherals(count: number, defaults) {
    const originals: { name: string; registers: Expected[] }[] = [];
    let base = this.pick([0, 0x4000_0000, 0xe000_0000, 2 ** 40]);
    return Array.from({ length: count }, () => {
      base += this.pick([0, 2, 8, 0x1000, 0x1000, 0x1000, 0x1000_0000, 0x1000_0000]);
      const label = this.label();
      const original = this.maybe(4, this.pick(originals));
      const [stated, own] = original ? [{}, defaults] : this.inherit(defaults);
      const { inner = [], registers } = { inner: [], ...(original ?? this.members(own, 0)) };
      const name = original ? undefined : this.maybe(5, `BASE${this.serial++}X`);
      if (name) originals.push({ name, registers });
      const { settings, steps } = this.repeat(name ?? label.name, 0x400, name ? 2 ** 32 : 9);
      for (const step of steps) this.registers.push(...moved(registers, base + step));
      const blocks = this.some(2, () => {
        const size = this.pick([0, 1, 3, 0x400, 0x400, 0x1000, 0xffff_ffff, 2 ** 40]);
        return element('addressBlock', { offset: this.pick([0, 0, 0x10, base]), size });
      });
      const interrupts = this.some(3, () => {
        const value = this.pick([0, 1, 1, 2, 31, 495, -1, -15, 2 ** 32 - 1, undefined]);
        return element('interrupt', { ...this.label(), value });
      });
      const more = {
        derivedFrom: original?.name,
        baseAddress: this.number(base),
        headerStructName: this.maybe(5, this.pick(NAMES)),
        groupName: this.maybe(3, this.pick(NAMES)),
        alternatePeripheral: this.maybe(9, this.pick(NAMES)),
      };
      const content = [...blocks, ...interrupts, `<registers>${inner.join('')}</registers>`];
      return element('peripheral', { ...label, ...stated, ...settings, ...more }, ...content);
    });
  }
}
