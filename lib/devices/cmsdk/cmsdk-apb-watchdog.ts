import { Clock, DownCounter, Line, SysBusDevice, bitFields, clockIn } from '../../../index';
import { create, gpioOut, logGuestError, onWrite, qomType, register } from '../../../index';
import { requestReset, notifyHost, resetPhase } from '../../../index';
import { ID_REGISTERS, primeCellId } from './primecell';

const Control = bitFields({ irqEnable: 0, resetEnable: 1 });
const TestOutputs = bitFields({ reset: 0, irq: 1 });
const UNLOCK_KEY = 0x1acc_e551;

/** Interrupts when it counts down to zero, and resets the machine if it does so again unanswered. */
@qomType('cmsdk-apb-watchdog', { description: 'A watchdog that interrupts, and then resets' })
export class CmsdkWatchdog extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override readonly partialAccess = 'whole';

  @clockIn('WDOGCLK') readonly wdogclk = create(Clock);
  @gpioOut('sysbus-irq') readonly irq = new Line();
  private readonly counter = new DownCounter(this, {
    clock: this.wdogclk,
    onZero: () => this.expire(),
  });
  private isLocked = false;
  /** It has reached zero with its interrupt pending. Only a reset clears this. */
  private isOverdue = false;

  @register(0x000) load = 0xffff_ffff;
  @register(0x004) get value(): number {
    return this.counter.count;
  }
  @register(0x008) readonly control = new Control();
  @register(0x00c, { access: 'write-only' }) intClear = 0;
  @register(0x010, { access: 'read-only' }) rawStatus = 0;
  @register(0x014) get maskedStatus(): number {
    return this.control.irqEnable ? this.rawStatus : 0;
  }
  @register(0xc00)
  get lock(): number {
    return Number(this.isLocked);
  }
  set lock(key: number) {
    this.isLocked = key !== UNLOCK_KEY;
  }
  @register(0xf00, { mask: 1 }) testMode = 0;
  @register(0xf04, { access: 'write-only' }) readonly testOutputs = new TestOutputs();
  @register(0xfd0, ID_REGISTERS) readonly id = primeCellId(0x824);

  @resetPhase('enter')
  protected clear(): void {
    this.isLocked = this.isOverdue = false;
    this.restart();
  }

  @onWrite('load')
  protected setLoad(_: number, previous: number): void {
    if (this.refuses('load')) this.load = previous;
    else this.restart();
  }

  @onWrite('control')
  protected setControl(_: number, previous: number): void {
    if (this.refuses('control')) this.control.value = previous;
    if (!this.control.irqEnable) this.counter.stop();
    else if (!new Control(previous).irqEnable) this.restart();
    this.update();
  }

  @onWrite('intClear')
  protected feed(): void {
    if (this.refuses('intClear')) return;
    this.rawStatus = 0;
    this.counter.count = this.load;
    this.update();
  }

  @onWrite('testMode')
  protected setTestMode(_: number, previous: number): void {
    if (this.refuses('testMode')) this.testMode = previous;
    this.update();
  }

  @onWrite('testOutputs')
  protected setTestOutputs(_: number, previous: number): void {
    if (this.refuses('testOutputs')) this.testOutputs.value = previous;
    this.update();
  }

  private refuses(name: string): boolean {
    if (this.isLocked) logGuestError(this, 'The watchdog is locked.', name);
    return this.isLocked;
  }

  private restart(): void {
    this.counter.count = this.counter.reload = this.load;
    if (this.control.irqEnable) this.counter.start('periodic');
    else this.counter.stop();
  }

  private expire(): void {
    if (this.rawStatus === 1) {
      this.isOverdue = true;
      this.counter.stop();
    }
    this.rawStatus = 1;
    this.update();
  }

  @resetPhase('hold')
  protected update(): void {
    const { control, isOverdue, testMode, testOutputs } = this;
    this.irq.set(testMode ? testOutputs.irq : this.maskedStatus === 1);
    if (testMode ? testOutputs.reset : isOverdue && control.resetEnable) {
      notifyHost(this, 'WATCHDOG', { action: 'reset' });
      requestReset(this);
    }
  }
}
