import { addRam, mapRegion, property, qomType } from 'typeqom';
import { Card } from './backplane';

/** Each slot has a window of this size, and slot 0's is at `WINDOWS`. */
const WINDOW_SIZE = 0x100_0000;
const WINDOWS = 0x8000_0000;

@qomType('memory-card', { description: "RAM in its slot's window" })
export class MemoryCard extends Card {
  @property('size', { min: 1, max: WINDOW_SIZE }) size = 0x1_0000;

  // Unplugging undoes both the region and its mapping, so there is no unrealize hook.
  protected override realize(): void {
    const ram = addRam(this, 'card-ram', this.size);
    mapRegion(ram, WINDOWS + this.slot * WINDOW_SIZE);
  }
}
