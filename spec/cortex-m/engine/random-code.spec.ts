import { resetMachine } from 'typeqom';
import { Random } from '../differential/random';
import { CODE, DEVICE, HANDLER, ROM, SRAM, boot, type ENGINES } from './board';

const CORES = ['cortex-m0', 'cortex-m0plus', 'cortex-m3', 'cortex-m4'];
const PLACES = [
  CODE,
  ROM,
  SRAM,
  SRAM + 0xfff0,
  DEVICE,
  0xe000_e000,
  0xe000_e100,
  0xe000_ed00,
  0xe000_ed80,
];
const REGISTERS = [...Array.from({ length: 13 }, (_, n) => `r${n}`), 'sp', 'lr', 'pc', 'xpsr'];
/** ldr r0, [sp, #24]; adds r0, #2; str r0, [sp, #24]; bx lr */
const SKIP_THE_FAULT = [0x9806, 0x3002, 0x9006, 0x4770];
const ROUNDS = 12;

/** Runs random bytes, from registers that point at all that there is, and gives where they led. */
function runRandomCode(core: string, engine: (typeof ENGINES)[number]) {
  const random = new Random(CORES.indexOf(core));
  const { machine, space, put, set, get, run, times } = boot([], engine, core);
  const vectors = space.peek(0, CODE);
  const states = [];
  for (let round = 0; round < ROUNDS; round++) {
    space.load(0, vectors);
    put(
      CODE,
      Array.from({ length: 0x200 }, () => random.word()),
    );
    put(HANDLER, SKIP_THE_FAULT);
    resetMachine(machine);
    // This enables the FPU, where there is one.
    space.write32(0xe000_ed88, 0xf0_0000);
    for (const name of REGISTERS.slice(0, 13)) {
      set({
        [name]: random.oneIn(4) ? random.operand() : random.pick(PLACES) + 4 * random.below(8),
      });
    }
    set({ sp: SRAM + 0x8000 });
    run(300);
    states.push(REGISTERS.map(get).join());
  }
  return { states, times, sram: space.peek(SRAM, 0x1_0000).join() };
}

describe('random bytes as code', () => {
  it.each(CORES)('never throw or hang, and do the same on both back ends of a %s', (core) => {
    const interpreted = runRandomCode(core, 'interpreter');
    expect(runRandomCode(core, 'translator')).toEqual(interpreted);
    expect(new Set(interpreted.states).size).toBe(ROUNDS);
  });
});
