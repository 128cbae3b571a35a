import { RP2040 } from 'rp2040js';
import { Clock, SysBusDevice, Timer, addIo, addressSpaceOf, clockIn, create } from 'typeqom';
import { exposeMmio, gpioIn, logUnimplemented, qomType, requestReset, resetPhase } from 'typeqom';
import { EXCEPTION } from '../mps2/armv7m';

const AIRCR = { offset: 0xd0c, resetRequest: 0x05fa_0004 };

/** All the glue. Of rp2040js's chip, only the core and its system control registers are used. */
@qomType('cortex-m0', { description: "rp2040js's CPU core, on the system's bus and clock" })
export class CortexM0 extends SysBusDevice {
  @clockIn() readonly clock = create(Clock);
  private chip = new RP2040();
  /** Set while the core is awake, so a sleeping one costs nothing. */
  private readonly nextInstruction = new Timer(this, () => this.step());

  protected override postInit(): void {
    const systemControl = addIo(this, 'system-control', 0x1000, {
      read: (offset) => this.chip.ppb.readUint32(offset),
      write: (offset, value) => {
        if (offset === AIRCR.offset && value === AIRCR.resetRequest) requestReset(this);
        else this.chip.ppb.writeUint32(offset, value);
      },
      accessSizes: { min: 4 },
    });
    exposeMmio(this, systemControl);
  }

  // The core's own reset() leaves its mode and its interrupts as they were, so take a new one.
  @resetPhase('enter')
  protected replaceCore(): void {
    this.nextInstruction.cancel();
    const chip = (this.chip = new RP2040());
    const bus = addressSpaceOf(this);
    // The core's address arithmetic can leave 32 bits.
    chip.readUint8 = (address) => bus.read8(address >>> 0);
    chip.readUint16 = (address) => bus.read16(address >>> 0);
    chip.readUint32 = (address) => bus.read32(address >>> 0);
    chip.writeUint8 = (address, value) => bus.write8(address >>> 0, value);
    chip.writeUint16 = (address, value) => bus.write16(address >>> 0, value);
    chip.writeUint32 = (address, value) => bus.write32(address >>> 0, value);
    chip.logger.warn = (_, message) => logUnimplemented(this, message);
    chip.onBreak = () => logUnimplemented(this, 'BKPT and UDF raise no HardFault.');
  }

  @resetPhase('exit')
  protected boot(): void {
    this.chip.core.reset();
    this.nextInstruction.after(0);
  }

  @gpioIn({ count: EXCEPTION.count })
  protected setException(level: boolean, number: number): void {
    const { core } = this.chip;
    if (number === EXCEPTION.nmi) core.pendingNMI ||= level;
    else if (number === EXCEPTION.sysTick) core.pendingSystick ||= level;
    else core.setInterrupt(number - EXCEPTION.firstInterrupt, level);
    core.interruptsUpdated = true;
    if (this.hasWork && this.nextInstruction.deadline === undefined) this.nextInstruction.after(0);
  }

  private get hasWork(): boolean {
    const { pendingNMI, pendingSystick, pendingInterrupts, enabledInterrupts } = this.chip.core;
    return pendingNMI || pendingSystick || (pendingInterrupts & enabledInterrupts) !== 0;
  }

  private step(): void {
    const { core } = this.chip;
    const delay = this.clock.durationOf(core.executeInstruction());
    if (delay !== undefined && (!core.waiting || this.hasWork)) this.nextInstruction.after(delay);
    // Left waiting, the core would take an interrupt that PRIMASK masks, and not just wake.
    core.waiting = false;
  }
}
