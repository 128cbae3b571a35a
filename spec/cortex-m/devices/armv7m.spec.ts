import { AddressSpace, BusMaster, Machine, addContainerRegion, addIo, addRam } from 'typeqom';
import { addRom, addressSpaceOf, advanceTime, assertReset, child, create } from 'typeqom';
import { getProperty, mapRegion, qomType, releaseReset, reset, resetMachine } from 'typeqom';
import { onTrace, setClock, startMachine, typeInfo } from 'typeqom';
import { Armv7m, BitBand, Dwt, SysTick } from 'typeqom/cortex-m';
import { checkType, traceGuestLog } from 'typeqom/testing';
import { Bare, COUNT_LOOPS, INTERRUPTS, LOOPS, imageOf, startBare } from './board';

const CPUID = 0xe000_ed00;
/** The time of the two instructions before the loop of COUNT_LOOPS, and of so many rounds. */
const timeFor = (loops: number) => 200 + 400 * loops;

it.each([
  ['cortex-m0', 0x410c_c200],
  ['cortex-m0plus-arm-cpu', 0x410c_c601],
  ['cortex-m3-arm-cpu', 0x410f_c231],
  ['cortex-m4', 0x410f_c240],
])('makes the core %s, which takes a cycle for each instruction', (name, id) => {
  const { board, cpu, bus } = startBare({ 'cpu-type': name }, COUNT_LOOPS);
  advanceTime(board, timeFor(1000));
  expect([bus.read32(CPUID), bus.read32(LOOPS)]).toEqual([id, 1000]);
  expect(typeInfo(cpu).name).toBe(name.replace(/(-arm-cpu)?$/, '-arm-cpu'));
  expect(getProperty(board.armv7m, 'cpu')).toBe(cpu);
});

it.each([
  ['cpu-type', 'cortex-m33-arm-cpu', /'cortex-m33-arm-cpu' is not modelled.*cortex-m0plus/],
  ['cpu-type', 'constructor', /'constructor' is not modelled/],
  ['num-irq', '1000', /num-irq/],
  ['num-prio-bits', '2', /num-prio-bits/],
  ['init-nsvtor', '4', /multiple of 128/],
])('refuses %s=%s', (name, text, message) => {
  expect(() => startBare({ [name]: text })).toThrow(message);
});

it('gives the NVIC its inputs and the bits of its priorities', () => {
  const { board, bus } = startBare({ 'num-irq': '100', 'num-prio-bits': '3' });
  bus.write32(0xe000_e400, 0xffff_ffff);
  expect(bus.read32(0xe000_e400)).toBe(0xe0e0_e0e0);
  expect(board.armv7m.irq(99)).toBeDefined();
  expect(() => board.armv7m.irq(100)).toThrow();
});

it('leaves the FPU out of a Cortex-M4 with vfp off', () => {
  const names = (vfp: string) =>
    startBare({ 'cpu-type': 'cortex-m4', vfp })
      .debug()
      .registers.map(({ name }) => name);
  expect(names('on')).toContain('fpscr');
  expect(names('off')).not.toContain('fpscr');
});

describe('power', () => {
  it('stays off without an image, whatever RAM holds, until powerOn', () => {
    const { board, cpu, bus } = startBare();
    bus.load(0, imageOf(COUNT_LOOPS));
    resetMachine(board);
    advanceTime(board, timeFor(5));
    expect([cpu.state, bus.read32(LOOPS)]).toEqual(['off', 0]);
    cpu.powerOn();
    advanceTime(board, timeFor(5));
    resetMachine(board);
    advanceTime(board, timeFor(5));
    expect([cpu.state, bus.read32(LOOPS)]).toEqual(['awake', 10]);
  });

  it.each([
    ['a vector table', imageOf(COUNT_LOOPS), 'awake'],
    ['erased flash', Buffer.alloc(0x200, 0xff), 'off'],
  ])('starts by itself only if ROM holds a program: %s', (_, contents, state) => {
    @qomType(`rom-${state}-machine`)
    class WithRom extends Bare {
      protected override addMemory() {
        mapRegion(addRom(this, 'flash', contents), 0);
      }
    }
    expect(startMachine(WithRom).armv7m.cpu.state).toBe(state);
  });

  it('waits for powerOn after each reset under start-powered-off', () => {
    const { board, cpu } = startBare({ 'start-powered-off': 'on' }, COUNT_LOOPS);
    const states = [cpu.state];
    for (const act of [() => cpu.powerOn(), () => resetMachine(board)]) {
      act();
      states.push(cpu.state);
    }
    expect(states).toEqual(['off', 'awake', 'off']);
  });

  it('runs nothing while it is held in reset, or its clock is stopped', () => {
    const { board, bus } = startBare({}, COUNT_LOOPS);
    assertReset(board.armv7m);
    advanceTime(board, 10_000);
    releaseReset(board.armv7m);
    setClock(board.clock, { hz: 0 });
    advanceTime(board, 10_000);
    setClock(board.clock, { hz: 10_000_000 });
    advanceTime(board, timeFor(3));
    expect(bus.read32(LOOPS)).toBe(3);
  });

  it('warns once if it has a program and no clock', () => {
    const { board, system, cpu } = startBare();
    const warnings: string[] = [];
    onTrace(system, 'warning', ({ message }) => warnings.push(message));
    setClock(board.clock, { hz: 0 });
    cpu.powerOn();
    for (const each of [board, board]) resetMachine(each);
    expect(warnings).toEqual([expect.stringContaining('/machine/armv7m/cpuclk is stopped')]);
  });

  it('says so when it is used before it is realized', () => {
    expect(() => create(Armv7m).cpu).toThrow(/Realize it first/);
  });
});

describe('an access to a device', () => {
  /** Runs COUNT_LOOPS with its counter in a device, which calls `act` at the third store. */
  function withDevice(act: (board: Bare) => void) {
    const started = startBare({}, COUNT_LOOPS);
    let count = 0;
    const write = () => void (++count === 3 && act(started.board));
    mapRegion(addIo(started.board, 'io', 4, { read: () => 0, write }), LOOPS, { priority: 1 });
    return { ...started, stores: () => count };
  }

  it('may change the clock, from the next instruction on', () => {
    const { board, stores } = withDevice(({ clock }) => setClock(clock, { hz: 20_000_000 }));
    advanceTime(board, timeFor(3 + 10));
    expect(stores()).toBe(3 + 20);
  });

  it('may turn the CPU off', () => {
    const { board, stores } = withDevice(({ armv7m }) => armv7m.cpu.powerOff());
    advanceTime(board, timeFor(10));
    expect(stores()).toBe(3);
  });

  it('may reset the CPU, which then starts from its vector table', () => {
    const { board, debug } = withDevice(({ armv7m }) => reset(armv7m));
    advanceTime(board, timeFor(3) - 100);
    expect([debug().programCounter, debug().readRegister('r0')]).toEqual([0x100, 0n]);
  });

  it('may throw, which the firmware then sees as a bus fault', () => {
    const { board, debug } = withDevice(() => {
      throw new Error('broken');
    });
    expect(() => advanceTime(board, timeFor(10))).toThrow('broken');
    advanceTime(board, 200);
    expect(Number(debug().readRegister('xpsr')) & 0x1ff).toBe(3);
  });
});

describe('the memory map', () => {
  it('reads a gap in the private bus as zero, with no fault and no log', () => {
    const { system, bus } = startBare();
    const [log, master] = [traceGuestLog(system), new BusMaster(bus)];
    expect([master.read32(0xe004_2000), master.result, log]).toEqual([0, 'ok', []]);
  });

  it('shows each bit as a word, at any width, and fails where the bit is in nothing', () => {
    const { bus } = startBare({ 'enable-bitband': 'on' });
    const master = new BusMaster(bus);
    master.write32(0x2200_0000 + 4 * 31, 1);
    master.write16(0x2200_0000 + 4 * 17, 1);
    master.write8(0x2200_0000 + 4 * 8, 0xff);
    master.write8(0x2200_0000 + 4 * 17, 0xfe);
    expect([bus.read32(INTERRUPTS), bus.peek(0x2200_0020, 1)[0]]).toEqual([0x8000_0100, 1]);
    expect(master.write32(0x4200_0000, 1)).toBe('refused');
  });

  it('keeps the private peripherals of two cores apart, if each is given its memory', () => {
    @qomType('dual-m-machine')
    class Dual extends Machine {
      @child() readonly cores = ['cortex-m0', 'cortex-m4'].map((cpuType) =>
        create(Armv7m, { cpuType }),
      );

      protected override realize() {
        const shared = addContainerRegion(this, 'shared', 2 ** 32);
        mapRegion(addRam(this, 'ram', 0x1000), 0, { into: shared });
        for (const core of this.cores) core.memory = shared;
      }
    }
    const dual = startMachine(Dual);
    const spaces = dual.cores.map(({ cpu }) => new AddressSpace(cpu.memory!));
    spaces[0]!.write32(0, 7);
    expect(spaces.map((space) => space.read32(CPUID))).toEqual([0x410c_c200, 0x410f_c240]);
    expect([spaces[1]!.read32(0), addressSpaceOf(dual).map()]).toEqual([7, []]);
  });
});

it.each([Armv7m, BitBand, Dwt, SysTick, Bare])('leaves nothing behind of %p', (type) =>
  checkType(type as typeof Armv7m),
);
