import { SysBusDevice, addIo, child, create, exposeMmio, logGuestError } from '../../../index';
import { qomType } from '../../../index';
import { I2cBus } from './i2c-bus';

const SCL = 1 << 0;
const SDA = 1 << 1;
/** A read gives the wires' levels, and a write releases those that it names. */
const CONTROL_SET = 0x0;
/** A write pulls the wires that it names low. */
const CONTROL_CLEAR = 0x4;

/** Turns the edges of the two wires into transfers on a bus. */
class I2cDecoder {
  private scl = true;
  private sda = true;
  private slaveSda = true;
  private frame: 'idle' | 'address' | 'write' | 'read' | 'read-over' = 'idle';
  private bitCount = 0;
  private byte = 0;

  constructor(private readonly bus: I2cBus) {}

  /** Takes the controller's levels, the clock first, and returns the level of the data wire. */
  drive(scl: boolean, sda: boolean): boolean {
    if (scl !== this.scl) this.slaveSda = scl ? this.clockBit() : true;
    if (sda !== this.sda && scl) {
      // Data may only change under a low clock. Otherwise it signals a start or a stop.
      if (sda) this.stop();
      else this.frame = 'address';
      this.bitCount = 0;
      this.slaveSda = true;
    }
    this.scl = scl;
    this.sda = sda;
    return sda && this.slaveSda;
  }

  /** Returns what the slave puts on the data wire for this pulse. */
  private clockBit(): boolean {
    if (this.frame === 'idle' || this.frame === 'read-over') return true;
    const position = this.bitCount;
    this.bitCount = (position + 1) % 9;
    if (position === 8) return !this.acknowledge();
    if (this.frame === 'read') {
      if (position === 0) this.byte = this.bus.read();
      return (this.byte & (0x80 >> position)) !== 0;
    }
    this.byte = ((this.byte << 1) | Number(this.sda)) & 0xff;
    return true;
  }

  /** The ninth pulse, in which the receiver answers. Returns whether a slave acknowledges. */
  private acknowledge(): boolean {
    if (this.frame === 'read') {
      if (this.sda) this.frame = 'read-over';
      return false;
    }
    const isAddress = this.frame === 'address';
    if (isAddress) this.frame = this.byte & 1 ? 'read' : 'write';
    const isAcknowledged = isAddress
      ? this.bus.start(this.byte >> 1, this.byte & 1 ? 'read' : 'write')
      : this.bus.write(this.byte);
    if (!isAcknowledged) this.stop();
    return isAcknowledged;
  }

  private stop(): void {
    // As in QEMU, the slaves miss a stop that cuts an address short.
    if (this.frame !== 'address' && this.frame !== 'idle') this.bus.stop();
    this.frame = 'idle';
  }
}

/** Arm's SBCon, with which firmware drives each wire itself. As in QEMU, a reset leaves it alone. */
@qomType('versatile_i2c', { description: 'A bit-banged I2C controller' })
export class VersatileI2c extends SysBusDevice {
  @child() readonly i2c = create(I2cBus);

  private readonly decoder = new I2cDecoder(this.i2c);
  private released = 0;
  private sda = false;

  constructor() {
    super();
    // Plain handlers and not @register, since every other offset reads as all ones.
    const region = addIo(this, 'arm_sbcon_i2c', 0x1000, {
      read: (offset) => this.read(offset),
      write: (offset, value) => this.write(offset, value),
      peek: (offset) => (offset === CONTROL_SET ? this.read(offset) : 0xffff_ffff),
    });
    exposeMmio(this, region);
  }

  private read(offset: number): number {
    if (offset === CONTROL_SET) return (this.released & SCL) | (this.sda ? SDA : 0);
    logGuestError(this, `There is no register to read at 0x${offset.toString(16)}.`);
    return 0xffff_ffff;
  }

  private write(offset: number, wires: number): void {
    if (offset === CONTROL_SET) this.released |= wires & (SCL | SDA);
    else if (offset === CONTROL_CLEAR) this.released &= ~wires;
    else logGuestError(this, `There is no register to write at 0x${offset.toString(16)}.`);
    this.sda = this.decoder.drive((this.released & SCL) !== 0, (this.released & SDA) !== 0);
  }
}
