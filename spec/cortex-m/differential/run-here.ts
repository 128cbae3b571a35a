import { Clock, Machine, addRam, advanceTime, child, connectClock, create } from 'typeqom';
import { System, mapRegion, processorsOf, qomType, realize, setClock } from 'typeqom';
import { property, startMachine, unparent } from 'typeqom';
import { Armv7m } from 'typeqom/cortex-m';
import type { Core } from './image';

export const ENGINES = ['interpreter', 'translator'] as const;
export type Engine = (typeof ENGINES)[number];

const MEMORY_SIZE = 0x40_0000;

@qomType('differential-machine')
class Board extends Machine {
  @property('str') core = '';
  @property('str') engine = '';
  @child() readonly clock = create(Clock);
  @child() readonly armv7m = create(Armv7m, { numIrq: 32 });

  protected override realize() {
    mapRegion(addRam(this, 'code', MEMORY_SIZE), 0);
    mapRegion(addRam(this, 'data', MEMORY_SIZE), 0x2000_0000);
    setClock(this.clock, { hz: 25e6 });
    connectClock(this.clock, this.armv7m.cpuclk);
    Object.assign(this.armv7m, { cpuType: this.core, engine: this.engine });
    realize(this.armv7m);
  }
}

/** Like `runOnQemu`. An image that has not exited after two virtual seconds gives what it has. */
export function runHere(core: Core, image: Uint8Array, engine: Engine): Uint8Array {
  const system = new System();
  const board = startMachine(Board, { core, engine }, { system });
  const { firmware } = processorsOf(board)[0];
  const output: Uint8Array[] = [];
  firmware.enableSemihosting({
    commandLine: '',
    epoch: 0,
    userspace: false,
    write: (_, bytes) => output.push(bytes.slice()) > 0,
    read: () => new Uint8Array(),
  });
  firmware.loadImage(image, { raw: true });
  advanceTime(system, 2e9);
  unparent(board);
  return Buffer.concat(output);
}
