import { MemoryChardev, System, addChardev, addGlobal, addressSpaceOf, create } from 'typeqom';
import { startMachine } from 'typeqom';
import { traceGuestLog } from 'typeqom/testing';
import { Mps2An385 } from '../../../samples/mps2';

/** Starts the board with a terminal on its first UART, and with globals for its FPGA I/O. */
export function startBoard(fpgaio: Record<string, string> = {}) {
  const system = new System();
  const terminal = addChardev(system, 'serial0', create(MemoryChardev, {}, { system }));
  for (const [name, text] of Object.entries(fpgaio)) addGlobal(system, 'mps2-fpgaio', name, text);
  const log = traceGuestLog(system);
  const board = startMachine(Mps2An385, {}, { system });
  const raised = () => raisedOn(board);
  return { board, system, terminal, log, raised, bus: addressSpaceOf(system) };
}

/** The numbers of the interrupts whose inputs are high. */
export function raisedOn({ armv7m }: Mps2An385) {
  return [...Array(armv7m.numIrq).keys()].filter((irq) => armv7m.nvic.stateOf(irq).isRaised);
}
