import { Clock, DownCounter, Line, RegisterGroup, SysBusDevice, bitFields } from '../../../index';
import { clockIn, create, gpioOut, logGuestError, onWrite, qomType } from '../../../index';
import { register, registerGroup, resetPhase } from '../../../index';
import { ID_REGISTERS, primeCellId } from './primecell';

const Control = bitFields({
  oneShot: 0,
  is32Bit: 1,
  prescale: [3, 2],
  irqEnable: 5,
  periodic: 6,
  enable: 7,
});
const DIVIDERS = [1, 16, 256];

class Channel extends RegisterGroup<CmsdkDualTimer> {
  private readonly counter = new DownCounter(this.owner, {
    clock: this.owner.timclk,
    onZero: () => this.setInterrupt(true),
    changesAfterEdge: true,
  });
  /** A 16-bit counter leaves the upper half of VALUE as it is. */
  private upperHalf = 0;

  @register(0x00) load = 0;
  @register(0x04) get value(): number {
    return this.upperHalf + this.counter.count;
  }
  @register(0x08) readonly control = new Control(0x20);
  @register(0x0c, { access: 'write-only' }) intClear = 0;
  @register(0x10, { access: 'read-only' }) rawStatus = 0;
  @register(0x14) get maskedStatus(): number {
    return this.control.irqEnable ? this.rawStatus : 0;
  }
  /** The same as LOAD, except that a write leaves the present count alone. */
  @register(0x18)
  get backgroundLoad(): number {
    return this.load;
  }
  set backgroundLoad(load: number) {
    this.load = load;
    this.setReload();
  }

  clear(): void {
    this.counter.stop();
    this.setValue(0xffff_ffff);
    this.counter.muted = false;
  }

  @onWrite('load')
  protected restart(): void {
    this.setValue(this.load);
    this.run();
  }

  @onWrite('control')
  protected configure(_: number, previous: number): void {
    const { is32Bit, prescale } = this.control;
    const divider = DIVIDERS[prescale];
    if (!divider) logGuestError(this.owner, 'Prescale 3 is undefined: using 256.', 'control');
    this.counter.divider = divider ?? 256;
    if (is32Bit !== new Control(previous).is32Bit) this.setValue(this.value);
    this.run();
    this.owner.update();
  }

  private run(): void {
    const { enable, oneShot } = this.control;
    this.setReload();
    if (enable) this.counter.start(oneShot ? 'one-shot' : 'periodic');
    else this.counter.stop();
  }

  private get range(): number {
    return this.control.is32Bit ? 2 ** 32 : 2 ** 16;
  }

  private setValue(value: number): void {
    this.counter.count = value % this.range;
    this.upperHalf = value - this.counter.count;
  }

  private setReload(): void {
    this.counter.reload = this.control.periodic ? this.load % this.range : this.range - 1;
  }

  @onWrite('intClear')
  protected acknowledge(): void {
    this.setInterrupt(false);
  }

  private setInterrupt(isPending: boolean): void {
    this.rawStatus = Number(isPending);
    this.counter.muted = isPending;
    this.owner.update();
  }
}

/** The CMSDK's dual timer: two down-counters of 16 or 32 bits, each with a prescaler. */
@qomType('cmsdk-apb-dualtimer', { description: 'Two down-counters with prescalers' })
export class CmsdkDualTimer extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override readonly partialAccess = 'whole';

  @clockIn('TIMCLK') readonly timclk = create(Clock);
  /** High while either channel's is. */
  @gpioOut('sysbus-irq') readonly irq = new Line();
  @gpioOut('sysbus-irq') readonly channelIrqs = [new Line(), new Line()] as const;

  @registerGroup(0x00, Channel, { count: 2, stride: 0x20 }) readonly channels!: Channel[];
  @register(0xf00, { mask: 0b1 }) testMode = 0;
  @register(0xf04, { access: 'write-only', mask: 0b11 }) testOutputs = 0;
  @register(0xfd0, ID_REGISTERS) readonly id = primeCellId(0x823);

  @resetPhase('enter')
  protected clear(): void {
    for (const channel of this.channels) channel.clear();
  }

  // As in QEMU, a reset does not run this: the lines keep their levels until the next write.
  @onWrite('testMode', 'testOutputs')
  update(): void {
    const levels = this.channels.map(({ index, maskedStatus }) =>
      Boolean(this.testMode ? this.testOutputs & (1 << index) : maskedStatus),
    );
    this.channelIrqs.forEach((line, index) => line.set(levels[index] === true));
    this.irq.set(levels.includes(true));
  }
}
