import { Device, Line, addGpioIn, gpioOut, property, qomType } from '../../../index';

/**
 * An OR gate with `numLines` inputs. It has no reset: the output follows the inputs, and their
 * drivers reset those.
 */
@qomType('or-irq', { description: 'Lets several interrupts share one line' })
export class OrIrq extends Device {
  static override userCreatable = false;

  @property('uint16', { max: 48 }) numLines = 1;

  @gpioOut() readonly output = new Line();

  private levels: boolean[] = [];

  protected override realize(): void {
    const inputs = addGpioIn(this, this.numLines, (level, index) => this.drive(level, index));
    this.levels = inputs.map(() => false);
    // An earlier realize may have left the output high, and its inputs are gone.
    if (this.output.level) this.output.lower();
  }

  private drive(level: boolean, index: number): void {
    this.levels[index] = level;
    this.output.set(this.levels.includes(true));
  }
}
