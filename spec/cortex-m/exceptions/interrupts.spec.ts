import {
  addressSpaceOf,
  gpioInOf,
  connect,
  loadSnapshot,
  onTrace,
  resetMachine,
  saveSnapshot,
  setIrq,
} from 'typeqom';
import { AIRCR, CCR, IABR, ICPR, ICSR, IPR, ISER, ISPR, SCR, SHPR, STACK, VTOR } from './board';
import { SYSM, boot, codeOf, op, start } from './board';

const CORES = ['m0', 'm0plus', 'm3', 'm4'];

describe('priorities', () => {
  it.each(CORES)('takes the most urgent first, and tail-chains to the rest, on the %s', (core) => {
    const { bus, run, entries, get } = boot(core);
    bus.write32(IPR, 0x4040_80c0);
    bus.write32(ISER, 0xf);
    bus.write32(ISPR, 0xf);
    run();
    expect(entries()).toEqual(['enter IRQ 2', ...[3, 1, 0].map((n) => `tail-chain to IRQ ${n}`)]);
    expect([get('sp'), get('pc')]).toEqual([STACK, codeOf(1)]);
  });

  it('holds back what BASEPRI masks, and nothing more urgent', () => {
    const { bus, run, set, entries } = boot('m3', {
      main: [op.msr(SYSM.basepri, 0), op.nop, op.wfi, op.msr(SYSM.basepri, 1)],
    });
    set({ r0: 0x80, r1: 0 });
    bus.write32(IPR, 0x7e80);
    bus.write32(ISER, 3);
    run();
    bus.write32(ISPR, 1);
    run();
    expect(entries()).toEqual([]);
    bus.write32(ISPR, 2);
    run();
    expect(entries()).toEqual(['enter IRQ 1', 'enter IRQ 0']);
  });

  it.each([
    [4, 0b11],
    [5, 0b01],
  ])('lets only the group priority preempt, with PRIGROUP %i', (grouping, active) => {
    const { bus, run } = boot('m3', { irq0: [op.nop], irq1: [op.nop] });
    bus.write32(AIRCR, 0x05fa_0000 | (grouping << 8));
    bus.write32(IPR, 0x4060);
    bus.write32(ISER, 3);
    for (const bit of [1, 2]) {
      bus.write32(ISPR, bit);
      run();
    }
    expect(bus.read32(IABR)).toBe(active);
  });

  it.each([
    ['m0', 0, 0xc0],
    ['m3', 0, 0xff],
    ['m4', 4, 0xf0],
  ])('keeps the implemented bits, on the %s with num-prio-bits %i', (core, bits, mask) => {
    const { bus } = boot(core, {}, { 'num-prio-bits': bits, 'num-irq': 5 });
    for (const address of [ISER, IPR + 4, SHPR + 4]) bus.write32(address, 0xffff_ffff);
    expect([bus.read32(ISER), bus.read32(IPR + 4), bus.read8(SHPR + 7)]).toEqual([31, mask, mask]);
  });

  it('refuses sizes that the architecture forbids', () => {
    expect(() => start('m3', { 'num-prio-bits': 2 })).toThrow('from 3 to 8');
    expect(() => start('m3', { 'num-irq': 497 })).toThrow('496');
  });

  it('reaches the last of 496 interrupts', () => {
    const { board, bus, run, get } = boot('m3', { irq0: [op.nop] }, { 'num-irq': 496 });
    bus.write32(4 * 511, codeOf(16) | 1);
    bus.write32(ISER + 60, 1 << 15);
    setIrq(board.armv7m.irq(495), true);
    run();
    expect(get('xpsr') & 0x1ff).toBe(511);
  });
});

describe('inputs', () => {
  it('takes a pulse once, and a level until it falls', () => {
    const { board, bus, run, entries } = boot('m3');
    const input = board.armv7m.irq(0);
    setIrq(input, true);
    setIrq(input, false);
    bus.write32(ISER, 1);
    run();
    expect(entries()).toHaveLength(1);
    setIrq(input, true);
    run(10);
    setIrq(input, false);
    run();
    expect(entries().length).toBeGreaterThan(10);
    expect(board.armv7m.nvic.stateOf(0)).toMatchObject({ isPending: false, isActive: false });
  });

  it('keeps an interrupt pending while its input is high, even through a reset', () => {
    const { board, bus } = boot('m3');
    setIrq(board.armv7m.irq(3), true);
    bus.write32(ICPR, 8);
    expect(bus.read32(ISPR)).toBe(8);
    resetMachine(board);
    expect(bus.read32(ISPR)).toBe(8);
  });

  it('shows a request on its output while no core is on', () => {
    const { board, system } = start('m3');
    setIrq(board.armv7m.irq(3), true);
    expect(board.armv7m.nvic.irq.level).toBe(false);
    addressSpaceOf(system).write32(ISER, 8);
    expect(board.armv7m.nvic.irq.level).toBe(true);
  });

  it('takes the NMI in spite of every mask', () => {
    const { board, run, set, entries } = boot('m3');
    set({ primask: 1, faultmask: 1 });
    setIrq(gpioInOf(board.armv7m, 'NMI'), true);
    run();
    expect(entries()).toEqual(['enter NMI']);
  });
});

describe('entry and return', () => {
  it.each(CORES)('keeps the padding bit out of the exception number, on the %s', (core) => {
    const { bus, run, get, set } = boot(core, {
      main: [op.svc],
      svc: [0xb401, op.store, op.nop, op.mrs(4, SYSM.ipsr), 0xbc01, op.return],
      irq0: [0x9d07, op.return], // ldr r5, [sp, #28]
    });
    set({ r0: 1, r1: ISPR });
    bus.write32(SHPR + 4, 0x8000_0000);
    bus.write32(ISER, 1);
    run();
    expect([get('r5') & 0x3ff, get('r4'), get('sp')]).toEqual([0x200 | 11, 11, STACK]);
  });

  it.each(CORES)('runs Thread mode on the process stack after MSR, on the %s', (core) => {
    const { run, get, set } = boot(core, {
      main: [op.msr(SYSM.psp, 0), op.msr(SYSM.control, 1), op.svc, op.movs(6, 1)],
      svc: [0x4674, op.mrs(5, SYSM.psp), op.return], // mov r4, lr
    });
    set({ r0: STACK - 0x100, r1: 2 });
    run();
    expect(['r4', 'r5', 'r6', 'sp', 'msp'].map(get)).toEqual([
      0xffff_fffd,
      STACK - 0x120,
      1,
      STACK - 0x100,
      STACK,
    ]);
  });

  it.each(['interpreter', 'translator'])('resumes inside an IT block, in the %s', (engine) => {
    // cmp r0, r0; itete eq; then an increment of each of r4 to r7.
    const main = [0x4280, 0xbf0b, [4, 5, 6, 7].map(op.increment)];
    for (let cycles = 2; cycles < 6; cycles++) {
      const { bus, run, get } = boot('m3', { main, irq0: [op.movs(0, 1), op.return] }, { engine });
      run(cycles);
      bus.write32(ISER, 1);
      bus.write32(ISPR, 1);
      run();
      expect(['r4', 'r5', 'r6', 'r7'].map(get)).toEqual([1, 0, 1, 0]);
    }
  });

  it('finds its vectors through VTOR', () => {
    const { bus, run, get } = boot('m3', { irq5: [op.movs(4, 9), op.return] });
    bus.write32(0x2000_0080 + 4 * 14, codeOf(21) | 1);
    bus.write32(VTOR, 0x2000_0080);
    bus.write32(ICSR, 1 << 28);
    run();
    expect(get('r4')).toBe(9);
  });

  it('goes on from a snapshot that was made in a nested handler', () => {
    const parts = {
      main: [op.svc, op.movs(4, 1)],
      svc: [op.store, op.nop, op.return],
      irq0: [op.nop, op.nop, op.return],
    };
    const [first, second] = [boot('m3', parts), boot('m3')];
    first.set({ r0: 1, r1: ISPR });
    first.bus.write32(SHPR + 4, 0x8000_0000);
    first.bus.write32(ISER, 1);
    first.run(3);
    loadSnapshot(second.board, saveSnapshot(first.board));
    expect(second.bus.read32(IABR)).toBe(1);
    second.run();
    expect([second.get('r4'), second.get('sp'), second.warnings]).toEqual([1, STACK, []]);
  });

  it('traces each entry and return', () => {
    const { run, log } = boot('m3', { main: [op.svc] });
    run();
    expect(log).toEqual([
      'enter SVCall at 0x000012c0, from 0x00001042, sp 0x20001fe0, lr 0xfffffff9',
      'return from SVCall to Thread mode at 0x00001042',
    ]);
  });
});

describe('sleep', () => {
  it('ends WFI for an interrupt that PRIMASK holds back', () => {
    const { bus, run, get, entries, processor } = boot('m0', {
      main: [op.cpsid, op.wfi, op.movs(4, 1)],
    });
    run();
    expect([processor.state, get('r4')]).toEqual(['asleep', 0]);
    bus.write32(ISER, 1);
    bus.write32(ISPR, 1);
    run();
    expect([get('r4'), entries()]).toEqual([1, []]);
  });

  it('passes one WFE after SEV, and ends the next for a disabled interrupt with SEVONPEND', () => {
    const main = [
      op.sev,
      op.wfe,
      op.increment(4),
      op.wfe,
      op.increment(4),
      op.wfe,
      op.increment(4),
    ];
    const { bus, run, get } = boot('m3', { main });
    run();
    bus.write32(ISPR, 1);
    run();
    expect(get('r4')).toBe(1);
    bus.write32(SCR, 1 << 4);
    bus.write32(ISPR, 2);
    run();
    expect(get('r4')).toBe(2);
  });

  it('runs only handlers with SLEEPONEXIT', () => {
    const { bus, run, get, entries } = boot('m3', { main: [op.wfi, op.movs(4, 1)] });
    bus.write32(SCR, 1 << 1);
    bus.write32(ISER, 1);
    for (let count = 0; count < 2; count++) {
      run();
      bus.write32(ISPR, 1);
    }
    run();
    expect([get('r4'), entries().length]).toEqual([0, 2]);
  });
});

describe('system registers', () => {
  it.each([
    ['m0', 0x410c_c200, 0, 0x208],
    ['m0plus', 0x410c_c601, 0x800, 0x208],
    ['m3', 0x410f_c231, 0x800, 0x200],
    ['m4', 0x410f_c240, 0x800, 0x200],
  ])('identifies the %s', (core, ...values) => {
    const { bus } = boot(core);
    expect([0xe000_ed00, 0xe000_ed90, CCR].map((address) => bus.read32(address))).toEqual(values);
  });

  it.each([
    [0x05fa_0004, 1],
    [0x0000_0004, 0],
  ])('resets the machine for SYSRESETREQ only with the key: %i', (value, count) => {
    const { system, board, run, set, get } = boot('m3', { main: [op.store] });
    const [resets, pulses] = [jest.fn(), jest.fn()];
    onTrace(system, 'reset-request', resets);
    connect(board.armv7m.nvic.sysResetReq, pulses);
    set({ r0: value, r1: AIRCR });
    run(1);
    expect([resets.mock.calls.length, pulses.mock.calls.length]).toEqual([count, 2 * count]);
    expect(get('pc')).toBe(codeOf(1) + 2 - 2 * count);
  });
});
