// A cold reset of 100 clusters of 100 devices, in 16 types that each have three phase methods.
import { create, Device, realize, registerType, reset, System } from '../../dist/index.js';
import { apart } from '../harness/apart.mjs';
import { compare, timed } from '../harness/measure.mjs';

const TYPES = 16;
const CLUSTERS = 100;
const CLUSTER_SIZE = 100;
const DEVICES = CLUSTERS * CLUSTER_SIZE;

const partClass = (Base) =>
  class Part extends Base {
    count = 0;
    level = false;
    resets = 0;
    clear() {
      this.count = 0;
    }
    drive() {
      this.level = this.count === 0;
    }
    start(type) {
      if (type === 'cold') this.resets++;
    }
  };

/** `make(kind, parent)` makes one device. The first in each cluster is the parent of the rest. */
function buildTree(make) {
  const top = make(0, undefined);
  const all = [];
  for (let at = 0; at < DEVICES; at++) {
    const first = at - (at % CLUSTER_SIZE);
    all.push(make(at % TYPES, at === first ? top : all[first]));
  }
  return { top, last: all.at(-1) };
}

function ours() {
  const system = new System();
  const classes = Array.from({ length: TYPES }, (_, kind) => {
    const Part = apart(partClass)(Device);
    const hooks = [
      { method: 'clear', phase: 'enter' },
      { method: 'drive', phase: 'hold' },
      { method: 'start', phase: 'exit' },
    ];
    registerType({ name: `part-${kind}`, class: Part, hooks });
    return Part;
  });
  const { top, last } = buildTree((kind, parent) => create(classes[kind], {}, { system, parent }));
  realize(top);
  return timed(1, () => {
    reset(top);
    return last.resets;
  });
}

class PlainDevice {
  constructor() {
    this.children = [];
  }
}

function enter(device, type) {
  for (const child of device.children) enter(child, type);
  device.clear(type);
}

function hold(device, type) {
  for (const child of device.children) hold(child, type);
  device.drive(type);
}

function exit(device, type) {
  for (const child of device.children) exit(child, type);
  device.start(type);
}

function peer() {
  const classes = Array.from({ length: TYPES }, () => apart(partClass)(PlainDevice));
  const { top, last } = buildTree((kind, parent) => {
    const device = new classes[kind]();
    parent?.children.push(device);
    return device;
  });
  return timed(1, () => {
    enter(top, 'cold');
    hold(top, 'cold');
    exit(top, 'cold');
    return last.resets;
  });
}

const inMicroseconds = (sample) => () => sample() / 1000;

await compare({
  row: 'reset of 10,000 devices',
  ours: inMicroseconds(ours()),
  peer: inMicroseconds(peer()),
  peerName: 'three-pass walk',
  unit: 'µs',
  atMost: 3,
});
