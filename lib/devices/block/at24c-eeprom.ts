import { QomError, claimDrive, logGuestError, property, qomType } from '../../../index';
import { resetPhase, type Drive } from '../../../index';
import { I2cSlave, IDLE_BYTE, type I2cDirection } from '../i2c/i2c-bus';

/**
 * A serial EEPROM. A write transfer starts with an offset, high byte first, and the bytes after it
 * are stored from there on. A read goes on from wherever the last transfer ended. The contents
 * outlast a reset. QEMU: `at24c-eeprom`.
 */
@qomType('at24c-eeprom', { description: 'An AT24C I2C EEPROM' })
export class At24cEeprom extends I2cSlave {
  /** In bytes. */
  @property('uint32') romSize = 0;
  /** How many bytes an offset has. With 0, it has as few as `romSize` needs. */
  @property('uint8', { max: 2 }) addressSize = 0;
  /** If false, data is acknowledged and dropped, as when the WP pin is high. */
  @property('bool') writable = true;
  /** The id of the drive that keeps the contents. Without one, they start as zeros. */
  @property('str') drive = '';

  private storage: Drive | undefined = undefined;
  private contents: Uint8Array = new Uint8Array(0);
  private offset = 0;
  /** The bytes of an offset that has not arrived in full, and how many are yet to come. */
  private nextOffset = 0;
  private offsetBytesDue = 0;

  override start(direction: I2cDirection): void {
    if (direction === 'read') return;
    this.nextOffset = 0;
    this.offsetBytesDue = this.offsetSize;
  }

  write(byte: number): boolean {
    if (this.offsetBytesDue > 0) {
      this.nextOffset = (this.nextOffset << 8) | byte;
      if (--this.offsetBytesDue === 0) this.offset = this.nextOffset % this.romSize;
      return true;
    }
    if (this.writable) {
      // The drive comes first, so that a byte is acknowledged only once the host has it.
      if (this.storage?.write(this.offset, Uint8Array.of(byte)) === false) return false;
      this.contents[this.offset] = byte;
    }
    this.advance();
    return true;
  }

  read(): number {
    if (this.offsetBytesDue > 0 && this.offsetBytesDue < this.offsetSize) {
      logGuestError(this, "A read follows only one of the offset's two bytes.");
      return IDLE_BYTE;
    }
    const byte = this.contents[this.offset]!;
    this.advance();
    return byte;
  }

  override stop(): void {
    this.offsetBytesDue = 0;
  }

  @resetPhase('enter')
  protected rewind(): void {
    this.offset = this.offsetBytesDue = 0;
  }

  protected override realize(): void {
    super.realize();
    const storage = claimDrive(this, this.drive);
    if (storage) this.checkDrive(storage);
    if (this.romSize === 0) {
      throw new QomError('invalid-value', 'An at24c-eeprom needs a size in bytes. Set rom-size.');
    }
    this.storage = storage;
    this.contents = storage?.read(0, this.romSize) ?? new Uint8Array(this.romSize);
    this.rewind();
  }

  private get offsetSize(): number {
    return this.addressSize || (this.romSize <= 256 ? 1 : 2);
  }

  private advance(): void {
    this.offset = (this.offset + 1) % this.romSize;
  }

  private checkDrive({ size, readOnly }: Drive): void {
    if (size !== this.romSize) {
      throw new QomError(
        'invalid-value',
        `The drive '${this.drive}' has ${size} bytes, but rom-size is ${this.romSize}. Make them equal.`,
      );
    }
    if (readOnly && this.writable) {
      throw new QomError(
        'invalid-value',
        `The drive '${this.drive}' is read-only. Give the EEPROM writable=off, or the drive ` +
          'snapshot=on in place of readonly=on.',
      );
    }
  }
}
