import { MemoryChardev, System, addChardev, create, processorsOf, startMachine } from 'typeqom';
import { Mps2An385 } from '../mps2/index';

export interface Booted {
  readonly system: System;
  readonly board: Mps2An385;
  /** The other end of UART0. */
  readonly terminal: MemoryChardev;
}

/** Starts a board with an ELF, Intel HEX or raw image, which runs as the system's time advances. */
export function boot(image: Uint8Array): Booted {
  const system = new System();
  const terminal = addChardev(system, 'serial0', create(MemoryChardev));
  const board = startMachine(Mps2An385, {}, { system });
  for (const { firmware } of processorsOf(board)) firmware?.loadImage(image);
  return { system, board, terminal };
}
