import { Device, addGpioOut, gpioIn, property, qomType, type Line } from '../../../index';

/**
 * Copies its one input to `numLines` outputs. A `Line` can drive many inputs by itself, so this is
 * for boards that want the same tree as QEMU's.
 */
@qomType('split-irq', { description: 'Copies one line to several' })
export class SplitIrq extends Device {
  static override userCreatable = false;

  @property('uint16', { min: 1, max: 16 }) numLines = 1;

  private outputs: readonly Line[] = [];
  private level = false;

  protected override realize(): void {
    this.outputs = addGpioOut(this, this.numLines);
    // A line that was high when it was connected has driven the input already.
    this.drive(this.level);
  }

  protected override unrealize(): void {
    this.outputs = [];
  }

  @gpioIn()
  protected drive(level: boolean): void {
    this.level = level;
    for (const output of this.outputs) output.set(level);
  }
}
