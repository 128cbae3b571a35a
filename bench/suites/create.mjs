// What it costs to make an object and to end it, in time and in memory.
import { create, QomObject, registerType, unref } from '../../dist/index.js';
import { compare, heapUsed, report, sink, timed } from '../harness/measure.mjs';
import { decorated, LEAVES, plain } from '../harness/model.mjs';
import { gobject } from '../peers/gobject.mjs';

const BATCH = 8192;
// Unlike the C compiler, V8 would divide for `% LEAVES`, since an import is no constant to it.
const MASK = LEAVES - 1;
const KEPT = 100_000;

// Objects outlive their turn of the loop, or V8 would not allocate the plain ones at all.
const recent = new Array(LEAVES).fill(undefined);

// First, while the library and the base classes have seen only this type.
await compare({
  row: 'create and unref, one type',
  ours: timed(BATCH, (count) => {
    const [Leaf] = decorated.leaves;
    for (let at = 0; at < count; at++) unref((recent[at & MASK] = create(Leaf)));
    return recent;
  }),
  peer: gobject('create'),
  peerName: 'GObject',
  atMost: 0.5,
});

await compare({
  row: `create and unref, ${LEAVES} types`,
  ours: timed(BATCH, (count) => {
    const { leaves } = decorated;
    for (let at = 0; at < count; at++) unref((recent[at & MASK] = create(leaves[at & MASK])));
    return recent;
  }),
  peer: timed(BATCH, (count) => {
    const { leaves } = plain;
    for (let at = 0; at < count; at++) recent[at & MASK] = new leaves[at & MASK]();
    return recent;
  }),
  peerName: 'plain new',
  atMost: 2,
});

class Bare extends QomObject {}
registerType({ name: 'bare', class: Bare });
const kept = (sink.value = new Array(KEPT).fill(undefined));
const before = heapUsed();
for (let at = 0; at < KEPT; at++) kept[at] = create(Bare);
report({ row: 'heap per bare object', ours: (heapUsed() - before) / KEPT, unit: 'B', atMost: 200 });
