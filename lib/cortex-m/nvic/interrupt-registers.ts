import { RegisterGroup, onWrite, register } from '../../../index';
import { readPriorities, writePriorities, type Controller } from './controller';
import { FIRST_INTERRUPT } from './numbers';

const SET = { count: 16, access: 'write-1-to-set' } as const;
const CLEAR = { count: 16, access: 'write-1-to-clear' } as const;

/** The registers with a bit or a byte for each interrupt. */
export class InterruptRegisters extends RegisterGroup<Controller> {
  @register(0x000, SET) iser(index: number): number {
    return this.owner.table.enabled[index + 1]!;
  }
  @register(0x080, CLEAR) icer(index: number): number {
    return this.iser(index);
  }
  @register(0x100, SET) ispr(index: number): number {
    return this.owner.table.pending[index + 1]!;
  }
  @register(0x180, CLEAR) icpr(index: number): number {
    return this.ispr(index);
  }
  @register(0x200, { count: 16 }) iabr(index: number): number {
    return this.owner.core.features.v7 ? this.owner.table.active[index + 1]! : 0;
  }
  @register(0x300, { countFrom: 'priorityWords' }) ipr(index: number): number {
    return readPriorities(this.owner, FIRST_INTERRUPT + 4 * index);
  }

  get priorityWords(): number {
    return Math.ceil(this.owner.numIrq / 4);
  }

  @onWrite('iser')
  protected enable(bits: number, _: number, index: number): void {
    this.owner.table.enabled[index + 1]! |= this.existing(bits, index);
    this.owner.update();
  }

  @onWrite('icer')
  protected disable(bits: number, _: number, index: number): void {
    this.owner.table.enabled[index + 1]! &= ~bits;
    this.owner.update();
  }

  @onWrite('ispr')
  protected setPending(bits: number, _: number, index: number): void {
    for (let rest = this.existing(bits, index); rest !== 0; rest &= rest - 1) {
      this.owner.pend(FIRST_INTERRUPT + 32 * index + 31 - Math.clz32(rest & -rest));
    }
  }

  /** An interrupt whose input is still high stays pending, unless its handler is running. */
  @onWrite('icpr')
  protected clearPending(bits: number, _: number, index: number): void {
    const { pending, levels, active } = this.owner.table;
    pending[index + 1]! &= ~bits | (levels[index + 1]! & ~active[index + 1]!);
    this.owner.update();
  }

  @onWrite('ipr')
  protected setPriorities(word: number, _: number, index: number): void {
    const end = FIRST_INTERRUPT + this.owner.numIrq;
    writePriorities(this.owner, FIRST_INTERRUPT + 4 * index, word, (number) => number < end);
  }

  /** Drops the bits of interrupts that this NVIC lacks. */
  private existing(bits: number, index: number): number {
    const count = Math.max(this.owner.numIrq - 32 * index, 0);
    return count >= 32 ? bits | 0 : bits & ~(-1 << count);
  }
}
