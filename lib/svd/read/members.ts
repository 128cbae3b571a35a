import { MAX_OFFSET } from '../../hardware/registers/layout/register-info';
import type { Chip, Cluster, Member, Placed, Register } from './chip';
import { childrenOf, sourceOf, textOf, type Element } from '../xml/element';
import type { Findings } from '../xml/diagnostics';
import { LIMITS } from '../xml/limits';
import { accessWords, readAccess, type AccessSettings } from './access';
import { labelOf, readDim, type Dim } from './dim';
import { fitFields, readFields, sliceField, withFieldResets } from './fields';
import { bigintOf, numberOf } from '../xml/numbers';
import { distinct, hasName, layoutKey, type Entry } from './siblings';

/** What a register takes from the elements around it. */
export interface Context {
  readonly findings: Findings;
  readonly byteOrder: Chip['byteOrder'];
  readonly bits: number;
  readonly resetValue: bigint;
  readonly access: AccessSettings;
  /** The elements being read, the outermost first. */
  readonly holders: readonly Element[];
  readonly clusters: Map<string, { body: Body; definitions: number }>;
}

/** A member, before it is named and placed. */
type Body = Omit<Register, keyof Placed> | Omit<Cluster, keyof Placed>;

export function enter(element: Element, outer: Context): Context {
  const { findings, holders } = outer;
  if (holders.includes(element))
    throw findings.cycle([...holders.slice(holders.indexOf(element)), element]);
  findings.checkLimit(element, holders.length, LIMITS.nesting, 'levels of nesting');
  return {
    ...outer,
    // Some files have a size of 0 for none.
    bits: numberOf(element, 'size', findings) || outer.bits,
    resetValue: bigintOf(element, 'resetValue', findings) ?? outer.resetValue,
    access: readAccess(element, outer.access, findings),
    holders: [...holders, element],
  };
}

/** The registers and clusters of a peripheral or a cluster, which `context` has entered. */
export function readMembers(holder: Element, context: Context): Member[] {
  const entries = childrenOf(holder)
    .filter(({ tag }) => tag === 'register' || tag === 'cluster')
    .flatMap((element) => readMember(element, context).map((item) => ({ item, element })));
  const kept = holder.base ? withoutDisplaced(entries, holder) : entries;
  return distinct(kept, context.findings).map(({ item }) => item);
}

/** The bytes from the start of their holder to the end of the last. */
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

/** Some files leave a cluster at 0, and give its registers their offsets in the peripheral. */
function startOf(body: Body): number {
  if (body.kind === 'register') return 0;
  return body.members.reduce(
    (least, each) => Math.min(least, each.offset + startOf(each)),
    Infinity,
  );
}

/** A derived holder's own members displace inherited ones at their offsets, unless alternates. */
function withoutDisplaced(entries: Entry<Member>[], holder: Element): Entry<Member>[] {
  const displaces = ({ element: { parent, settings } }: Entry<Member>): boolean =>
    parent === holder && ![...settings.keys()].some((key) => key.startsWith('alternate'));
  const offsets = new Set(entries.filter(displaces).map(({ item }) => item.offset));
  return entries.filter(
    ({ item, element }) => element.parent === holder || !offsets.has(item.offset),
  );
}

function readMember(element: Element, outer: Context): Member[] {
  const { findings } = outer;
  if (!hasName(element, findings)) return [];
  const offset = readOffset(element, findings);
  if (offset === undefined) return [];
  const before = findings.definitions;
  findings.addDefinitions(element, 1);
  const dim = readDim(element, findings);
  const context = enter(element, outer);
  const body =
    element.tag === 'cluster' ? readCluster(element, context) : readRegister(element, dim, context);
  const size = sizeOf(body);
  const count = dim?.indexes.length ?? 1;
  if (size === 0 || count === 0) return [];
  const stride = count > 1 ? (dim?.increment ?? size) : size;
  if (offset + (count - 1) * stride + size > MAX_OFFSET + 1) {
    findings.warn(element, 'svd-number', 'lies over 4 GiB from its base. It is left out.');
    return [];
  }
  if (!dim) return [{ ...labelOf(element), offset, ...body }];
  if (dim.isArray && stride >= size - startOf(body))
    return [{ ...labelOf(element), offset, count, stride, ...body }];
  // Clusters may interleave, and an increment of 0 gives one register several names.
  if (body.kind === 'register' && stride > 0 && stride < size) {
    findings.warn(element, 'svd-dim', 'is wider than its dimIncrement. Its items overlap.');
  }
  findings.addDefinitions(element, (findings.definitions - before) * (count - 1));
  return dim.indexes.map((index, i) => ({
    ...labelOf(element, index),
    offset: offset + i * stride,
    ...body,
  }));
}

function readOffset(element: Element, findings: Findings): number | undefined {
  const offset = numberOf(element, 'addressOffset', findings);
  if (offset !== undefined) return offset;
  const { tag, children } = element.parent!;
  const isAlone = tag === 'cluster' && children.length === 1 && !textOf(element, 'addressOffset');
  const outcome = isAlone ? 'It is put at the start of its cluster' : 'It is left out';
  findings.warn(element, 'svd-incomplete', `has no addressOffset. ${outcome}.`);
  return isAlone ? 0 : undefined;
}

/** Remembers its result, since clusters that each derive twice from the last multiply quickly. */
function readCluster(element: Element, context: Context): Body {
  const { findings, clusters, bits, resetValue, access } = context;
  const key = layoutKey([element.line, element.column, bits, resetValue, access]);
  const known = clusters.get(key);
  if (known) {
    findings.addDefinitions(element, known.definitions);
    return known.body;
  }
  const before = findings.definitions;
  const typeName = textOf(element, 'headerStructName') ?? labelOf(element).name;
  const body = { kind: 'cluster', members: readMembers(element, context), typeName } as const;
  clusters.set(key, { body, definitions: findings.definitions - before });
  return body;
}

function readRegister(element: Element, dim: Dim | undefined, context: Context): Body {
  const { findings } = context;
  findings.checkLimit(element, context.bits, LIMITS.registerBits, 'bits in a register');
  const entries = readFields(element, context.access, findings);
  // An array of bytes that states no size does not mean the device's 32 bits.
  const room = dim && dim.indexes.length > 1 && dim.increment ? dim.increment * 8 : Infinity;
  const isNarrow =
    room < context.bits &&
    !sourceOf(element, 'size') &&
    entries.every(({ item }) => item.msb < room);
  const bits = isNarrow ? room : context.bits;
  const statesReset = sourceOf(element, 'resetValue') !== undefined;
  const resetValue = BigInt.asUintN(bits, context.resetValue);
  if (statesReset && resetValue !== context.resetValue) {
    findings.warn(
      element,
      'svd-width',
      `has a resetValue wider than its ${bits} bits. It is cut to fit.`,
    );
  }
  const register = {
    kind: 'register',
    bits,
    resetValue: statesReset ? resetValue : withFieldResets(resetValue, entries, bits, findings),
    access: accessWords(context.access),
    fields: fitFields(entries, bits, findings),
  } as const;
  if (bits <= 64) return register;
  findings.warn(element, 'svd-width', 'has over 64 bits. It becomes a cluster of 32-bit words.');
  return splitRegister({ ...labelOf(element), offset: 0, ...register }, context);
}

/** `WORD0` is the least significant. */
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
