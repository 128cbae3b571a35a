// Ten times the objects or the RAM in use may cost twelve times as much. Unused RAM costs nothing.
import { createRequire } from 'node:module';
import { performance } from 'node:perf_hooks';
import { compare } from '../../harness/measure.mjs';

const qom = createRequire(import.meta.url)('typeqom');
const MiB = 2 ** 20;

class Part extends qom.SysBusDevice {
  control = 0;
  history = [1, 2, 3];
  timer = new qom.Timer(this, () => this.control++);
}
qom.registerType({ name: 'part', class: Part, registers: [{ member: 'control', offset: 0 }] });
qom.registerType({ name: 'growing-machine', parent: 'machine' });

/** A contender that saves a board of this size, and restores it into another. */
function roundTrip({ devices = 0, used = 0, ram = 256 * MiB }) {
  const parts = [];
  function setup(machine) {
    qom.mapRegion(qom.addRam(machine, 'ram', ram), 0);
    for (let at = 0; at < devices; at++) {
      parts.push(qom.create(Part, {}, { parent: machine, name: 'part[*]' }));
      qom.realize(parts.at(-1));
    }
  }
  const [source, target] = [0, 1].map(() => qom.startMachine('growing-machine', {}, { setup }));
  parts.slice(0, devices).forEach((part, at) => part.timer.at(1000 + at));
  if (used > 0) qom.addressSpaceOf(source).write(0, new Uint8Array(used).fill(0xa5));
  return () => {
    globalThis.gc();
    const start = performance.now();
    qom.loadSnapshot(target, qom.saveSnapshot(source));
    return performance.now() - start;
  };
}

export async function measureGrowth() {
  const tenth = 'a tenth as much';
  for (const [row, ours, peer, peerName, atMost] of [
    ['2,000 devices', { devices: 2000 }, { devices: 200 }, tenth, 12],
    ['40 MiB of RAM in use', { used: 40 * MiB }, { used: 4 * MiB }, tenth, 12],
    [
      '1 MiB in use of 2 GiB',
      { used: MiB, ram: 2048 * MiB },
      { used: MiB, ram: MiB },
      'of 1 MiB',
      2,
    ],
  ]) {
    const contenders = { ours: roundTrip(ours), peer: roundTrip(peer), rounds: 5, warmUp: 1 };
    await compare({ row: `save and restore, ${row}`, ...contenders, peerName, unit: 'ms', atMost });
  }
}
