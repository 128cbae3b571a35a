import { Clock, Machine, System, addRam, addressSpaceOf, advanceTime, child } from 'typeqom';
import { connectClock, create, mapRegion, onTrace, processorsOf, qomType } from 'typeqom';
import { realize, setClock, setProperty, startMachine } from 'typeqom';
import { Armv7m } from 'typeqom/cortex-m';

export const [ISER, ISPR, ICPR, IABR, IPR] = [0x100, 0x200, 0x280, 0x300, 0x400].map(scs);
export const [ICSR, VTOR, AIRCR, SCR, CCR] = [0xd04, 0xd08, 0xd0c, 0xd10, 0xd14].map(scs);
export const [SHPR, SHCSR, CFSR, HFSR, MMFAR, BFAR] = [
  0xd18, 0xd24, 0xd28, 0xd2c, 0xd34, 0xd38,
].map(scs);
export const [CPACR, MPU_CTRL, RBAR, RASR] = [0xd88, 0xd94, 0xd9c, 0xda0].map(scs);
export const [STIR, FPCCR, FPCAR] = [0xf00, 0xf34, 0xf38].map(scs);
export const STACK = 0x2000_2000;
export const NOWHERE = 0x7000_0000;

/** The instructions that the specs use. */
export const op = {
  spin: 0xe7fe,
  nop: 0xbf00,
  wfe: 0xbf20,
  wfi: 0xbf30,
  sev: 0xbf40,
  svc: 0xdf00,
  udf: 0xde00,
  bkpt: 0xbe01,
  return: 0x4770,
  cpsid: 0xb672,
  cpsie: 0xb662,
  /** `ldr r0, [r1]` and `str r0, [r1]`. */
  load: 0x6808,
  store: 0x6008,
  bx: (register) => 0x4700 | (register << 3),
  movs: (register, value) => 0x2000 | (register << 8) | value,
  increment: (register) => 0x3001 | (register << 8),
  msr: (sysm, register) => [0xf380 | register, 0x8800 | sysm],
  mrs: (register, sysm) => [0xf3ef, 0x8000 | (register << 8) | sysm],
  /** `vmov s0, register`. */
  setS0: (register) => [0xee00, 0x0a10 | (register << 12)],
};
export const SYSM = {
  ipsr: 5,
  msp: 8,
  psp: 9,
  primask: 16,
  basepri: 17,
  faultmask: 19,
  control: 20,
};
const NUMBERS = {
  main: 1,
  nmi: 2,
  hardFault: 3,
  memManage: 4,
  busFault: 5,
  usageFault: 6,
  svc: 11,
};

function scs(offset) {
  return 0xe000_e000 + offset;
}

/** Where `boot` puts an exception's handler. Number 1 is the main program. */
export const codeOf = (number) => 0x1000 + 0x40 * number;

/** Two RAMs and a CPU whose cycles take a microsecond. */
@qomType('exceptions-machine')
export class Board extends Machine {
  static cpuProperties = {};
  @child() readonly clock = create(Clock);
  @child() readonly armv7m = create(Armv7m, { numIrq: 32 });

  protected override realize() {
    for (const [name, value] of Object.entries(Board.cpuProperties)) {
      setProperty(this.armv7m, name, value);
    }
    mapRegion(addRam(this, 'code', 0x4_0000), 0);
    mapRegion(addRam(this, 'data', 0x4000), 0x2000_0000);
    setClock(this.clock, { hz: 1_000_000 });
    connectClock(this.clock, this.armv7m.cpuclk);
    realize(this.armv7m);
  }
}

/** Starts a board, and gathers what it reports. */
export function start(core, properties = {}) {
  const system = new System();
  const warnings: string[] = [];
  const stops = [];
  onTrace(system, 'warning', ({ message }) => warnings.push(message));
  onTrace(system, 'processor-stop', (stop) => stops.push(stop));
  Board.cpuProperties = { 'cpu-type': `cortex-${core}`, ...properties };
  const board = startMachine(Board, {}, { system });
  return { system, board, warnings, stops, processor: processorsOf(system)[0] };
}

/**
 * Boots a program, whose parts are named as in `NUMBERS`, or as in `irq3`. Each part ends in an
 * endless loop, and a handler that is left out just returns.
 */
export function boot(core, parts = {}, properties = {}) {
  const started = start(core, properties);
  const { system, board, processor } = started;
  const bus = addressSpaceOf(system);
  const place = (number, code) =>
    [code, op.spin].flat(2).forEach((half, index) => bus.write16(codeOf(number) + 2 * index, half));
  bus.write32(0, STACK);
  for (let number = 1; number < 48; number++) {
    bus.write32(4 * number, codeOf(number) | 1);
    place(number, number === 1 ? [] : [op.return]);
  }
  for (const [name, code] of Object.entries(parts)) {
    place(NUMBERS[name] ?? 16 + Number(name.slice('irq'.length)), code);
  }
  const log: string[] = [];
  onTrace(system, 'exception', ({ message }) => log.push(message));
  board.armv7m.cpu.powerOn();
  return {
    ...started,
    bus,
    log,
    /** The entries and tail-chains so far, as in `enter IRQ 0`. */
    entries: () => log.flatMap((line) => /^(enter|tail-chain).*?(?= at )/.exec(line)?.[0] ?? []),
    run: (cycles = 50) => advanceTime(system, 1000 * cycles),
    get: (name) => Number(processor.debug.readRegister(name)),
    set(values) {
      for (const [name, value] of Object.entries(values)) {
        processor.debug.writeRegister(name, BigInt(value as number));
      }
    },
  };
}
