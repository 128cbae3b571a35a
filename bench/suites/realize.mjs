// Building and realizing a board of 1,000 devices: 16 types of four levels and eight properties.
import { create, Device, realize, registerType, SysBusDevice, System } from '../../dist/index.js';
import { apart } from '../harness/apart.mjs';
import { compare, timed } from '../harness/measure.mjs';
import { gobject } from '../peers/gobject.mjs';

const TYPES = 16;
const DEVICES = 1000;

const familyClass = (Base) =>
  class Family extends Base {
    a = 1;
    b = 2;
    c = 3;
    d = 4;
  };

const leafClass = (Family) =>
  class Leaf extends Family {
    e = 5;
    f = 6;
    g = 7;
    h = 8;
    total = 0;
    realize() {
      this.total = this.a + this.h;
    }
  };

function define(name, qomClass, members) {
  const properties = [...members].map((member) => ({ name: member, member, kind: 'uint32' }));
  registerType({ name, class: qomClass, properties });
  return qomClass;
}

function buildAndRealize(stem, Base) {
  const Family = define(stem, apart(familyClass)(Base), 'abcd');
  const leaves = Array.from({ length: TYPES }, (_, kind) =>
    define(`${stem}-${kind}`, apart(leafClass)(Family), 'efgh'),
  );
  const names = Array.from({ length: DEVICES }, (_, at) => `${stem}${at}`);
  return timed(DEVICES, () => {
    const parent = new System().root;
    let total = 0;
    for (let at = 0; at < DEVICES; at++) {
      const device = create(leaves[at % TYPES], undefined, { parent, name: names[at] });
      realize(device);
      total += device.total;
    }
    return total;
  });
}

for (const [row, ours] of [
  ['build and realize, per device', buildAndRealize('part', Device)],
  ['build and realize, per system bus device', buildAndRealize('peripheral', SysBusDevice)],
]) {
  await compare({ row, ours, peer: gobject('create'), peerName: "GObject's create", atMost: 8 });
}
