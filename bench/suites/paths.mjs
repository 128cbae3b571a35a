// Absolute and partial paths, in trees of /machine/group-N/part-N.
import { containerAt, create, resolvePath, System } from '../../dist/index.js';
import { report, takeTurns, timed } from '../harness/measure.mjs';
import { decorated, LEAVES } from '../harness/model.mjs';
import { gobject } from '../peers/gobject.mjs';

const BATCH = 8192;
const GROUP = 100;
const TARGETS = 256;

const groupOf = (index) => `/machine/group-${Math.floor(index / GROUP)}`;

/** A tree of `size` parts, and contenders that look for some from all over it. */
function treeOf(size) {
  const system = new System();
  for (let index = 0; index < size; index++) {
    const parent = containerAt(system, groupOf(index));
    create(decorated.leaves[index % LEAVES], {}, { parent, name: `part-${index}` });
  }
  const targets = Array.from({ length: TARGETS }, (_, at) => Math.floor((at * size) / TARGETS));
  const resolving = (paths) =>
    timed(BATCH, (count) => {
      let sum = 0;
      for (let at = 0; at < count; at++) sum += resolvePath(system, paths[at % paths.length]).baseA;
      return sum;
    });
  const pathTo = (index) => `${groupOf(index)}/part-${index}`;
  return {
    absolute: resolving(targets.map(pathTo)),
    partial: resolving(targets.map((index) => `part-${index}`)),
  };
}

const { absolute, partial, partialInLarge, get } = await takeTurns({
  ...treeOf(10_000),
  partialInLarge: treeOf(100_000).partial,
  get: gobject('get'),
});
report({
  row: 'absolute path, 3 steps',
  ours: absolute,
  peer: get,
  peerName: 'GObject get',
});
for (const [size, ours] of [
  ['10,000', partial],
  ['100,000', partialInLarge],
]) {
  report({
    row: `partial path, ${size} objects`,
    ours,
    peer: absolute,
    peerName: 'our absolute path',
  });
}
