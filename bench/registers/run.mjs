// Times 32-bit register accesses through an address space, against a hand-written map and switch.
import console from 'node:console';
import { performance } from 'node:perf_hooks';
import { addressSpaceOf, bitFields, mapDevice, registerType } from '../../dist/index.js';
import { create, realize, SysBusDevice, System } from '../../dist/index.js';

const DEVICES = 8;
const ACCESSES = 4_000_000;
const ROUNDS = 9;
const BASE = 0x4000_0000;

function declared() {
  const Ctrl = bitFields({ enable: 0, mode: [5, 4] });
  const system = new System();
  for (let index = 0; index < DEVICES; index++) {
    // A class for each, since a real board never has just one shape of device.
    class Part extends SysBusDevice {
      data = 0;
      ctrl = new Ctrl();
      flags = 0xff;
      command = 0;
      total = 0;
      run(value) {
        this.total = (this.total + value) & 0xffff;
      }
    }
    registerType({
      name: `part-${index}`,
      class: Part,
      registers: [
        { member: 'data', offset: 0 },
        { member: 'ctrl', offset: 4 },
        { member: 'flags', offset: 8, access: 'write-1-to-clear' },
        { member: 'command', offset: 12 },
      ],
      registerHooks: [{ method: 'run', on: 'write', registers: ['command'] }],
    });
    const part = create(Part, {}, { system });
    realize(part);
    mapDevice(part, BASE + index * 0x1000);
  }
  return addressSpaceOf(system);
}

const HAND_WRITTEN = `return new class {
  data = 0; ctrl = 0; flags = 0xff; command = 0; total = 0;
  read(offset) {
    switch (offset) {
      case 0: return this.data;
      case 4: return this.ctrl;
      case 8: return this.flags;
      case 12: return this.command;
      default: return 0;
    }
  }
  write(offset, value) {
    switch (offset) {
      case 0: this.data = value; break;
      case 4: this.ctrl = value & 0x31; break;
      case 8: this.flags &= ~value; break;
      case 12: this.command = value; this.total = (this.total + value) & 0xffff; break;
    }
  }
}`;

function handWritten() {
  const pages = new Map();
  for (let index = 0; index < DEVICES; index++) {
    // Compiled apart, as the classes of different devices are.
    pages.set((BASE >>> 12) + index, new Function(`${HAND_WRITTEN} // ${index}`)());
  }
  return {
    read32: (address) => pages.get(address >>> 12).read(address & 0xfff),
    write32: (address, value) => pages.get(address >>> 12).write(address & 0xfff, value),
  };
}

function time(bus) {
  const start = performance.now();
  let sum = 0;
  for (let step = 0; step < ACCESSES / 2; step++) {
    const address = BASE + ((step >> 2) % DEVICES) * 0x1000 + (step & 3) * 4;
    bus.write32(address, step & 0xffff);
    sum = (sum + bus.read32(address)) | 0;
  }
  return { ns: ((performance.now() - start) * 1e6) / ACCESSES, sum };
}

const [ours, peer] = [declared(), handWritten()];
const rounds = Array.from({ length: ROUNDS }, () => [time(ours), time(peer)]);
if (rounds.some(([a, b]) => a.sum !== b.sum)) throw new Error('The two read different values.');
const [a, b] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side].ns)));
console.log(`@register     ${a.toFixed(1)} ns for each access`);
console.log(`hand-written  ${b.toFixed(1)} ns`);
console.log(`ratio         ${(a / b).toFixed(2)}`);
