import { Device, addGpioIn, property, qomType } from '../../../index';

const COLORS = ['violet', 'blue', 'cyan', 'green', 'yellow', 'amber', 'orange', 'red'];

/** A light with one input. `lit` tells whether it is on. */
@qomType('led', { description: 'LED' })
export class Led extends Device {
  // A string and not an enumOf, since QEMU's clients expect the type `str`.
  @property('str') color = '';
  @property('str') description = '';
  @property('bool') gpioActiveHigh = true;

  private level = false;

  /** Whether the input is at its active level. */
  get lit(): boolean {
    return this.level === this.gpioActiveHigh;
  }

  protected override realize(): void {
    if (!COLORS.includes(this.color)) {
      throw new Error(`An LED's color must be one of ${COLORS.join(', ')}, not '${this.color}'.`);
    }
    this.description ||= 'n/a';
    // Not a @gpioIn method, since QEMU lists the input only on a realized device.
    addGpioIn(this, 1, (level) => this.drive(level));
  }

  /** Sets the input's level, for an owner that needs no line. QEMU: `led_set_state`. */
  drive(level: boolean): void {
    this.level = level;
  }
}
