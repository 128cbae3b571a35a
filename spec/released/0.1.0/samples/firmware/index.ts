import { MemoryChardev, System, addChardev, addressSpaceOf, child, connect } from 'typeqom';
import { connectClock, create, gpioInOf, mapDevice, qomType, realize, startMachine } from 'typeqom';
import { Mps2An385 } from '../mps2/index';
import { CortexM0 } from './cortex-m0';

@qomType('mps2-m0-machine', { description: 'The MPS2 AN385 with a Cortex-M0' })
export class Mps2M0 extends Mps2An385 {
  @child() readonly cpu = create(CortexM0);

  protected override realize(): void {
    super.realize();
    connectClock(this.sysclk, this.cpu.clock);
    this.armv7m.nvic.exceptions.forEach((line, number) =>
      connect(line, gpioInOf(this.cpu, number)),
    );
    realize(this.cpu);
    // Beneath the board's SysTick, which so takes the place of rp2040js's.
    mapDevice(this.cpu, 0xe000_e000, { priority: -1 });
  }
}

export interface Booted {
  readonly system: System;
  readonly board: Mps2M0;
  /** The other end of UART0. */
  readonly terminal: MemoryChardev;
}

/** Starts a board with a raw image at address 0. The firmware runs as its system's time advances. */
export function boot(image: Uint8Array): Booted {
  const system = new System();
  const terminal = addChardev(system, 'serial0', create(MemoryChardev));
  const setup = (): void => addressSpaceOf(system).load(0, image);
  return { system, terminal, board: startMachine(Mps2M0, {}, { system, setup }) };
}
