import { Clock, Machine, System, addGlobal, addRam, addressSpaceOf, child } from 'typeqom';
import { connectClock, create, mapRegion, processorsOf, qomType, setClock } from 'typeqom';
import { startMachine } from 'typeqom';
import { Armv7m } from 'typeqom/cortex-m';

export const [INTERRUPTS, LOOPS] = [0x2000_0000, 0x2000_0004];
export const SYS_TICK = { csr: 0xe000_e010, reload: 0xe000_e014, current: 0xe000_e018 };
export const [MAIN, HANDLER] = [0x100, 0x180];

/** movs r0, #1; lsls r0, #29; 1: ldr r1, [r0, #4]; adds r1, #1; str r1, [r0, #4]; b 1b */
export const COUNT_LOOPS = [0x2001, 0x0740, 0x6841, 0x3101, 0x6041, 0xe7fb];
/** movs r0, #1; lsls r0, #29; ldr r1, [r0]; adds r1, #1; str r1, [r0]; bx lr */
const COUNT_INTERRUPTS = [0x2001, 0x0740, 0x6801, 0x3101, 0x6001, 0x4770];

/** An image that runs `main`, and adds one to INTERRUPTS at any exception. */
export function imageOf(main: number[]) {
  const image = Buffer.alloc(0x200);
  image.writeUInt32LE(0x2000_1000, 0);
  for (let at = 4; at < MAIN; at += 4) image.writeUInt32LE((at === 4 ? MAIN : HANDLER) + 1, at);
  main.forEach((code, index) => image.writeUInt16LE(code, MAIN + 2 * index));
  COUNT_INTERRUPTS.forEach((code, index) => image.writeUInt16LE(code, HANDLER + 2 * index));
  return image;
}

/** A CPU at 10 MHz, with two RAMs and no reference clock. */
@qomType('bare-m-machine')
export class Bare extends Machine {
  @child() readonly clock = create(Clock);
  @child() readonly armv7m = create(Armv7m);

  protected override realize() {
    setClock(this.clock, { hz: 10_000_000 });
    connectClock(this.clock, this.armv7m.cpuclk);
    this.addMemory();
  }

  protected addMemory() {
    mapRegion(addRam(this, 'flash', 0x1_0000), 0);
    mapRegion(addRam(this, 'sram', 0x1_0000), 0x2000_0000);
  }
}

/** Starts the board with these properties of `armv7m`, and runs `main` if there is one. */
export function startBare(properties: Record<string, string> = {}, main?: number[]) {
  const system = new System();
  for (const [name, text] of Object.entries(properties)) addGlobal(system, 'armv7m', name, text);
  const board = startMachine(Bare, {}, { system });
  const [processor] = processorsOf(board);
  if (main) processor!.firmware!.loadImage(imageOf(main));
  return {
    board,
    system,
    cpu: board.armv7m.cpu,
    debug: () => processor!.debug!,
    bus: addressSpaceOf(system),
  };
}
