import { AddressSpace, addAliasRegion, addContainerRegion, addIo, mapRegion } from 'typeqom';
import { setRegionEnabled, unmapRegion } from 'typeqom';
import { expectQomError } from '../../../support/errors';
import { world } from '../fixtures';

const SIZE = 96;

/** The rules, one address at a time. */
function naiveLookUp(item, offset) {
  if (!item.enabled || offset < 0 || offset >= item.size) return undefined;
  if (item.target) return naiveLookUp(item.target, offset + item.offset);
  let best;
  for (const inner of item.inner) {
    const hit = naiveLookUp(inner, offset - inner.address);
    const priority = inner.priority ?? 0;
    if (hit && (!best || priority >= best.priority)) best = { ...hit, priority };
  }
  return best ?? (item.isIo ? { id: item.id, offset } : undefined);
}

const contains = (from, to) => from === to || from.inner.some((next) => contains(next, to));

/** Whether following one byte leads through some alias twice. */
function loops(item, offset, aliases = []) {
  if (offset < 0 || offset >= item.size) return false;
  if (aliases.includes(item)) return true;
  if (item.target) return loops(item.target, offset + item.offset, [...aliases, item]);
  return item.inner.some((inner) => loops(inner, offset - inner.address, aliases));
}

function expectedRefusal(container, item, address, priority) {
  if (contains(item, container)) return 'cycle';
  container.inner.push(Object.assign(item, { address }));
  const isCycle = Array.from({ length: item.size }, (_, at) => loops(item, at)).includes(true);
  container.inner.pop();
  if (isCycle) return 'cycle';
  const collides = (other) =>
    other.priority === undefined &&
    other.address < address + item.size &&
    address < other.address + other.size;
  return priority === undefined && container.inner.some(collides) ? 'region-overlap' : undefined;
}

function scenario(seed, base) {
  let state = seed * 1_000_003;
  const below = (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
  const pick = (list) => list[below(list.length)];
  const { owner, bus } = world();
  const items = [];
  const add = (region, more = {}) =>
    items.push({
      id: items.length,
      region,
      size: Number(region.size),
      enabled: true,
      inner: [],
      ...more,
    });
  add(addContainerRegion(owner, '0', SIZE));
  mapRegion(items[0].region, base, { into: bus });

  function addRandom() {
    const [id, target, size] = [items.length, pick(items), 1 + below(SIZE / 2)];
    const offset = below(target.size);
    const kind = below(5);
    if (kind === 0) return add(addContainerRegion(owner, `${id}`, size));
    if (kind === 1) {
      const length = 1 + below(target.size - offset);
      return add(addAliasRegion(owner, `${id}`, target.region, offset, length), { target, offset });
    }
    const handlers = { read: (at) => id * 7 + at, write() {}, accessSizes: { max: 1 } };
    add(addIo(owner, `${id}`, size, handlers), { isIo: true });
  }

  function change() {
    const item = pick(items.slice(1));
    if (below(6) === 0) return setRegionEnabled(item.region, (item.enabled = below(3) > 0));
    unmapRegion(item.region);
    for (const each of items) each.inner = each.inner.filter((inner) => inner !== item);
    const roomy = items.filter(({ size, target }) => size >= item.size && !target);
    const container = below(2) ? items[0] : pick(roomy);
    const address = below(container.size - item.size + 1);
    const priority = pick([undefined, undefined, -1, 0, 1]);
    const step = () => mapRegion(item.region, address, { into: container.region, priority });
    const refusal = expectedRefusal(container, item, address, priority);
    if (refusal) return expectQomError(step, refusal);
    step();
    container.inner.push(Object.assign(item, { address, priority }));
  }

  return { bus, root: items[0], addRandom, change };
}

function naiveMap(hits, base) {
  const ranges = [];
  for (const [at, hit] of hits.entries()) {
    if (!hit) continue;
    const before = hits[at - 1];
    if (before?.id === hit.id && before.offset + 1 === hit.offset) ranges.at(-1)[1]++;
    else ranges.push([base + BigInt(at), 1n, `${hit.id}`, BigInt(hit.offset)]);
  }
  return ranges;
}

it.each(Array.from({ length: 24 }, (_, index) => index + 1))(
  'flattens and dispatches as a naive model does, with seed %d',
  (seed) => {
    const base = [0n, 2n ** 32n - 40n, 2n ** 53n - 40n, 2n ** 64n - BigInt(SIZE)][seed % 4];
    const { bus, root, addRandom, change } = scenario(seed, base);
    const direct = new AddressSpace(root.region);
    let mostRanges = 0;
    for (let step = 0; step < 80; step++) {
      if (step < 12 || step % 4 === 0) addRandom();
      change();
      const hits = Array.from({ length: SIZE }, (_, at) => naiveLookUp(root, at));
      const ranges = bus.map().map((r) => [r.address, r.size, r.region.name, r.offset]);
      expect(ranges.join(' ')).toBe(naiveMap(hits, base).join(' '));
      const bytes = hits.map((hit) => (hit ? (hit.id * 7 + hit.offset) & 0xff : 0)).join();
      expect(bus.read(base, SIZE).join()).toBe(bytes);
      expect(hits.map((_, at) => direct.read8(at)).join()).toBe(bytes);
      expect(hits.map((_, at) => bus.read16(base + BigInt(at)) & 0xff).join()).toBe(bytes);
      mostRanges = Math.max(mostRanges, ranges.length);
    }
    expect(mostRanges).toBeGreaterThan(3);
  },
);
