import { MAX_OFFSET } from '../../hardware/registers/layout/register-info';
import { childElements, sourceOf, textOf, type Element } from '../xml/element';
import { bigintOf, numberOf } from '../xml/numbers';
import { LIMITS, type Report } from '../xml/report';
import { accessWords, readAccess, type AccessSettings } from './access';
import type { Chip, Cluster, Member, AtOffset, Register } from './chip';
import { dimLabel, readDim, type Dim } from './dim';
import { fitFields, readFields, sliceField, withFieldResets } from './fields';
import { distinct, hasName, layoutKey, type Sourced } from './siblings';

/** The state of a reading, with the size, reset value and access that a register inherits. */
export interface Context {
  readonly report: Report;
  readonly byteOrder: Chip['byteOrder'];
  readonly bits: number;
  readonly resetValue: bigint;
  readonly access: AccessSettings;
  /** The elements being read, the outermost first. */
  readonly ancestors: readonly Element[];
  /** The clusters read so far, each with what it counts towards `LIMITS.definitions`. */
  readonly clusters: Map<string, { body: Body; definitions: number }>;
}

/** A register or cluster without its name and offset, which differ among the items of a list. */
type Body = Omit<Register, keyof AtOffset> | Omit<Cluster, keyof AtOffset>;

/** Gives the context inside an element, where its own settings replace the inherited ones. */
export function enter(element: Element, outer: Context): Context {
  const { report, ancestors } = outer;
  if (ancestors.includes(element))
    throw report.cycle([...ancestors.slice(ancestors.indexOf(element)), element]);
  report.checkLimit(element, ancestors.length, LIMITS.nesting, 'levels of nesting');
  return {
    ...outer,
    // Some files have a size of 0 for none.
    bits: numberOf(element, 'size', report) || outer.bits,
    resetValue: bigintOf(element, 'resetValue', report) ?? outer.resetValue,
    access: readAccess(element, outer.access, report),
    ancestors: [...ancestors, element],
  };
}

/** Reads the registers and clusters of a peripheral or cluster, given the context inside it. */
export function readMembers(container: Element, context: Context): Member[] {
  const entries = childElements(container)
    .filter(({ tag }) => tag === 'register' || tag === 'cluster')
    .flatMap((element) => readMember(element, context).map((item) => ({ item, element })));
  const kept = container.base ? withoutDisplaced(entries, container) : entries;
  return distinct(kept, context.report).map(({ item }) => item);
}

/** Gives the offset at which the last of the members ends. */
export function extentOf(members: readonly Member[]): number {
  return members.reduce((end, member) => {
    const { offset, count = 1, stride = 0 } = member;
    return Math.max(end, offset + (count - 1) * stride + sizeOf(member));
  }, 0);
}

export function countRegisters(members: readonly Member[]): number {
  return members.reduce((total, member) => {
    const each = member.kind === 'register' ? 1 : countRegisters(member.members);
    return total + (member.count ?? 1) * each;
  }, 0);
}

function sizeOf(body: Body): number {
  return body.kind === 'register' ? Math.ceil(body.bits / 8) : extentOf(body.members);
}

/** Gives the offset of a cluster's first register. Some files count it from the peripheral. */
function startOf(body: Body): number {
  if (body.kind === 'register') return 0;
  return body.members.reduce(
    (least, each) => Math.min(least, each.offset + startOf(each)),
    Infinity,
  );
}

/** Drops each inherited member whose offset a derived one takes, unless that is an alternate. */
function withoutDisplaced(entries: Sourced<Member>[], container: Element): Sourced<Member>[] {
  const displaces = ({ element: { parent, settings } }: Sourced<Member>): boolean =>
    parent === container && ![...settings.keys()].some((key) => key.startsWith('alternate'));
  const offsets = new Set(entries.filter(displaces).map(({ item }) => item.offset));
  return entries.filter(
    ({ item, element }) => element.parent === container || !offsets.has(item.offset),
  );
}

function readMember(element: Element, outer: Context): Member[] {
  const { report } = outer;
  if (!hasName(element, report)) return [];
  const offset = readOffset(element, report);
  if (offset === undefined) return [];
  const before = report.definitions;
  report.addDefinitions(element, 1);
  const dim = readDim(element, report);
  const context = enter(element, outer);
  const body =
    element.tag === 'cluster' ? readCluster(element, context) : readRegister(element, dim, context);
  const size = sizeOf(body);
  const count = dim?.indexes.length ?? 1;
  if (size === 0 || count === 0) return [];
  const stride = count > 1 ? (dim?.increment ?? size) : size;
  if (offset + (count - 1) * stride + size > MAX_OFFSET + 1) {
    report.warn(element, 'svd-number', 'lies over 4 GiB from its base. It is left out.');
    return [];
  }
  if (!dim) return [{ ...dimLabel(element), offset, ...body }];
  if (dim.isArray && stride >= size - startOf(body))
    return [{ ...dimLabel(element), offset, count, stride, ...body }];
  // The rest become lists. Interleaved clusters and an increment of 0 are valid, so get no warning.
  if (body.kind === 'register' && stride > 0 && stride < size) {
    report.warn(element, 'svd-dim', 'is wider than its dimIncrement. Its items overlap.');
  }
  report.addDefinitions(element, (report.definitions - before) * (count - 1));
  return dim.indexes.map((index, i) => ({
    ...dimLabel(element, index),
    offset: offset + i * stride,
    ...body,
  }));
}

function readOffset(element: Element, report: Report): number | undefined {
  const offset = numberOf(element, 'addressOffset', report);
  if (offset !== undefined) return offset;
  const { tag, children } = element.parent!;
  const isAlone = tag === 'cluster' && children.length === 1 && !textOf(element, 'addressOffset');
  const outcome = isAlone ? 'It is put at the start of its cluster' : 'It is left out';
  report.warn(element, 'svd-incomplete', `has no addressOffset. ${outcome}.`);
  return isAlone ? 0 : undefined;
}

/** Caches its result, since nested clusters that derive from each other multiply exponentially. */
function readCluster(element: Element, context: Context): Body {
  const { report, clusters, bits, resetValue, access } = context;
  const key = layoutKey([element.line, element.column, bits, resetValue, access]);
  const known = clusters.get(key);
  if (known) {
    report.addDefinitions(element, known.definitions);
    return known.body;
  }
  const before = report.definitions;
  const typeName = textOf(element, 'headerStructName') ?? dimLabel(element).name;
  const body = { kind: 'cluster', members: readMembers(element, context), typeName } as const;
  clusters.set(key, { body, definitions: report.definitions - before });
  return body;
}

function readRegister(element: Element, dim: Dim | undefined, context: Context): Body {
  const { report } = context;
  report.checkLimit(element, context.bits, LIMITS.registerBits, 'bits in a register');
  const entries = readFields(element, context.access, report);
  // If an array states no size and its items are closer than the default, they are that narrow.
  const room = dim && dim.indexes.length > 1 && dim.increment ? dim.increment * 8 : Infinity;
  const isNarrow =
    room < context.bits &&
    !sourceOf(element, 'size') &&
    entries.every(({ item }) => item.msb < room);
  const bits = isNarrow ? room : context.bits;
  const statesReset = sourceOf(element, 'resetValue') !== undefined;
  const resetValue = BigInt.asUintN(bits, context.resetValue);
  if (statesReset && resetValue !== context.resetValue) {
    const complaint = `has a resetValue wider than its ${bits} bits. It is cut to fit.`;
    report.warn(element, 'svd-width', complaint);
  }
  const register = {
    kind: 'register',
    bits,
    resetValue: statesReset ? resetValue : withFieldResets(resetValue, entries, bits, report),
    access: accessWords(context.access),
    fields: fitFields(entries, bits, report),
  } as const;
  if (bits <= 64) return register;
  report.warn(element, 'svd-width', 'has over 64 bits. It becomes a cluster of 32-bit words.');
  return splitRegister({ ...dimLabel(element), offset: 0, ...register }, context);
}

/** Turns a register of over 64 bits into a cluster of words. `WORD0` is the least significant. */
function splitRegister(whole: Register, { byteOrder }: Context): Body {
  const members = Array.from({ length: Math.ceil(whole.bits / 32) }, (_, word): Register => {
    const start = word * 32;
    const bits = Math.min(32, whole.bits - start);
    return {
      ...whole,
      name: `WORD${word}`,
      description: `Bits ${start + bits - 1} to ${start}.`,
      offset: byteOrder === 'big' ? sizeOf(whole) - Math.ceil((start + bits) / 8) : word * 4,
      bits,
      resetValue: BigInt.asUintN(bits, whole.resetValue >> BigInt(start)),
      fields: whole.fields.flatMap((field) => sliceField(field, start, bits) ?? []),
    };
  });
  return { kind: 'cluster', members, typeName: whole.name };
}
