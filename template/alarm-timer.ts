import { Clock, DownCounter, Line, SysBusDevice, bitFields, clockIn, create } from 'typeqom';
import { gpioOut, logGuestError, onWrite, qomType, register, resetPhase } from 'typeqom';

const Ctrl = bitFields({ irqEnable: 0 });
const Status = bitFields({
  running: { bits: 0, access: 'read-only' },
  expired: { bits: 1, access: 'write-1-to-clear' },
});

/** Writing a number to `delay` starts the timer, which expires after that many cycles of `pclk`. */
@qomType('alarm-timer', { description: 'A one-shot timer with an interrupt' })
export class AlarmTimer extends SysBusDevice {
  static override mmioSize = 0x1000;

  @clockIn() readonly pclk = create(Clock);
  @gpioOut('sysbus-irq') readonly irq = new Line();
  private readonly cycles = new DownCounter(this, {
    clock: this.pclk,
    onZero: () => this.expire(),
  });

  // Each initializer is the register's reset value.
  @register(0x0) readonly ctrl = new Ctrl();
  @register(0x4) readonly status = new Status();
  @register(0x8) delay = 0;

  @onWrite('delay')
  protected start(): void {
    if (this.delay === 0) return logGuestError(this, 'A delay of 0 is ignored.', 'delay');
    this.status.running = true;
    this.cycles.count = this.delay;
    this.cycles.start('one-shot');
  }

  private expire(): void {
    this.status.running = false;
    this.status.expired = true;
    this.update();
  }

  @onWrite('ctrl', 'status')
  @resetPhase('hold')
  protected update(): void {
    if (!this.status.running) this.cycles.stop();
    this.irq.set(this.status.expired && this.ctrl.irqEnable);
  }
}
