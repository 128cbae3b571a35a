import { Bus, Device, devicesOn, property, qomType } from 'typeqom';

/** Which way the data of a transfer goes, as the controller sees it. */
export type I2cDirection = 'read' | 'write';

const GENERAL_CALL = 0;
/** What the pull-up resistor gives when no slave drives the data line. */
export const IDLE_BYTE = 0xff;

/** A controller calls `start`, then `write` or `read` for each byte, then `stop`. */
@qomType('i2c-bus', { description: 'An I2C bus with 7-bit addresses' })
export class I2cBus extends Bus {
  private selected: I2cSlave[] = [];
  private isGeneralCall = false;

  /** Returns whether a slave answers. As in QEMU, a repeated start stays with the same slaves. */
  start(address: number, direction: I2cDirection): boolean {
    if (this.selected.length === 0) {
      const slaves = devicesOn(this, I2cSlave);
      this.isGeneralCall = address === GENERAL_CALL;
      this.selected = this.isGeneralCall
        ? slaves
        : slaves.filter((slave) => slave.address === address).slice(0, 1);
    } else if (address === GENERAL_CALL) this.isGeneralCall = true;
    for (const slave of this.selected) slave.start(direction);
    return this.selected.length > 0;
  }

  /** Returns whether the byte was acknowledged. */
  write(byte: number): boolean {
    const answers = this.selected.map((slave) => slave.write(byte));
    return answers.includes(true);
  }

  read(): number {
    const [slave] = this.selected;
    return slave && !this.isGeneralCall ? slave.read() : IDLE_BYTE;
  }

  stop(): void {
    for (const slave of this.selected.splice(0)) slave.stop();
  }
}

@qomType('i2c-slave', { abstract: true })
export abstract class I2cSlave extends Device {
  static override busType = I2cBus;

  @property('uint8') address = 0;

  /** The controller has addressed this slave, after a start or a repeated start. */
  abstract start(direction: I2cDirection): void;

  /** Takes a byte from the controller, and returns whether to acknowledge it. */
  abstract write(byte: number): boolean;

  /** Gives the controller a byte. */
  abstract read(): number;

  /** The transfer is over. */
  stop(): void {}
}
