import { create, type Device } from '../../../index';
import { Led } from '../basic/led';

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
