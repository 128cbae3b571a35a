// SPI at the level of words, which QEMU calls SSI. A controller owns an `SpiBus`, and each chip on it
// is an `SpiPeripheral`. The bus carries only data: the board wires a line to each chip's input
// `ssi-gpio-cs`, and a chip takes part in a transfer while that line selects it.
import { Bus, Device, QomError, classOf, devicesOn, gpioIn } from '../../../index';
import { isRealized, qomType } from '../../../index';

/**
 * An SPI bus. A controller has one as a child.
 *
 *     @child() readonly spi = create(SpiBus);
 *
 * QEMU: `SSIBus`.
 */
@qomType('SSI', { description: 'An SPI bus' })
export class SpiBus extends Bus {
  /**
   * Sends a word of up to 32 bits to each selected chip, and returns the OR of their answers, which is
   * 0 if none is selected. QEMU: `ssi_transfer`.
   */
  transfer(word: number): number {
    if (typeof word !== 'number' || word !== word >>> 0) {
      throw new QomError(
        'invalid-argument',
        `A word on an SPI bus must be a whole number from 0 to 0xffffffff, not ${String(word)}.`,
      );
    }
    let answer = 0;
    for (const chip of devicesOn(this, SpiPeripheral)) {
      if (chip.isSelected && isRealized(chip)) answer |= chip.transfer(word);
    }
    return answer >>> 0;
  }
}

/** The base class of the chips on an `SpiBus`. A chip supplies `transfer`. QEMU: `SSIPeripheral`. */
@qomType('ssi-peripheral', { abstract: true })
export abstract class SpiPeripheral extends Device {
  static override busType = SpiBus;
  /** The level of `ssi-gpio-cs` that selects the chip. QEMU: `cs_polarity`. */
  static selectLevel: boolean = false;

  private chipSelectLevel = false;

  /** Lines start low, so a chip whose input is not wired is always selected, unless it is active high. */
  get isSelected(): boolean {
    return this.chipSelectLevel === classOf(this, SpiPeripheral).selectLevel;
  }

  /** Takes a word from the controller, and returns the word that the chip sends at the same time. */
  abstract transfer(word: number): number;

  /** The chip select has become active. */
  protected select(): void {}

  /** The chip select has become inactive, which ends a command on most chips. */
  protected deselect(): void {}

  @gpioIn('ssi-gpio-cs')
  protected chipSelect(level: boolean): void {
    if (level === this.chipSelectLevel) return;
    this.chipSelectLevel = level;
    if (this.isSelected) this.select();
    else this.deselect();
  }
}
