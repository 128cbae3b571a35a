// A Cortex-M whose cycles take 10 ns, with RAM at 0, ROM, SRAM, and a device that keeps a log.
import { Clock, Machine, addIo, addRam, addRom, addressSpaceOf, advanceTime, child } from 'typeqom';
import { connectClock, create, mapRegion, timeOf, processorsOf, qomType, realize } from 'typeqom';
import { onTrace, setClock, startMachine, systemOf } from 'typeqom';
import { Armv7m } from 'typeqom/cortex-m';

export const ENGINES = ['interpreter', 'translator'] as const;
export const [CODE, HANDLER, ROM, SRAM, DEVICE] = [
  0x400, 0x800, 0x10_0000, 0x2000_0000, 0x4000_0000,
];
export const SIZE = 0x1_0000;
export const CYCLE_NS = 10;
/** `b .` */
export const SPIN = 0xe7fe;

@qomType('engine-spec-machine')
class Board extends Machine {
  @child() readonly clock = create(Clock);
}

export function boot(code: number[], engine: (typeof ENGINES)[number], cpuType = 'cortex-m3') {
  let armv7m!: Armv7m;
  const setup = (parent: Board) => {
    armv7m = create(Armv7m, { cpuType, engine }, { parent, name: 'armv7m' });
    setClock(parent.clock, { hz: 1e9 / CYCLE_NS });
    connectClock(parent.clock, armv7m.cpuclk);
    realize(armv7m);
  };
  const machine = startMachine(Board, {}, { setup });
  // Many of these programs fault, which would print a warning.
  onTrace(systemOf(machine), 'warning', () => {});
  const space = addressSpaceOf(machine);
  const times: number[] = [];
  const device = { onWrite(_value: number) {} };
  const ram = addRam(machine, 'code', SIZE);
  mapRegion(ram, 0);
  mapRegion(addRom(machine, 'rom', SIZE), ROM);
  mapRegion(addRam(machine, 'sram', SIZE), SRAM);
  const read = () => times.push(Number(timeOf(machine)));
  mapRegion(
    addIo(machine, 'device', 0x100, { read, write: (_, value) => device.onWrite(value) }),
    DEVICE,
  );

  const put = (address: number, halfwords: number[]) =>
    space.load(address, new Uint8Array(Uint16Array.from(halfwords).buffer));
  space.write32(0, SRAM + SIZE);
  for (let number = 1; number < 64; number++)
    space.write32(4 * number, (number === 1 ? CODE : HANDLER) | 1);
  put(HANDLER, [SPIN]);
  put(CODE, code);
  armv7m.cpu.powerOn();
  const debug = processorsOf(machine)[0].debug!;
  return {
    ...{ machine, armv7m, ram, space, times, device, debug, put },
    run: (cycles: number) => advanceTime(machine, cycles * CYCLE_NS),
    get: (name: string) => Number(debug.readRegister(name)),
    set(registers: Record<string, number>) {
      for (const [name, value] of Object.entries(registers))
        debug.writeRegister(name, BigInt(value >>> 0));
    },
  };
}
