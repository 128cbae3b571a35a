import { Scope, memberNameOf } from '../plan/identifiers';
import type { ChipPlan } from '../plan/plan-chip';
import { comment, fileText } from './text';

/** Writes `peripheral.ts`: the base class of every peripheral, with its empty reset phases. */
export function renderBase({ chip, prefix }: ChipPlan): string {
  const byteOrder =
    chip.byteOrder === 'big' ? "  static override readonly byteOrder = 'big';\n\n" : '';
  const source = `import { SysBusDevice, qomType, resetPhase } from 'typeqom';
import type { ResetType } from 'typeqom';

/** What every peripheral of the chip extends. */
@qomType('${prefix}-peripheral', { abstract: true })
export abstract class Peripheral extends SysBusDevice {
${byteOrder}  /** Hook: clears the peripheral's own state. Its registers have their reset values by now. */
  @resetPhase('enter')
  protected enterReset(_type: ResetType): void {}

  /** Hook: drives its lines, once every device has entered reset. */
  @resetPhase('hold')
  protected holdReset(_type: ResetType): void {}

  /** Hook: starts its work. */
  @resetPhase('exit')
  protected exitReset(_type: ResetType): void {}
}`;
  return fileText([[source]]);
}

/** Writes `interrupts.ts`: the interrupt numbers, and a stand-in for the interrupt controller. */
export function renderInterrupts({ chip, prefix }: ChipPlan): string {
  const all = chip.peripherals.flatMap(({ interrupts }) => interrupts);
  const distinct = new Map(all.map((each) => [`${each.value} ${each.name}`, each]));
  const sorted = [...distinct.values()].sort((a, b) => a.value - b.value);
  const scope = new Scope();
  const numbers = sorted.flatMap(({ name, description, value }) => [
    ...comment(description, '  '),
    `  ${scope.claim(memberNameOf(name))}: ${value},`,
  ]);
  const count = (sorted.at(-1)?.value ?? 0) + 1;
  const source = `import { Device, Line, connect, gpioIn, gpioInOf, gpioOut, qomType, setIrq } from 'typeqom';

/** The number of each interrupt. */
export const InterruptNumbers = {${numbers.length > 0 ? `\n${numbers.join('\n')}\n` : ''}} as const;

/** Stands where the interrupt controller would: interrupt N is its input N and its output N. */
@qomType('${prefix}-interrupts')
export class Interrupts extends Device {
  static override userCreatable = false;

  @gpioOut() readonly lines = Array.from({ length: ${count} }, () => new Line());

  /** Keeps an interrupt high while any of its sources is. */
  wire(number: number, ...sources: Line[]): void {
    const input = gpioInOf(this, number);
    const merge = (): void => {
      const isHigh = sources.some(({ level }) => level);
      setIrq(input, isHigh);
    };
    // A direct connection shows in the monitor and in the inspector's diagram.
    for (const source of sources) connect(source, sources.length > 1 ? merge : input);
  }

  @gpioIn(undefined, { count: ${count} })
  protected input(level: boolean, number: number): void {
    this.lines[number]?.set(level);
  }
}`;
  return fileText([[source]]);
}
