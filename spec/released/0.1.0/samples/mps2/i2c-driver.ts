import type { AddressSpace } from 'typeqom';

const SCL = 1 << 0;
const SDA = 1 << 1;

/** What firmware does with an SBCon controller: it makes every edge with a store. */
export class I2cDriver {
  constructor(
    private readonly memory: AddressSpace,
    private readonly base: number,
  ) {}

  /** Sends bytes to a slave, then reads some back. Gives `undefined` if it does not acknowledge. */
  transfer(address: number, bytes: readonly number[], readCount = 0): number[] | undefined {
    let isAcknowledged =
      bytes.length === 0 && readCount > 0 ? true : this.send(address << 1, bytes);
    if (readCount > 0) isAcknowledged &&= this.send((address << 1) | 1, []);
    const reply = isAcknowledged
      ? Array.from({ length: readCount }, (_, index) => this.readByte(index === readCount - 1))
      : undefined;
    this.drive(SDA, false);
    this.drive(SCL, true);
    this.drive(SDA, true);
    return reply;
  }

  private send(header: number, bytes: readonly number[]): boolean {
    this.drive(SDA, true);
    this.drive(SCL, true);
    this.drive(SDA, false);
    this.drive(SCL, false);
    return [header, ...bytes].every((byte) => this.writeByte(byte));
  }

  private writeByte(byte: number): boolean {
    for (let mask = 0x80; mask > 0; mask >>= 1) this.pulse((byte & mask) !== 0);
    return !this.pulse(true);
  }

  private readByte(isLast: boolean): number {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte = (byte << 1) | Number(this.pulse(true));
    this.pulse(isLast);
    return byte;
  }

  /** Clocks one bit out, and returns the level that the data wire had. */
  private pulse(bit: boolean): boolean {
    this.drive(SDA, bit);
    this.drive(SCL, true);
    const level = (this.memory.read32(this.base) & SDA) !== 0;
    this.drive(SCL, false);
    return level;
  }

  private drive(wire: number, level: boolean): void {
    this.memory.write32(this.base + (level ? 0x0 : 0x4), wire);
  }
}
