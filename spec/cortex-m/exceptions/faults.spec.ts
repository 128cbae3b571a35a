import { resetMachine } from 'typeqom';
import {
  BFAR,
  CCR,
  CFSR,
  CPACR,
  FPCAR,
  FPCCR,
  HFSR,
  ICSR,
  ISER,
  ISPR,
  MMFAR,
  MPU_CTRL,
} from './board';
import { NOWHERE, RASR, RBAR, SHCSR, STACK, STIR, SYSM, VTOR, boot, codeOf, op } from './board';

const FORCED = 1 << 30;
const HALTING = { hardFault: [], memManage: [], busFault: [], usageFault: [] };

describe.each([
  ['an undefined instruction', [op.udf], 0, 'UsageFault', 1 << 16],
  ['a jump without the Thumb bit', [op.bx(1)], 0x100, 'UsageFault', 1 << 17],
  ['an unaligned LDM', [0xc901], 0x2000_0002, 'UsageFault', 1 << 24],
  ['a load from nowhere', [op.load], NOWHERE, 'BusFault', 0x8200],
  ['a fetch from nowhere', [op.bx(1)], NOWHERE | 1, 'BusFault', 1 << 8],
  ['a fetch from a peripheral', [op.bx(1)], 0x4000_0001, 'MemManage', 1],
])('%s', (_, main, r1, name, status) => {
  function fault(core, shcsr) {
    const { bus, set, run, entries } = boot(core, { ...HALTING, main });
    bus.write32(SHCSR, shcsr);
    set({ r1 });
    run();
    return [entries(), bus.read32(CFSR), bus.read32(HFSR)];
  }

  it('takes its own handler if that is enabled', () => {
    expect(fault('m3', 0x7_0000)).toEqual([[`enter ${name}`], status, 0]);
  });

  it('escalates otherwise', () => {
    expect(fault('m3', 0)).toEqual([['enter HardFault'], status, FORCED]);
  });

  it('is a HardFault with no status on ARMv6-M', () => {
    expect(fault('m0', 0x7_0000)).toEqual([['enter HardFault'], 0, 0]);
  });
});

it('escalates an SVC that PRIMASK holds back', () => {
  const { run, entries } = boot('m3', { main: [op.cpsid, op.svc] });
  run();
  expect(entries()).toEqual(['enter HardFault']);
});

it('refuses a return to Handler mode on the process stack', () => {
  const { bus, run, set, get } = boot('m3', { ...HALTING, main: [op.svc], svc: [op.bx(4)] });
  set({ r4: 0xffff_fff5 });
  run();
  expect([bus.read32(CFSR), get('lr'), get('sp')]).toEqual([1 << 18, 0xffff_fff5, STACK - 32]);
});

it('steps over a bus error under FAULTMASK with BFHFNMIGN', () => {
  const { bus, run, set, get, stops } = boot('m3', { main: [op.load, op.movs(4, 1)] });
  bus.write32(CCR, 0x300);
  set({ r1: NOWHERE, faultmask: 1 });
  run();
  expect([get('r4'), stops]).toEqual([1, []]);
});

describe('privilege', () => {
  function bootUnprivileged(core, code, registers) {
    const booted = boot(core, { ...HALTING, main: [op.msr(SYSM.control, 2), ...code] });
    booted.set({ r2: 1, ...registers });
    return booted;
  }

  it.each([
    ['m0', 1],
    ['m0plus', 0],
    ['m3', 0],
  ])('ignores CPS without it, where the core has it: %s', (core, primask) => {
    const { run, get } = bootUnprivileged(core, [op.cpsid], {});
    run();
    expect(get('primask')).toBe(primask);
  });

  it.each([
    [ICSR, 0x202, 'enter HardFault'],
    [STIR, 0x200, 'enter HardFault'],
    [STIR, 0x202, 'enter IRQ 0'],
  ])('guards the system registers, but STIR only without USERSETMPEND', (r1, ccr, entry) => {
    const { bus, run, entries } = bootUnprivileged('m3', [op.store], { r1 });
    bus.write32(CCR, ccr);
    bus.write32(ISER, 1);
    run();
    expect([entries(), bus.read32(BFAR)]).toEqual([[entry], entry.includes('IRQ') ? 0 : r1]);
  });
});

describe.each(['m0plus', 'm3'])('the MPU of the %s', (core) => {
  /** Stores to a region of 256 bytes that is read-only, except for its second subregion. */
  function storeTo(r1) {
    const booted = boot(core, { ...HALTING, main: [op.store, op.nop, op.store] });
    booted.set({ r0: 1, r1 });
    booted.run(1);
    booted.bus.write32(RBAR, 0x2000_0100 | 16 | 3);
    booted.bus.write32(RASR, (6 << 24) | (0b10 << 8) | (7 << 1) | 1);
    booted.bus.write32(MPU_CTRL, 0b101);
    booted.run();
    return booted;
  }

  it.each([0x2000_0100, 0x2000_01fc])('forbids %i, which was writable before', (address) => {
    const { bus, entries } = storeTo(address);
    expect([entries(), bus.read32(MMFAR)]).toEqual([
      ['enter HardFault'],
      core === 'm3' ? address : 0,
    ]);
  });

  it.each([0x2000_00fc, 0x2000_0120, 0x2000_0200])('allows %i, in the same page', (address) => {
    expect(storeTo(address).entries()).toEqual([]);
  });
});

describe('the FPU', () => {
  function interrupt(irq0) {
    const booted = boot('m4', { main: [op.setS0(4)], irq0 });
    booted.bus.write32(CPACR, 0xf << 20);
    booted.set({ r4: 4, r5: 5 });
    booted.run();
    booted.bus.write32(ISER, 1);
    booted.bus.write32(ISPR, 1);
    booted.run();
    return booted;
  }

  it('only reserves room for a handler that does not use it', () => {
    const { bus, get } = interrupt([op.nop]);
    expect([get('lr'), get('sp'), bus.read32(FPCAR)]).toEqual([
      0xffff_ffe9,
      STACK - 0x68,
      STACK - 0x48,
    ]);
    expect([bus.read32(FPCCR) & 1, bus.read32(STACK - 0x48)]).toEqual([1, 0]);
  });

  it('is saved at the first use in a handler, and restored on return', () => {
    const { bus, get } = interrupt([op.setS0(5), op.return]);
    expect([bus.read32(FPCCR) & 1, bus.read32(STACK - 0x48), get('d0')]).toEqual([0, 4, 4]);
  });

  it('faults until CPACR grants it', () => {
    const { bus, run } = boot('m4', { ...HALTING, main: [op.setS0(4)] });
    run();
    expect(bus.read32(CFSR)).toBe(1 << 19);
  });
});

describe('reports', () => {
  /** Boots with these words written over the vector table. */
  function lockUp(vectors, main = [op.udf]) {
    const { board, bus, run, stops } = boot('m3', { main, hardFault: [0xb500, op.udf] });
    for (const [number, value] of Object.entries(vectors))
      bus.write32(4 * Number(number), value as number);
    resetMachine(board);
    run();
    expect(stops).toMatchObject([{ reason: 'lockup' }]);
    return stops[0].message;
  }

  it('gives the first cause of a lock-up, and the last', () => {
    expect(lockUp({})).toBe(
      'Lock-up: a fault arose in the handler for HardFault. The cause was an undefined ' +
        'instruction (UNDEFINSTR) at 0x00001040. Then came an undefined instruction (UNDEFINSTR) ' +
        'at 0x000010c2.',
    );
  });

  it.each([
    [{ 0: 0x2002_0000 }, 'The stack at 0x20020000 is outside memory. Was the image linked for'],
    [{ 0: 0, 1: 0, 3: 0 }, 'The vector table at 0x00000000 is empty.'],
    [{ 1: 0x0800_0101 }, 'has a reset vector that is outside memory. Was the image linked for'],
    [{ 3: 0 }, 'The vector for HardFault, 0x00000000, is no handler.'],
  ])('hints at what is wrong with the vectors %j', (vectors, hint) => {
    expect(lockUp(vectors)).toContain(hint);
  });

  it('says that the vector table is outside memory', () => {
    const { bus, run, stops } = boot('m3', { main: [op.svc] });
    bus.write32(VTOR, 0x0800_0000);
    run();
    expect(stops[0].message).toMatch(/vector at 0x0800002c.*table at 0x08000000 is outside memory/);
  });

  it('runs again after the reset that follows a lock-up', () => {
    const { board, run, processor } = boot('m3', { main: [op.udf], hardFault: [op.udf] });
    run();
    expect(processor.state).toBe('asleep');
    resetMachine(board);
    expect(processor.state).toBe('awake');
  });

  it.each([
    ['a branch to itself', []],
    ['a loop compiled with -O0', [0xb480, 0xaf00, op.nop, 0xe7fd]],
    ['a call of a loop', [0xb508, 0xf000, 0xf801, op.udf, op.cpsid]],
  ])('warns once of a fault whose handler is %s', (_, hardFault) => {
    const { run, set, warnings } = boot('m3', { main: [op.load], hardFault });
    set({ r1: NOWHERE });
    run();
    expect(warnings).toEqual([
      'HardFault has no handler but an endless loop, at 0x000010c0. The cause was a bus error on ' +
        'an access to 0x70000000 (PRECISERR) at 0x00001040.',
    ]);
  });

  it('says nothing of a fault that is handled', () => {
    const { run, warnings } = boot('m3', { main: [op.udf], hardFault: [op.store] });
    run();
    expect(warnings).toEqual([]);
  });

  it('names an interrupt whose vector is missing', () => {
    const { bus, run, warnings } = boot('m3', { hardFault: [op.store] });
    bus.write32(4 * 18, 0);
    bus.write32(ISER, 4);
    bus.write32(ISPR, 4);
    run();
    expect(warnings).toEqual([
      `IRQ 2 has no handler: its vector is 0x00000000. It was taken at 0x0000${codeOf(1).toString(16)}.`,
    ]);
  });
});
