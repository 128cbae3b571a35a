import { addGpioOut, bitFields, property, qomType, type Line } from '../../../index';
import { I2cSlave, IDLE_BYTE, type I2cDirection } from '../i2c/i2c-bus';

const Config = bitFields(
  {
    shutdown: 0,
    interruptMode: 1,
    activeHigh: 2,
    /** Stored, but a single conversion always decides, as in QEMU. */
    faultQueue: [4, 3],
    /** A reading has 9 bits plus this many. */
    resolution: [6, 5],
    oneShot: 7,
  },
  { bits: 8 },
);
const POINTERS = ['temperature', 'config', 'low', 'high'] as const;
const STEPS_PER_DEGREE = 256;

/**
 * An I2C temperature sensor, whose one output is the alert. The chip has no reset pin, so it keeps
 * its state when the board resets. Unlike in QEMU, a temperature that is set before realize is kept
 * too.
 */
@qomType('tmp105', { description: 'A temperature sensor with an alert output' })
export class Tmp105 extends I2cSlave {
  /** In thousandths of a degree Celsius. */
  @property('int', { min: -128_000, max: 127_999 })
  get temperature(): number {
    return Math.trunc((this.sensed * 1000) / STEPS_PER_DEGREE) | 0;
  }
  set temperature(millidegrees: number) {
    this.sensed = Math.trunc((millidegrees * STEPS_PER_DEGREE) / 1000);
    this.convert();
  }

  private alertPin?: Line;

  private readonly config = new Config();
  private readonly limits = { low: 75 * STEPS_PER_DEGREE, high: 80 * STEPS_PER_DEGREE };
  private sensed = 0;
  /** The high limit was reached, and the temperature has not been below the low one since. */
  private isHot = false;
  private isAlerting = false;

  private pointer = 0;
  /** The register that is being read or written, high byte first. */
  private readonly inTransit = new Uint8Array(2);
  private byteCount = 0;

  private get bytes(): DataView {
    return new DataView(this.inTransit.buffer);
  }

  // Not a @gpioOut field, since QEMU lists the pin only on a realized device.
  protected override realize(): void {
    [this.alertPin] = addGpioOut(this, 1);
    this.driveAlert();
  }

  override start(direction: I2cDirection): void {
    this.byteCount = 0;
    if (direction === 'write') return;
    if (this.config.interruptMode) {
      this.isAlerting = false;
      this.driveAlert();
    }
    const register = POINTERS[this.pointer];
    if (register === 'config') this.bytes.setUint8(0, this.config.value);
    else if (register === 'low' || register === 'high')
      this.bytes.setInt16(0, this.limits[register]);
    else this.bytes.setInt16(0, this.sensed & (-0x80 >> this.config.resolution));
  }

  read(): number {
    return this.byteCount < 2 ? this.bytes.getUint8(this.byteCount++) : IDLE_BYTE;
  }

  write(byte: number): boolean {
    const position = this.byteCount++;
    if (position === 0) this.pointer = byte % POINTERS.length;
    else {
      if (position <= 2) this.bytes.setUint8(position - 1, byte);
      this.store(position);
    }
    return true;
  }

  private store(length: number): void {
    const register = POINTERS[this.pointer];
    if (!register || register === 'temperature') return;
    if (register === 'config') this.config.value = this.bytes.getUint8(0);
    else if (length >= 2) this.limits[register] = this.bytes.getInt16(0);
    this.convert();
  }

  /** A conversion takes no time, so one runs at each new temperature and each byte of a setting. */
  private convert(): void {
    const { config, limits, sensed } = this;
    if (config.shutdown) {
      if (!config.oneShot) return;
      config.oneShot = false;
    }
    if (this.isHot ? sensed < limits.low : sensed >= limits.high) {
      this.isHot = !this.isHot;
      this.isAlerting = this.isHot || config.interruptMode;
    }
    this.driveAlert();
  }

  private driveAlert(): void {
    this.alertPin?.set(this.isAlerting === this.config.activeHigh);
  }
}
