import { addAliasRegion, addRam, mapRegion, setIrq, unmapRegion } from 'typeqom';
import { CODE, CYCLE_NS, DEVICE, ENGINES, HANDLER, ROM, SPIN, SRAM, boot } from './board';

const [CFSR, BFAR, CCR, MPU_CTRL, MPU_RBAR, MPU_RASR] = [0x28, 0x38, 0x14, 0x94, 0x9c, 0xa0].map(
  (offset) => 0xe000_ed00 + offset,
);
const [IACCVIOL, DACCVIOL, IBUSERR, PRECISERR, UNALIGNED] = [0, 1, 8, 9, 24].map((bit) => 1 << bit);

const addR0 = (value: number) => 0x3000 | value;
/** Branches back over this many halfwords. */
const back = (halfwords: number) => 0xe000 | (-(halfwords + 2) & 0x7ff);
const [LDR_R2_R1, STR_R0_R1, STRH_R2_R1, WFI] = [0x680a, 0x6008, 0x800a, 0xbf30];
const COUNT = [addR0(1), back(1)];

describe.each(ENGINES)('the engine, set to %s', (engine) => {
  type Board = ReturnType<typeof boot>;
  const stackedPc = ({ space, get }: Board) => space.read32(get('sp') + 24);

  /** Forbids what `attributes` does not allow, in 32 bytes. The rest keeps the default map. */
  function protect({ space }: Board, address: number, attributes: number) {
    space.write32(MPU_RBAR, address | 0x10);
    space.write32(MPU_RASR, attributes | (4 << 1) | 1);
    space.write32(MPU_CTRL, 5);
  }

  it('runs one instruction in each cycle, however time is sliced', () => {
    const { run, get } = boot([addR0(1), addR0(1), addR0(1), back(3)], engine);
    let cycles = 0;
    for (const slice of [1, 2, 5000, 3, 7, 10_001, 1]) {
      run(slice);
      cycles += slice;
      expect(get('r0')).toBe(cycles - Math.floor(cycles / 4));
    }
  });

  it('keeps the IT state from one run to the next', () => {
    // cmp r0, r0; itet ne; addne r0, #1; addeq r0, #16; addne r0, #1
    const { run, get } = boot([0x4280, 0xbf16, addR0(1), addR0(16), addR0(1), back(5)], engine);
    for (let slice = 0; slice < 600; slice++) run(5);
    expect(get('r0')).toBe(16 * 500);
  });

  it('shows a device the exact time of each access', () => {
    const { run, set, times } = boot([addR0(1), LDR_R2_R1, back(2)], engine);
    set({ r1: DEVICE });
    run(3000);
    expect(times).toEqual(Array.from({ length: 1000 }, (_, round) => (3 * round + 1) * CYCLE_NS));
  });

  it('takes an interrupt right after the access that raised it', () => {
    const board = boot([addR0(1), STR_R0_R1, addR0(1), back(3)], engine);
    board.set({ r1: DEVICE });
    board.space.write32(0xe000_e100, 1);
    board.device.onWrite = (value) => value === 1999 && setIrq(board.armv7m.irq(0), true);
    board.run(5000);
    expect([board.get('r0'), stackedPc(board)]).toEqual([1999, CODE + 4]);
  });

  it('sleeps in WFI until an interrupt comes', () => {
    const board = boot([WFI, ...COUNT], engine);
    board.space.write32(0xe000_e100, 1);
    board.run(1e11);
    expect(board.armv7m.cpu.state).toBe('asleep');
    setIrq(board.armv7m.irq(0), true);
    board.run(10);
    expect([board.get('pc'), stackedPc(board)]).toEqual([HANDLER, CODE + 2]);
  });

  it('faults precisely, where a hot loop runs off the end of memory', () => {
    // ldr r2, [r1], #4
    const board = boot([addR0(1), 0xf851, 0x2b04, back(3)], engine);
    board.set({ r1: SRAM });
    board.run(100_000);
    expect([board.get('r0'), board.get('r1')]).toEqual([0x4001, SRAM + 0x1_0000]);
    expect(stackedPc(board)).toBe(CODE + 2);
    expect(board.space.read32(CFSR) & PRECISERR).toBe(PRECISERR);
    expect(board.space.read32(BFAR)).toBe(SRAM + 0x1_0000);
  });

  it('faults on a fetch from nowhere', () => {
    const board = boot([SPIN], engine);
    board.set({ pc: 0x3000_0000 });
    board.run(10);
    expect([board.space.read32(CFSR), stackedPc(board)]).toEqual([IBUSERR, 0x3000_0000]);
  });

  it('loses a write to ROM, without a fault', () => {
    const { run, set, get, space } = boot([addR0(1), STR_R0_R1, LDR_R2_R1, back(3)], engine);
    set({ r1: ROM });
    run(4000);
    expect([get('r0'), get('r2'), space.read32(ROM)]).toEqual([1000, 0, 0]);
  });

  it.each([0x101, 0x3fe, 0x3fff])('reads and writes an unaligned word at offset %i', (offset) => {
    const { run, set, get, space } = boot([STR_R0_R1, LDR_R2_R1, back(2)], engine);
    set({ r0: 0x8765_4321, r1: SRAM + offset });
    run(1000);
    expect([get('r2'), space.read32(SRAM + offset)]).toEqual([0x8765_4321, 0x8765_4321]);
  });

  it('traps an unaligned access once CCR says so', () => {
    const { run, set, space } = boot([LDR_R2_R1, back(1)], engine);
    set({ r1: SRAM + 1 });
    run(1000);
    space.write32(CCR, 8);
    run(10);
    expect(space.read32(CFSR)).toBe(UNALIGNED);
  });

  it('applies a new MPU region to a page that is in use', () => {
    const board = boot([STR_R0_R1, back(1)], engine);
    board.set({ r1: SRAM + 0x40 });
    board.run(1000);
    protect(board, SRAM + 0x20, 0);
    board.run(1000);
    expect(board.space.read32(CFSR)).toBe(0);
    protect(board, SRAM + 0x40, 6 << 24);
    board.run(10);
    expect(board.space.read32(CFSR) & DACCVIOL).toBe(DACCVIOL);
  });

  it('stops hot code at the first instruction that the MPU has made non-executable', () => {
    const board = boot([...Array(20).fill(addR0(1)), back(20)], engine);
    board.run(21 * 500);
    protect(board, CODE + 0x20, (1 << 28) | (3 << 24));
    board.run(100);
    expect([board.space.read32(CFSR), stackedPc(board)]).toEqual([IACCVIOL, CODE + 0x20]);
  });

  it('runs the instruction that the one before it has just written', () => {
    // eors r2, r3 flips the instruction between adding 1 and adding 2.
    const { run, set, get } = boot([0x405a, STRH_R2_R1, addR0(0), back(3)], engine);
    set({ r1: CODE + 4, r2: addR0(1), r3: 3 });
    run(4 * 100);
    expect(get('r0')).toBe(150);
  });

  it('sees a write to code whose page was once only data', () => {
    const { run, set, get, put } = boot([STRH_R2_R1, back(1)], engine);
    put(SRAM, COUNT);
    for (const step of [1, 2]) {
      set({ pc: CODE, r1: SRAM, r2: addR0(step) });
      run(1000);
      set({ pc: SRAM });
      run(1000);
    }
    expect(get('r0')).toBe(1500);
  });

  it('sees what DMA writes to hot code, even through an alias', () => {
    const { run, get, space, machine, ram } = boot(COUNT, engine);
    mapRegion(addAliasRegion(machine, 'alias', ram, 0, 0x1000), 0x6000_0000);
    run(2000);
    space.write8(0x6000_0000 + CODE, 3);
    run(2000);
    expect(get('r0')).toBe(4000);
  });

  it('follows a change to the map, for code and for data', () => {
    const { run, set, get, put, machine } = boot([LDR_R2_R1, addR0(1), back(2)], engine);
    set({ r1: CODE + 0x100 });
    run(3000);
    const bank = addRam(machine, 'bank', 0x400);
    mapRegion(bank, CODE, { priority: 1 });
    put(CODE, [LDR_R2_R1, addR0(2), back(2)]);
    put(CODE + 0x100, [7]);
    run(3000);
    expect([get('r0'), get('r2')]).toEqual([3000, 7]);
    unmapRegion(bank);
    run(3000);
    expect([get('r0'), get('r2')]).toEqual([4000, 0]);
  });

  it('stops before a breakpoint in hot code, and passes it when it goes on', () => {
    const { run, get, debug } = boot([addR0(1), addR0(1), back(2)], engine);
    run(3000);
    const remove = debug.addBreakpoint('execute', CODE + 2, 2);
    for (const count of [2001, 2003]) {
      run(3000);
      expect([get('pc'), get('r0')]).toEqual([CODE + 2, count]);
    }
    remove();
    run(3000);
    expect(get('r0')).toBe(4003);
  });

  it('stops before an access to a watched word', () => {
    const { run, set, get, debug, space } = boot([addR0(1), STR_R0_R1, back(2)], engine);
    set({ r1: SRAM });
    run(3000);
    debug.addBreakpoint('write', SRAM + 3, 1);
    for (const stored of [1000, 1001]) {
      run(3000);
      expect([get('pc'), space.read32(SRAM)]).toEqual([CODE + 2, stored]);
    }
  });

  it('passes on what a device throws, and faults the access', () => {
    const board = boot([addR0(1), STR_R0_R1, back(2)], engine);
    const { run, set, get, device } = board;
    set({ r1: DEVICE });
    device.onWrite = (value) => {
      if (value === 900) throw new Error('A mistake in the model');
    };
    expect(() => run(3000)).toThrow('A mistake in the model');
    expect([get('r0'), stackedPc(board)]).toEqual([900, CODE + 2]);
  });
});

it('reuses the room for bytecode when firmware rewrites its code without end', () => {
  // Each round rewrites the first of 31 additions, whose bytecode then takes several KiB.
  const code = [0x405a, STRH_R2_R1, ...Array(31).fill(addR0(1)), back(33)];
  const { run, set, get } = boot(code, 'interpreter');
  set({ r1: CODE + 4, r2: addR0(1), r3: 3 });
  run(34 * 2000);
  expect(get('r0')).toBe(31.5 * 2000);
});
