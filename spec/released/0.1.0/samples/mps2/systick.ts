import { Clock, DownCounter, Line, SysBusDevice, bitFields, clockIn, create } from 'typeqom';
import { gpioOut, onWrite, qomType, register, resetPhase } from 'typeqom';

const Csr = bitFields({
  enable: 0,
  irqEnable: 1,
  usesCpuClock: 2,
  hasCounted: { bits: 16, access: ['read-only', 'clear-on-read'] },
});

@qomType('armv7m_systick', { description: "The CPU's 24-bit periodic timer" })
export class SysTick extends SysBusDevice {
  static override mmioSize = 0xe0;
  static override mmioName = 'systick';
  static override readonly partialAccess = 'whole';

  @clockIn() readonly cpuclk = create(Clock);
  @clockIn() readonly refclk = create(Clock);
  @gpioOut('sysbus-irq') readonly irq = new Line();
  private readonly counter = new DownCounter(this, {
    clock: this.cpuclk,
    onZero: () => this.expire(),
  });

  @register(0x0) readonly csr = new Csr();
  @register(0x4, { mask: 0xff_ffff }) reload = 0;
  @register(0x8) get current(): number {
    return this.counter.count;
  }
  /** The reload value that gives 10 ms of the reference clock. */
  @register(0xc) get calibration(): number {
    return Math.max(Math.floor(this.refclk.hz / 100) - 1, 0);
  }

  @onWrite('current')
  @resetPhase('enter')
  protected clear(): void {
    this.counter.count = 0;
    this.csr.hasCounted = false;
  }

  @onWrite('csr', 'reload')
  @resetPhase('hold')
  protected configure(): void {
    const { counter, csr, cpuclk, refclk } = this;
    // The reference clock is taken to be a whole fraction of the CPU's.
    const divider = csr.usesCpuClock || !refclk.hz ? 1 : Math.ceil(cpuclk.hz / refclk.hz) || 1;
    if (counter.divider !== divider) counter.divider = divider;
    counter.reload = this.reload;
    if (csr.enable) counter.start('periodic');
    else counter.stop();
  }

  private expire(): void {
    this.csr.hasCounted = true;
    if (!this.csr.irqEnable) return;
    this.irq.set(true);
    this.irq.set(false);
  }
}
