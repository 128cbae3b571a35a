import { Device, addGpioIn, create, property, qomType } from 'typeqom';

const COLORS = ['violet', 'blue', 'cyan', 'green', 'yellow', 'amber', 'orange', 'red'];

@qomType('led', { description: 'LED' })
export class Led extends Device {
  // A string and not an enumOf, since QEMU's clients expect the type `str`.
  @property('str') color = '';
  @property('str') description = '';
  @property('bool') gpioActiveHigh = true;

  private level = false;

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

  drive(level: boolean): void {
    this.level = level;
  }
}

/** Gives `owner` a row of green LEDs, whose names and descriptions end in their positions. */
export function addLeds(owner: Device, count: number, name: string, description: string): Led[] {
  return Array.from({ length: count }, (_, index) =>
    create(
      Led,
      { color: 'green', description: `${description}${index}` },
      { parent: owner, name: `${name}${index}` },
    ),
  );
}

/** Shows bit 0 of `value` on the first LED, and so on. */
export function showBits(leds: readonly Led[], value: number): void {
  leds.forEach((led, bit) => led.drive(((value >>> bit) & 1) === 1));
}
