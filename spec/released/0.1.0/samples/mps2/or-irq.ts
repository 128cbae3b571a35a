import { Device, Line, addGpioIn, gpioOut, property, qomType } from 'typeqom';

/** It has no reset: the output follows the inputs, and their drivers reset those. */
@qomType('or-irq', { description: 'Lets several interrupts share one line' })
export class OrIrq extends Device {
  static override userCreatable = false;

  @property('uint16', { max: 48 }) numLines = 1;

  @gpioOut() readonly output = new Line();

  protected override realize(): void {
    const highInputs = new Set<number>();
    addGpioIn(this, this.numLines, (level, index) => {
      if (level) highInputs.add(index);
      else highInputs.delete(index);
      this.output.set(highInputs.size > 0);
    });
  }
}
