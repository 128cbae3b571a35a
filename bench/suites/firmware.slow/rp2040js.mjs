// Calls the function in a raw image on rp2040js's own chip: node rp2040js.mjs IMAGE ROUNDS
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { RP2040 } from 'rp2040js';

const RAM = 0x2000_0000;
const RETURN = RAM + 0x1_0000;

const { core, sram } = new RP2040();
sram.set(readFileSync(process.argv[2]));
core.registers[0] = Number(process.argv[3]);
Object.assign(core, { PC: RAM, SP: RETURN, LR: RETURN | 1 });
while (core.PC !== RETURN) core.executeInstruction();
