import { addIo, addRom, advanceTime, mapRegion, onTrace, resetMachine, timeOf } from 'typeqom';
import { traceHardware } from 'typeqom/testing';
import { COUNT_LOOPS, HANDLER, INTERRUPTS, LOOPS, MAIN, imageOf } from '../devices/board';
import { SYS_TICK, startBare } from '../devices/board';

/** The instructions of the loop in COUNT_LOOPS. */
const [LOAD, ADD, STORE, BRANCH] = [0x104, 0x106, 0x108, 0x10a];
const [WFI, BKPT, NOP, FOR_EVER] = [0xbf30, 0xbe01, 0xbf00, 0xe7fe];
const [NVIC_ISER, NVIC_ISPR] = [0xe000_e100, 0xe000_e200];
const MILLISECOND = 1_000_000;

function start(properties: Record<string, string>, main?: number[]) {
  const rig = startBare(properties, main);
  const debug = rig.debug();
  const stops: object[] = [];
  onTrace(rig.system, 'processor-stop', ({ object: _, ...stop }) => stops.push(stop));
  return {
    ...rig,
    debug,
    read: (name: string) => Number(debug.readRegister(name)),
    write: (name: string, value: number) => debug.writeRegister(name, BigInt(value)),
    /** Runs until a stop, or for a millisecond. Returns the stops, each with the address. */
    run() {
      advanceTime(rig.system, MILLISECOND);
      return stops.splice(0).map((stop) => ({ ...stop, pc: debug.programCounter }));
    },
  };
}

describe.each(['interpreter', 'translator'])('under the %s', (engine) => {
  function hot(main = COUNT_LOOPS) {
    const rig = start({ engine }, main);
    rig.run();
    return rig;
  }

  it('stops at a breakpoint in each round, until it is removed', () => {
    const { debug, run, bus } = hot();
    const remove = debug.addBreakpoint('execute', ADD, 2);
    expect(run()).toEqual([{ reason: 'breakpoint', pc: ADD }]);
    const loops = bus.read32(LOOPS);
    expect(run()).toEqual([{ reason: 'breakpoint', pc: ADD }]);
    expect(bus.read32(LOOPS)).toBe(loops + 1);
    remove();
    expect(run()).toEqual([]);
  });

  it.each([
    ['read', [LOAD, LOAD]],
    ['write', [STORE, STORE]],
    ['access', [LOAD, STORE]],
  ] as const)('stops before each %s of a watched byte, and of no other', (access, places) => {
    const { debug, run, write } = hot();
    debug.addBreakpoint(access, LOOPS + 4, 4);
    expect(run()).toEqual([]);
    write('pc', LOAD);
    debug.addBreakpoint(access, LOOPS + 2, 1);
    const stop = { reason: 'watchpoint', access, address: LOOPS + 2 };
    expect([...run(), ...run()]).toEqual(places.map((pc) => ({ ...stop, pc })));
  });

  it('runs the code and uses the flags that a debugger has written', () => {
    const { debug, run, write, read } = hot([0x2001, 0xd1fe, FOR_EVER]); // movs r0, #1; bne .
    write('xpsr', read('xpsr') | (1 << 30));
    run();
    expect(debug.programCounter).toBe(MAIN + 4);
    run();
    debug.writeMemory(MAIN + 4, Uint8Array.of(7, 0x20, 0xfe, 0xe7)); // movs r0, #7; b .
    run();
    expect(read('r0')).toBe(7);
  });

  it('takes an interrupt at the same time, however often it has stopped', () => {
    const [plain, stopped] = [false, true].map((stops) => {
      const { debug, run, bus, system } = start({ engine }, COUNT_LOOPS);
      bus.write32(SYS_TICK.reload, 101);
      bus.write32(SYS_TICK.csr, 7);
      debug.addBreakpoint('execute', HANDLER + 2, 2);
      if (stops) debug.addBreakpoint('execute', BRANCH, 2);
      if (stops) debug.addBreakpoint('write', LOOPS, 4);
      while (run()[0].pc !== HANDLER + 2);
      return [timeOf(system), bus.read32(LOOPS)];
    });
    expect(stopped).toEqual(plain);
  });

  it('gives the trace the address of each access', () => {
    const { system, board, write, run } = hot();
    mapRegion(addIo(board, 'port', 8, { read: () => 0, write() {} }), 0x4000_0000);
    write('r0', 0x4000_0000);
    const lines = traceHardware(system, 'io');
    run();
    const kinds = new Set(lines.map((line) => line.replace(/.*(read|write).* at /, '$1 ')));
    expect(kinds).toEqual(new Set(['read 0x00000104', 'write 0x00000108']));
  });
});

it('steps with no interrupt, and does not wait in WFI', () => {
  const { debug, run, bus } = start({}, [NOP, WFI, NOP, FOR_EVER]);
  const step = () => ((debug.isStepping = true), run());
  expect([step(), step()].flat()).toEqual([2, 4].map((n) => ({ reason: 'step', pc: MAIN + n })));
  bus.write32(NVIC_ISER, 1);
  bus.write32(NVIC_ISPR, 1);
  expect([step(), bus.read32(INTERRUPTS)]).toEqual([[{ reason: 'step', pc: MAIN + 6 }], 0]);
  debug.isStepping = false;
  expect([run(), bus.read32(INTERRUPTS)]).toEqual([[], 1]);
});

it('gives one reason for a step that meets a watchpoint', () => {
  const { debug, run, write } = start({}, COUNT_LOOPS);
  run();
  write('pc', STORE);
  debug.addBreakpoint('write', LOOPS, 4);
  debug.isStepping = true;
  expect([...run(), ...run()]).toMatchObject([
    { reason: 'watchpoint', pc: STORE },
    { reason: 'step', pc: BRANCH },
  ]);
});

it('takes an interrupt that a debugger has unmasked', () => {
  const { run, bus, write } = start({}, [FOR_EVER]);
  write('primask', 1);
  bus.write32(NVIC_ISER, 1);
  bus.write32(NVIC_ISPR, 1);
  expect([run(), bus.read32(INTERRUPTS)]).toEqual([[], 0]);
  write('primask', 0);
  expect([run(), bus.read32(INTERRUPTS)]).toEqual([[], 1]);
});

it('stops at a BKPT for a debugger and then goes on, but faults with none', () => {
  const { debug, run, bus, board } = start({}, [NOP, BKPT, FOR_EVER]);
  debug.isAttached = true;
  expect(run()).toEqual([{ reason: 'breakpoint', pc: MAIN + 2 }]);
  resetMachine(board);
  expect(run()).toEqual([{ reason: 'breakpoint', pc: MAIN + 2 }]);
  expect([run(), debug.programCounter]).toEqual([[], MAIN + 4]);
  debug.isAttached = false;
  resetMachine(board);
  run();
  expect(bus.read32(INTERRUPTS)).toBeGreaterThan(0);
});

it('turns on a CPU whose program it has loaded, which a reset then starts', () => {
  const { debug, run, bus, board, cpu } = start({});
  debug.readMemory(0, 8);
  expect(cpu.state).toBe('off');
  debug.writeMemory(0, imageOf(COUNT_LOOPS));
  resetMachine(board);
  expect([run(), bus.read32(LOOPS) > 0]).toEqual([[], true]);
});

it('writes ROM and devices, reads with no side effect, and refuses a gap', () => {
  const { debug, board, bus, system } = start({}, [FOR_EVER]);
  mapRegion(addRom(board, 'rom', 4), 0x1000_0000);
  expect(debug.writeMemory(0x1000_0000, Uint8Array.of(1, 2, 3, 4))).toBe(true);
  expect(debug.writeMemory(0x1000_0002, Uint8Array.of(9, 9, 9))).toBe(false);
  expect(bus.read32(0x1000_0000)).toBe(0x04030201);
  expect(debug.readMemory(0x1000_0002, 3)).toBeUndefined();
  expect(debug.readMemory(2 ** 32, 1)).toBeUndefined();

  debug.writeMemory(SYS_TICK.reload, Uint8Array.of(9, 0, 0, 0));
  debug.writeMemory(SYS_TICK.csr, Uint8Array.of(5, 0, 0, 0));
  advanceTime(system, 10_000);
  const countFlag = () => debug.readMemory(SYS_TICK.csr, 4)![2];
  expect([countFlag(), countFlag()]).toEqual([1, 1]);
});

describe('registers', () => {
  it.each([
    ['cortex-m0', 'xpsr msp psp primask control'],
    ['cortex-m3', 'xpsr msp psp primask basepri faultmask control'],
  ])("are those of a %s, with QEMU's number for xPSR", (core, names) => {
    const special = start({ 'cpu-type': core }).debug.registers.slice(16);
    expect([special.map(({ name }) => name).join(' '), special[0].number]).toEqual([names, 25]);
  });

  it.each([
    ['cortex-m0', { xpsr: 0xf100_0000, control: 2, sp: 0xffff_fffc, pc: 0xffff_fffe }],
    ['cortex-m3', { xpsr: 0xff00_fc00, control: 3, basepri: 0xe0, faultmask: 1 }],
    ['cortex-m4', { xpsr: 0xff0f_fc00, control: 7, fpscr: 0xf7c0_009f }],
  ])('keep only the bits that a %s has', (core, kept) => {
    const bits: Record<string, string> = core === 'cortex-m3' ? { 'num-prio-bits': '3' } : {};
    const { read, write } = start({ 'cpu-type': core, ...bits }, [FOR_EVER]);
    const after = Object.keys(kept).map((name) => [name, (write(name, 0xffff_ffff), read(name))]);
    expect(Object.fromEntries(after)).toEqual(kept);
  });

  it('switch stacks with CONTROL', () => {
    const { read, write } = start({}, [FOR_EVER]);
    write('psp', 0x2000_0800);
    write('control', 3);
    expect(['sp', 'psp', 'msp'].map(read)).toEqual([0x2000_0800, 0x2000_0800, 0x2000_1000]);
  });

  it('are dumped as QEMU dumps them', () => {
    const { debug, write } = start({ 'cpu-type': 'cortex-m4' }, [FOR_EVER]);
    write('xpsr', 0xa100_0000);
    write('control', 1);
    debug.writeRegister('d1', 0x4090_0000_4040_0000n);
    expect(debug.formatRegisters().slice(3, 7)).toEqual([
      'R12=00000000 R13=20001000 R14=ffffffff R15=00000100',
      'XPSR=a1000000 N-C- T unpriv-thread',
      's00=00000000 s01=00000000 d00=0000000000000000',
      's02=40400000 s03=40900000 d01=4090000040400000',
    ]);
  });

  it('are refused by a name that the core lacks', () => {
    expect(() => start({}).read('d0')).toThrow(/no register 'd0'. It has r0, /);
  });
});
