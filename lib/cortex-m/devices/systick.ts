import { Clock, DownCounter, Line, SysBusDevice, bitFields, clockIn, create } from '../../../index';
import { gpioOut, onRead, onWrite, qomType, register, resetPhase } from '../../../index';

const Csr = bitFields({
  enable: 0,
  irqEnable: 1,
  usesCpuClock: 2,
  hasCounted: { bits: 16, access: 'read-only' },
});

const COUNT_MASK = 0xff_ffff;
/** The flags of the calibration register: there is no reference clock, or its value is not exact. */
const [NO_REFERENCE, SKEW] = [0x8000_0000, 0x4000_0000];

/** The CPU's 24-bit periodic timer. It counts `cpuclk`, or `refclk` if the board drives that. */
@qomType('armv7m_systick', { description: "The CPU's 24-bit periodic timer" })
export class SysTick extends SysBusDevice {
  static override mmioSize = 0xe0;
  static override mmioName = 'systick';
  static override readonly partialAccess = 'whole';

  @clockIn() readonly cpuclk = create(Clock);
  @clockIn() readonly refclk = create(Clock);
  @gpioOut('sysbus-irq') readonly irq = new Line();
  private readonly onCpuClock = this.counterOf(this.cpuclk);
  private readonly onRefClock = this.counterOf(this.refclk);
  /** Which of the two counters holds the count. The other one is stopped. */
  private countsCpuClock = false;

  @register(0x0) readonly csr = new Csr();
  @register(0x4, { mask: COUNT_MASK }) reload = 0;
  @register(0x8) get current(): number {
    return this.counter.count;
  }
  /** The reload value that gives 10 ms of the reference clock. */
  @register(0xc) get calibration(): number {
    const ticks = this.refclk.hz / 100;
    if (ticks === 0) return NO_REFERENCE;
    return ((Math.floor(ticks) - 1) & COUNT_MASK) | (Number.isInteger(ticks) ? 0 : SKEW);
  }

  private get counter(): DownCounter {
    return this.countsCpuClock ? this.onCpuClock : this.onRefClock;
  }

  private counterOf(clock: Clock): DownCounter {
    return new DownCounter(this, { clock, onZero: () => this.expire() });
  }

  @onWrite('current')
  @resetPhase('enter')
  protected clear(): void {
    this.counter.count = 0;
    this.csr.hasCounted = this.counter.muted = false;
  }

  /** Delay loops poll the flag, and this is many times faster than the access `'clear-on-read'`. */
  @onRead('csr')
  protected clearFlag(): void {
    if (this.csr.hasCounted) this.csr.hasCounted = this.counter.muted = false;
  }

  @onWrite('csr', 'reload')
  @resetPhase('hold')
  protected configure(): void {
    const { csr } = this;
    if (this.refclk.hz === 0) csr.usesCpuClock = true;
    if (csr.usesCpuClock !== this.countsCpuClock) this.switchClocks();
    const { counter } = this;
    counter.reload = this.reload;
    counter.muted = csr.hasCounted && !csr.irqEnable;
    if (csr.enable) counter.start('periodic');
    else counter.stop();
  }

  private switchClocks(): void {
    const old = this.counter;
    old.stop();
    this.countsCpuClock = !this.countsCpuClock;
    this.counter.count = old.count;
  }

  private expire(): void {
    this.csr.hasCounted = true;
    if (this.csr.irqEnable) {
      this.irq.set(true);
      this.irq.set(false);
    } else {
      // Another zero would change nothing until the guest has read the flag.
      this.counter.muted = true;
    }
  }
}
