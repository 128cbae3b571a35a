// Registers as GDB sees them: a description in XML, and values as hex digits in the guest's order.

import type { ProcessorDebug, ProcessorRegister } from '../../hardware/processor/debug';
import { EFAULT, EINVAL, PacketError, fromHex, toHex } from './packets';

/** Reads and writes a processor's registers in the forms of the protocol. */
export class GdbRegisters {
  constructor(
    private readonly target: ProcessorDebug,
    private readonly isLittleEndian: boolean,
  ) {}

  /** The target description, from which GDB learns what registers there are. */
  describe(): string {
    const { architecture, registers } = this.target;
    const features = [...new Set(registers.map(({ feature }) => feature))].map((feature) => {
      const own = registers.filter((register) => register.feature === feature);
      return `<feature name="${xmlText(feature)}">${own.map(describeRegister).join('')}</feature>`;
    });
    return (
      '<?xml version="1.0"?><!DOCTYPE target SYSTEM "gdb-target.dtd">' +
      `<target><architecture>${xmlText(architecture)}</architecture>${features.join('')}</target>`
    );
  }

  read(number: number): string {
    return this.digitsOf(this.find(number));
  }

  readAll(): string {
    return this.target.registers.map((register) => this.digitsOf(register)).join('');
  }

  write(number: number, digits: string): void {
    const register = this.find(number);
    this.target.writeRegister(register.name, this.valueOf(register, digits));
  }

  /** Writes only those that change, since one register may be another's alias, as `sp` is. */
  writeAll(digits: string): void {
    const { target } = this;
    let at = 0;
    const changes = target.registers
      .map((register) => ({
        name: register.name,
        value: this.valueOf(register, digits.slice(at, (at += register.bits / 4))),
      }))
      .filter(({ name, value }) => value !== target.readRegister(name));
    if (at !== digits.length) throw new PacketError(EINVAL);
    for (const { name, value } of changes) target.writeRegister(name, value);
  }

  private find(number: number): ProcessorRegister {
    const register = this.target.registers.find((each) => each.number === number);
    if (!register) throw new PacketError(EFAULT);
    return register;
  }

  private digitsOf({ name, bits }: ProcessorRegister): string {
    const value = BigInt.asUintN(bits, this.target.readRegister(name));
    return this.reorder(value.toString(16).padStart(bits / 4, '0'));
  }

  private valueOf({ bits }: ProcessorRegister, digits: string): bigint {
    if (digits.length !== bits / 4) throw new PacketError(EINVAL);
    return BigInt(`0x${this.reorder(digits)}`);
  }

  /** Converts between the guest's order of bytes and that of a written number, either way. */
  private reorder(digits: string): string {
    const bytes = fromHex(digits);
    return toHex(this.isLittleEndian ? bytes.reverse() : bytes);
  }
}

function describeRegister({ name, bits, number, type = 'int' }: ProcessorRegister): string {
  return `<reg name="${xmlText(name)}" bitsize="${bits}" regnum="${number}" type="${xmlText(type)}"/>`;
}

/** The result is ASCII, as a packet's text must be. */
function xmlText(text: string): string {
  return text.replace(/[^\w.:-]/gu, (character) => `&#${character.codePointAt(0)};`);
}
