import { Clock, DownCounter, SysBusDevice, bitFields, clockIn, create } from '../../../index';
import { onWrite, qomType, register, resetPhase } from '../../../index';

const Ctrl = bitFields({ countsCycles: 0 });
const MAX_COUNT = 0xffff_ffff;

/** Of ARMv7-M's data watchpoint and trace unit, the cycle counter. It has no comparators. */
@qomType('armv7m_dwt', { description: "The CPU's cycle counter" })
export class Dwt extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override mmioName = 'dwt';

  @clockIn() readonly cpuclk = create(Clock);
  /** CYCCNT counts up, so it is the complement of this count. */
  private readonly counter = new DownCounter(this, { clock: this.cpuclk });

  @register(0x0) readonly ctrl = new Ctrl();
  @register(0x4)
  get cyccnt(): number {
    return MAX_COUNT - this.counter.count;
  }
  set cyccnt(cycles: number) {
    this.counter.count = MAX_COUNT - cycles;
  }
  /** Portable firmware writes a key here, but this unit is never locked. */
  @register(0xfb0, { mask: 0 }) lockAccess = 0;
  @register(0xfb4, { access: 'read-only' }) lockStatus = 0;

  @resetPhase('enter')
  protected clear(): void {
    this.counter.count = this.counter.reload = MAX_COUNT;
  }

  @onWrite('ctrl')
  @resetPhase('hold')
  protected configure(): void {
    if (this.ctrl.countsCycles) this.counter.start('periodic');
    else this.counter.stop();
  }
}
