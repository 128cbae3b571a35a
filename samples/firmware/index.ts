import { MemoryChardev, System, addChardev, addressSpaceOf, create, startMachine } from 'typeqom';
import { Mps2An385 } from '../mps2/index';

export interface Booted {
  readonly system: System;
  readonly board: Mps2An385;
  /** The other end of UART0. */
  readonly terminal: MemoryChardev;
}

/** Starts a board with a raw image at address 0. The firmware runs as its system's time advances. */
export function boot(image: Uint8Array): Booted {
  const system = new System();
  const terminal = addChardev(system, 'serial0', create(MemoryChardev));
  const board = startMachine(Mps2An385, {}, { system });
  addressSpaceOf(system).load(0, image);
  board.armv7m.cpu.powerOn();
  return { system, terminal, board };
}
