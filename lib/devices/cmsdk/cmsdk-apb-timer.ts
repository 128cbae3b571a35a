import { Clock, DownCounter, Line, SysBusDevice, bitFields, clockIn } from '../../../index';
import { create, gpioOut, onWrite, qomType, register, resetPhase } from '../../../index';
import { ID_REGISTERS, primeCellId } from './primecell';

const Ctrl = bitFields({
  enable: 0,
  externalEnable: { bits: 1, unimplemented: true },
  externalClock: { bits: 2, unimplemented: true },
  irqEnable: 3,
});

/** The CMSDK's timer, which counts `pclk` down from RELOAD and can interrupt at zero. */
@qomType('cmsdk-apb-timer', { description: 'A 32-bit down-counter that reloads and interrupts' })
export class CmsdkTimer extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override readonly partialAccess = 'whole';

  @clockIn() readonly pclk = create(Clock);
  @gpioOut('sysbus-irq') readonly irq = new Line();
  private readonly counter = new DownCounter(this, {
    clock: this.pclk,
    onZero: () => this.expire(),
  });

  @register(0x0) readonly ctrl = new Ctrl();
  @register(0x4)
  get value(): number {
    return this.counter.count;
  }
  set value(count: number) {
    this.counter.count = count;
  }
  @register(0x8) reload = 0;
  @register(0xc, { access: 'write-1-to-clear', mask: 1 }) intStatus = 0;
  @register(0xfd0, ID_REGISTERS) readonly id = primeCellId(0x822);

  @onWrite('reload')
  @resetPhase('enter')
  protected load(): void {
    this.counter.count = this.counter.reload = this.reload;
  }

  private expire(): void {
    this.intStatus = 1;
    this.update();
  }

  @onWrite('ctrl', 'intStatus')
  @resetPhase('hold')
  protected update(): void {
    if (this.ctrl.enable) this.counter.start('periodic');
    else this.counter.stop();
    // Zero sets the status only while the interrupt is enabled, and once is enough.
    this.counter.muted = !this.ctrl.irqEnable || this.intStatus === 1;
    this.irq.set(this.intStatus === 1);
  }
}
