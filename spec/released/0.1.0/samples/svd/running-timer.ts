import { Timer as Alarm, type ResetType, qomType, timeOf } from 'typeqom';
import { Timer, TimerCtrl } from './wren/peripherals/timer';

const MICROSECOND = 1000n;

/** The behaviour that the SVD file cannot describe. */
@qomType('running-timer', { description: "The Wren's timer, which counts and interrupts" })
export class RunningTimer extends Timer {
  private readonly alarm = new Alarm(this, () => this.expire());

  protected override onWriteCtrl(value: number, previous: number): void {
    super.onWriteCtrl(value, previous);
    if (!this.ctrl.enable) this.alarm.cancel();
    else if (!new TimerCtrl(previous).enable) this.start();
    this.updateIrq();
  }

  protected override onReadCount(value: number): number {
    super.onReadCount(value);
    const { deadline } = this.alarm;
    return deadline === undefined ? 0 : Number((deadline - timeOf(this)) / MICROSECOND);
  }

  protected override onWriteStatus(value: number, previous: number): void {
    super.onWriteStatus(value, previous);
    this.updateIrq();
  }

  protected override enterReset(type: ResetType): void {
    super.enterReset(type);
    this.alarm.cancel();
  }

  protected override holdReset(type: ResetType): void {
    super.holdReset(type);
    this.updateIrq();
  }

  private start(): void {
    this.alarm.after(BigInt(Math.max(this.load, 1)) * MICROSECOND);
  }

  private expire(): void {
    this.status.expired = true;
    if (this.ctrl.mode === TimerCtrl.values.mode.periodic) this.start();
    else this.ctrl.enable = false;
    this.updateIrq();
  }

  private updateIrq(): void {
    this.irq.set(this.status.expired && this.ctrl.irqEnable);
  }
}
