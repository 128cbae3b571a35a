// 32-bit register accesses through an address space, against a hand-written map and switch. There
// are 16 types of device, each with two plain registers, one of bit fields and one write-1-to-clear.
import { getHeapStatistics } from 'node:v8';
import { addressSpaceOf, bitFields, mapDevice, registerType } from '../../dist/index.js';
import {
  addIo,
  addRam,
  create,
  mapRegion,
  realize,
  SysBusDevice,
  System,
} from '../../dist/index.js';
import { apart } from '../harness/apart.mjs';
import { compare, median, report, sink, timed } from '../harness/measure.mjs';

const TYPES = 16;
const ACCESSES = 100_000;
const BASE = 0x4000_0000;

/** Its hooks are empty but for one, like those of a class that was generated from an SVD file. */
const declaredClass = (Base, Ctrl) =>
  class Part extends Base {
    data = 0;
    ctrl = new Ctrl();
    flags = 0xff;
    command = 0;
    total = 0;
    onReadData() {}
    onReadCtrl() {}
    onReadFlags() {}
    onReadCommand() {}
    onWriteData() {}
    onWriteCtrl() {}
    onWriteFlags() {}
    onWriteCommand(value) {
      this.total = (this.total + value) & 0xffff;
    }
  };

const REGISTERS = [
  { member: 'data', offset: 0 },
  { member: 'ctrl', offset: 4 },
  { member: 'flags', offset: 8, access: 'write-1-to-clear' },
  { member: 'command', offset: 12 },
];

const hook = (on, name) => ({
  method: `on${on}${name}`,
  on: on.toLowerCase(),
  registers: [name.toLowerCase()],
});
const ONE_HOOK = [hook('Write', 'Command')];
const ALL_HOOKS = ['Data', 'Ctrl', 'Flags', 'Command'].flatMap((name) => [
  hook('Read', name),
  hook('Write', name),
]);

/** What a user adds to such a class. */
const overridingClass = (Part) =>
  class Overriding extends Part {
    onWriteCommand(value, previous) {
      super.onWriteCommand(value, previous);
    }
  };

function declared(stem, registerHooks, subclass) {
  const system = new System();
  for (let kind = 0; kind < TYPES; kind++) {
    const Part = apart(declaredClass)(SysBusDevice, bitFields({ enable: 0, mode: [5, 4] }));
    registerType({ name: `${stem}-${kind}`, class: Part, registers: REGISTERS, registerHooks });
    const Leaf = subclass ? apart(subclass)(Part) : Part;
    if (subclass) registerType({ name: `${stem}-leaf-${kind}`, class: Leaf });
    const part = create(Leaf, {}, { system });
    realize(part);
    mapDevice(part, BASE + kind * 0x1000);
  }
  // A real board's address space also sees RAM, and regions with hand-written handlers.
  const bus = addressSpaceOf(system);
  const handlers = { read: (offset) => offset, write() {} };
  mapRegion(addRam(system.root, 'ram', 0x1000), 0, { into: bus.root });
  mapRegion(addIo(system.root, 'io', 0x1000, handlers), 0x1000, { into: bus.root });
  for (let at = 0; at < 0x2000; at += 4) bus.write32(at, bus.read32(at) + 1);
  return bus;
}

const handWrittenClass = () =>
  class Part {
    data = 0;
    ctrl = 0;
    flags = 0xff;
    command = 0;
    total = 0;
    read(offset) {
      switch (offset) {
        case 0:
          return this.data;
        case 4:
          return this.ctrl;
        case 8:
          return this.flags;
        case 12:
          return this.command;
        default:
          return 0;
      }
    }
    write(offset, value) {
      switch (offset) {
        case 0:
          this.data = value;
          break;
        case 4:
          this.ctrl = value & 0x31;
          break;
        case 8:
          this.flags &= ~value;
          break;
        case 12:
          this.command = value;
          this.total = (this.total + value) & 0xffff;
          break;
      }
    }
  };

class HandWrittenBus {
  pages = new Map();

  constructor() {
    for (let kind = 0; kind < TYPES; kind++) {
      this.pages.set((BASE >>> 12) + kind, new (apart(handWrittenClass)())());
    }
  }

  read32(address) {
    return this.pages.get(address >>> 12).read(address & 0xfff);
  }

  write32(address, value) {
    this.pages.get(address >>> 12).write(address & 0xfff, value);
  }
}

/** Each register of each device in turn. */
const ADDRESSES = Uint32Array.from(
  { length: 4 * TYPES },
  (_, at) => BASE + (at >> 2) * 0x1000 + (at & 3) * 4,
);

const LOOPS = {
  read: (bus, addresses) => (accesses) => {
    let sum = 0;
    for (let at = 0; at < accesses; at++) sum = (sum + bus.read32(addresses[at & 63])) & 0xffffff;
    return sum;
  },
  write: (bus, addresses) => (accesses) => {
    for (let at = 0; at < accesses; at++) bus.write32(addresses[at & 63], at & 0xffff);
    return bus.read32(addresses[0]);
  },
};
const loop = (verb, bus) => apart(LOOPS[verb])(bus, ADDRESSES);

/** The batches are short, so that no collection falls in one. */
function bytesForEach(batch) {
  const accesses = 2048;
  const samples = Array.from({ length: 9 }, () => {
    globalThis.gc({ type: 'minor' });
    const before = getHeapStatistics().used_heap_size;
    sink.value = batch(accesses);
    return getHeapStatistics().used_heap_size - before;
  });
  return Math.round(median(samples) / accesses);
}

const handWritten = new HandWrittenBus();
for (const [suffix, bus] of [
  ['', declared('part', ONE_HOOK)],
  [', a hook on each', declared('hooked-part', ALL_HOOKS)],
  [', hooks and an override', declared('overridden-part', ALL_HOOKS, overridingClass)],
]) {
  const batches = [];
  for (const verb of ['write', 'read']) {
    const [ours, peer] = [loop(verb, bus), loop(verb, handWritten)];
    if (ours(ACCESSES) !== peer(ACCESSES)) throw new Error('The two hold different values.');
    batches.push(ours);
    await compare({
      row: `register ${verb}${suffix}`,
      ours: timed(ACCESSES, ours),
      peer: timed(ACCESSES, peer),
      peerName: 'map and switch',
      atMost: 2,
      // Each of the 64 registers gets code of its own, which takes a while to compile.
      warmUp: 8,
    });
  }
  const ours = Math.max(...batches.map(bytesForEach));
  report({ row: `allocation by a register access${suffix}`, ours, unit: 'B', atMost: 0 });
}
