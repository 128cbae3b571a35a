// I2C at the level of bytes. A controller owns an `I2cBus`, and each chip on it is an `I2cSlave`. The
// controller calls the bus's `start`, then `write` or `read` for each byte, then `stop`, and the bus
// passes each call on to the slave that has the address.
import { Bus, Device, QomError, devicesOn, property, qomType } from '../../../index';

/** Which way the data of a transfer goes, as the controller sees it. */
export type I2cDirection = 'read' | 'write';

/** What the pull-up resistor gives when no slave drives the data line. */
export const IDLE_BYTE = 0xff;
/** The address that selects every slave at once. */
const GENERAL_CALL = 0;
const MAX_ADDRESS = 0x7f;

function checkRange(what: string, value: number, max: number, advice: string = ''): void {
  if (Number.isInteger(value) && value >= 0 && value <= max) return;
  const message = `${what} must be a whole number from 0 to ${max}, not ${String(value)}.`;
  throw new QomError('invalid-argument', message + advice);
}

/**
 * An I2C bus with 7-bit addresses. A controller has one as a child.
 *
 *     @child() readonly i2c = create(I2cBus);
 *
 * QEMU: `I2CBus`.
 */
@qomType('i2c-bus', { description: 'An I2C bus with 7-bit addresses' })
export class I2cBus extends Bus {
  private selected: I2cSlave[] = [];
  private isGeneralCall = false;

  /**
   * Sends a start and an address, and returns whether a slave answers. As in QEMU, a repeated start
   * stays with the slaves that the first one selected. QEMU: `i2c_start_transfer`.
   */
  start(address: number, direction: I2cDirection): boolean {
    checkRange('An I2C address', address, MAX_ADDRESS, ' Leave out the read/write bit.');
    if (direction !== 'read' && direction !== 'write') {
      const message = `An I2C direction is 'read' or 'write', not ${String(direction)}.`;
      throw new QomError('invalid-argument', message);
    }
    if (this.listeners.length === 0) this.select(address);
    else if (address === GENERAL_CALL) this.isGeneralCall = true;
    for (const slave of this.listeners) slave.start(direction, address);
    return this.listeners.length > 0;
  }

  /** Sends a byte, and returns whether it was acknowledged. QEMU: `i2c_send`. */
  write(byte: number): boolean {
    checkRange('A byte on an I2C bus', byte, 0xff);
    return this.listeners.map((slave) => slave.write(byte)).includes(true);
  }

  /** Takes a byte from the selected slave, or 0xff if there is none. QEMU: `i2c_recv`. */
  read(): number {
    const [slave] = this.listeners;
    return slave && !this.isGeneralCall ? slave.read() & 0xff : IDLE_BYTE;
  }

  /** Ends the transfer. QEMU: `i2c_end_transfer`. */
  stop(): void {
    const slaves = this.listeners;
    this.selected = [];
    for (const slave of slaves) slave.stop();
  }

  private select(address: number): void {
    const slaves = devicesOn(this, I2cSlave);
    this.isGeneralCall = address === GENERAL_CALL;
    this.selected = this.isGeneralCall
      ? slaves
      : slaves.filter((slave) => slave.answersTo(address)).slice(0, 1);
  }

  /** The selected slaves, without any that has been unplugged in the middle of the transfer. */
  private get listeners(): I2cSlave[] {
    const present = devicesOn(this);
    return this.selected.filter((slave) => present.includes(slave));
  }
}

/** The base class of the chips on an `I2cBus`. A chip supplies `write` and `read`. QEMU: `I2CSlave`. */
@qomType('i2c-slave', { abstract: true })
export abstract class I2cSlave extends Device {
  static override busType = I2cBus;

  /** The 7-bit address, without the read/write bit. */
  @property('uint8') address = 0;

  /** Whether to acknowledge `address`. Override it for a chip that has several, or can be busy. */
  answersTo(address: number): boolean {
    return address === this.address;
  }

  /** The controller has addressed this slave, after a start or a repeated start. */
  start(_direction: I2cDirection, _address: number): void {}

  /** Takes a byte from the controller, and returns whether to acknowledge it. */
  abstract write(byte: number): boolean;

  /** Gives the controller a byte. */
  abstract read(): number;

  /** The transfer is over. */
  stop(): void {}
}
