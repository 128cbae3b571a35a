import { Machine, addRam, addRom, addUnimplemented, addressSpaceOf, mapRegion } from 'typeqom';
import { DirectMemory, qomType, startMachine, systemOf, type MemoryRegion } from 'typeqom';
import { Firmware } from '../../../lib/cortex-m/semihosting/firmware';

export const RAM = 0x2000_0000;
export const RAM_BYTES = 0x40_0000;

@qomType('memories-machine')
class Memories extends Machine {
  rom!: MemoryRegion;

  protected override realize() {
    mapRegion((this.rom = addRom(this, 'rom', 0x2_0000)), 0);
    mapRegion(addRam(this, 'ram', RAM_BYTES), RAM);
    mapRegion(addUnimplemented(this, 'io', 0x1000), 0x4000_0000);
  }
}

/** A machine with memories, and firmware whose CPU only notes what it is told. */
export function startBoard() {
  const machine = startMachine(Memories);
  const space = addressSpaceOf(systemOf(machine));
  const cpu = {
    owner: machine,
    name: 'cpu',
    space,
    direct: new DirectMemory(machine, space, { onMapChange() {} }),
    start: jest.fn(),
    wake: jest.fn(),
  };
  return { machine, space, cpu, firmware: new Firmware(cpu) };
}
