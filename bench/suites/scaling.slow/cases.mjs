// What must scale. `prepare(size)` is not measured, and returns the work that is. That work returns
// what it made, to be weighed.
import { addChild, advanceTime, create, Device, pathOf, QomObject } from '../../../dist/index.js';
import { realize, registerType, System, Timer, unparent } from '../../../dist/index.js';
import { apart } from '../../harness/apart.mjs';

const TYPES = 16;

const leafClass = (Base) =>
  class Leaf extends Base {
    count = 0;
  };

function leaves(stem, Base) {
  return Array.from({ length: TYPES }, (_, kind) => {
    const Leaf = apart(leafClass)(Base);
    registerType({ name: `${stem}-${kind}`, class: Leaf });
    return Leaf;
  });
}

const OBJECTS = leaves('leaf', QomObject);
const DEVICES = leaves('part', Device);
let typeCount = 0;

const times = (size, make) => Array.from({ length: size }, (_, at) => make(at));

function children(size, nameAt, classes = OBJECTS) {
  const parent = create(classes[0], {}, { parent: new System().root });
  return times(size, (at) => addChild(parent, nameAt(at), create(classes[at % TYPES])));
}

/** In no order, and below 2 ** 30. */
const deadlineAt = (at) => Math.imul(at, 0x9e37_79b1) >>> 2;

function setTimers(size) {
  const system = new System();
  const owners = OBJECTS.map((Leaf) => create(Leaf, {}, { system }));
  const timers = times(size, (at) => {
    const owner = owners[at % TYPES];
    const timer = new Timer(owner, () => owner.count++);
    timer.at(deadlineAt(at));
    return timer;
  });
  return { system, timers };
}

export const CASES = {
  'a plain Map, for scale': {
    isReference: true,
    prepare: (size) => () => new Map(times(size, (at) => [`leaf-${at}`, { count: at }])),
  },
  // A million outgrow the processor's caches, so even this costs more than ten times as much.
  'plain callbacks in no order, for scale': {
    isReference: true,
    prepare(size) {
      const made = times(size, (at) => ({ deadline: deadlineAt(at), callback: () => at }));
      const sorted = made.toSorted((a, b) => a.deadline - b.deadline);
      return () => sorted.reduce((sum, { callback }) => sum ^ callback(), 0);
    },
  },
  objects: {
    weighs: true,
    prepare: (size) => () => times(size, (at) => create(OBJECTS[at % TYPES])),
  },
  children: { weighs: true, prepare: (size) => () => children(size, (at) => `leaf-${at}`) },
  'children named name[*]': {
    weighs: true,
    prepare: (size) => () => children(size, () => 'leaf[*]'),
  },
  pathOf: {
    prepare(size) {
      const all = children(size, () => 'leaf[*]');
      return () => all.reduce((length, child) => length + pathOf(child).length, 0);
    },
  },
  'removing children': {
    prepare(size) {
      const all = children(size, () => 'leaf[*]');
      return () => all.forEach((child) => unparent(child));
    },
  },
  'realized devices': {
    weighs: true,
    prepare: (size) => () => {
      const all = children(size, () => 'part[*]', DEVICES);
      for (const device of all) realize(device);
      return all;
    },
  },
  types: {
    weighs: true,
    prepare: (size) => () =>
      times(size, (at) => {
        const name = `type-${typeCount++}`;
        registerType({ name, parent: OBJECTS[at % TYPES] });
        return create(name);
      }),
  },
  'setting timers': { weighs: true, prepare: (size) => () => setTimers(size) },
  'running timers': {
    prepare(size) {
      const { system } = setTimers(size);
      return () => advanceTime(system, 2 ** 30);
    },
  },
  'cancelling timers': {
    prepare(size) {
      const { timers } = setTimers(size);
      return () => timers.forEach((timer) => timer.cancel());
    },
  },
};
