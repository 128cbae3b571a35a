// An engine with RAM, one device, and an exception model that only writes down what it is asked.
import { Machine, addIo, addRam, addressSpaceOf } from 'typeqom';
import { mapRegion, qomType, startMachine } from 'typeqom';
import { Engine } from '../../../lib/cortex-m/engine/engine';
import type { Core, ExceptionModel } from '../../../lib/cortex-m/state/core';
import { CCR_DIV_0_TRP, CCR_UNALIGN_TRP, Sleep, Word } from '../../../lib/cortex-m/state/words';
import { Random } from '../differential/random';
import { CELLS, CELL_SIZE, DEVICE_POINTER, RAM_POINTER } from './programs';

export const [CODE, RAM, DEVICE] = [0x1000, 0x2000_0000, 0xa000_0000];

@qomType('translator-rig-machine')
class Board extends Machine {}

export function startRig(program: number[], threshold: number, seed = 0) {
  const random = new Random(seed);
  const machine = startMachine(Board);
  const space = addressSpaceOf(machine);
  /** Each access to the device, fault and interrupt, with its cycle. */
  const events: string[] = [];
  const note = (...what: unknown[]) => events.push([engine.cycles, ...what].join(' '));
  let isPending = false;

  function interrupt() {
    isPending = true;
    engine.checkExceptions();
  }

  /** Stands for a handler: it mends the pointers, and goes on at some cell. */
  function recover({ words }: Core) {
    words[DEVICE_POINTER] = DEVICE;
    // Both are near the end of a page.
    words[RAM_POINTER] = RAM + 0x3c0 + (random.oneIn(4) ? random.below(4) : 0);
    words[Word.Sp] = RAM + 0x3008;
    words[Word.Pc] = CODE + CELL_SIZE * random.below(CELLS);
    words[Word.Lr] = CODE + CELL_SIZE * random.below(CELLS) + 1;
    words[Word.ItState] = words[Word.FpuReady] = 0;
    words[Word.Thumb] = 1;
    words[Word.Sleep] = Sleep.Awake;
  }

  const makeExceptions = (core: Core): ExceptionModel => ({
    takePending() {
      if (!isPending) return false;
      note('exception', core.words.join());
      recover(core);
      isPending = false;
      return true;
    },
    raise(fault, address) {
      note(fault, address);
      interrupt();
    },
    wakes: () => true,
    returnFromException: interrupt,
    checkAccess: () => undefined,
    permitsRange: () => true,
    supervisorCall: interrupt,
    readSpecial: () => core.cycles | 0,
    writeSpecial: (...values) => void note('MSR', ...values),
    masksChanged: () => core.checkExceptions(),
    prepareFpu: () => void (core.words[Word.FpuReady] = 1),
  });

  mapRegion(addRam(machine, 'code', 0x4000), 0);
  mapRegion(addRam(machine, 'data', 0x10_0000), RAM);
  const device = addIo(machine, 'device', 0x100, {
    read: (offset) => note('read', offset) & 0xff,
    write(offset, value) {
      note('write', offset, value);
      // As the system control block does, this changes words that instructions read.
      words[Word.Ccr] = random.oneIn(4) ? CCR_UNALIGN_TRP | CCR_DIV_0_TRP : 0;
      words[Word.FpuReady] = words[Word.Event] = random.below(2);
      if (random.oneIn(8)) interrupt();
    },
  });
  mapRegion(device, DEVICE);
  const load = (halfwords: number[], at = CODE) =>
    halfwords.forEach((halfword, index) => space.write16(at + 2 * index, halfword));
  load(program);

  const engine: Engine = new Engine({
    owner: machine,
    space,
    features: { v7: true, dsp: true, fpu: true },
    threshold,
    makeExceptions,
    bkpt: () => 'fault',
    debugStop() {},
  });
  const { words } = engine;
  for (let n = 0; n < 13; n++) words[n] = random.operand();
  const floats = new Float32Array(words.buffer, 4 * Word.S0, 32);
  for (let n = 0; n < 32; n++) {
    if (random.oneIn(2)) floats[n] = random.below(2000) / 7 - 100;
    else words[Word.S0 + n] = random.operand();
  }
  recover(engine);
  words[Word.Pc] = CODE;
  return { engine, words, space, events, interrupt, load };
}

/** Runs a program in slices of random lengths, and gives all that could be seen of it. */
export function observe(program: number[], threshold: number, seed: number, slices = 60) {
  const { engine, words, space, events, interrupt } = startRig(program, threshold, seed);
  const random = new Random(~seed);
  for (let slice = 0; slice < slices; slice++) {
    const cycles = engine.run(1 + random.below(random.pick([10, 100, 400])));
    events.push(`ran ${cycles}: ${words.join()}`);
    if (random.oneIn(2)) interrupt();
  }
  const ram = Array.from({ length: 0x1000 }, (_, index) => space.read32(RAM + 4 * index));
  return [...events, ram.join()];
}
