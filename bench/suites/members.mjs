// Casts, properties by name, and members used directly, each over objects of sixteen types.
import { cast, create, getProperty, setProperty } from '../../dist/index.js';
import { compare, timed } from '../harness/measure.mjs';
import { decorated, LEAVES, plain, PROPERTIES } from '../harness/model.mjs';
import { gobject } from '../peers/gobject.mjs';

const BATCH = 131_072;
// Unlike the C compiler, V8 would divide for `% LEAVES`, since an import is no constant to it.
const MASK = LEAVES - 1;
/** A target within 5% of its peer needs more samples. */
const CLOSE_ROUNDS = 25;

const { Middle, Signalling } = decorated;
const objects = decorated.leaves.map((Leaf) => create(Leaf));
const plainObjects = plain.leaves.map((Leaf) => new Leaf());

await compare({
  row: 'cast to a class',
  ours: timed(BATCH, (count) => {
    let same = 0;
    for (let at = 0; at < count; at++) if (cast(objects[at & MASK], Middle) === objects[0]) same++;
    return same;
  }),
  peer: gobject('cast-to-class'),
  peerName: 'GObject',
  atMost: 1.5,
});

await compare({
  row: 'cast to an interface',
  ours: timed(BATCH, (count) => {
    let same = 0;
    for (let at = 0; at < count; at++)
      if (cast(objects[at & MASK], Signalling) === objects[0]) same++;
    return same;
  }),
  peer: gobject('cast-to-interface'),
  peerName: 'GObject',
  atMost: 1.5,
});

/** Every object meets every name. */
const nameAt = (at) => PROPERTIES[(at >> 4) & 7];

await compare({
  row: 'get by name',
  ours: timed(BATCH, (count) => {
    let sum = 0;
    for (let at = 0; at < count; at++) sum += getProperty(objects[at & MASK], nameAt(at));
    return sum;
  }),
  peer: gobject('get'),
  peerName: 'GObject',
  atMost: 0.4,
});

await compare({
  row: 'set by name',
  ours: timed(BATCH, (count) => {
    for (let at = 0; at < count; at++) setProperty(objects[at & MASK], nameAt(at), at);
    return objects;
  }),
  peer: gobject('set'),
  peerName: 'GObject',
  atMost: 0.4,
});

await compare({
  row: 'a decorated plain field, read and written',
  ours: timed(BATCH, (count) => {
    for (let at = 0; at < count; at++) objects[at & MASK].middleA ^= at;
    return objects;
  }),
  peer: timed(BATCH, (count) => {
    for (let at = 0; at < count; at++) plainObjects[at & MASK].middleA ^= at;
    return plainObjects;
  }),
  peerName: 'plain JavaScript',
  rounds: CLOSE_ROUNDS,
  atMost: 1.05,
});

await compare({
  row: 'an ordinary method',
  ours: timed(BATCH, (count) => {
    let sum = 0;
    for (let at = 0; at < count; at++) sum ^= objects[at & MASK].step(at);
    return sum;
  }),
  peer: timed(BATCH, (count) => {
    let sum = 0;
    for (let at = 0; at < count; at++) sum ^= plainObjects[at & MASK].step(at);
    return sum;
  }),
  peerName: 'plain JavaScript',
  rounds: CLOSE_ROUNDS,
  atMost: 1.05,
});
