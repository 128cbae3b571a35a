import { Line, SerialPort, SysBusDevice, bitFields, gpioOut, logGuestError } from '../../../index';
import { onRead, onWrite, property, qomType, register, serial } from '../../../index';
import { ID_REGISTERS, primeCellId } from './primecell';

const State = bitFields({
  txFull: { bits: 0, access: 'read-only' },
  rxFull: { bits: 1, access: 'read-only' },
  txOverrun: { bits: 2, access: 'write-1-to-clear' },
  rxOverrun: { bits: 3, access: 'write-1-to-clear' },
});
const Ctrl = bitFields({
  txEnable: 0,
  rxEnable: 1,
  txIrqEnable: 2,
  rxIrqEnable: 3,
  txOverrunIrqEnable: 4,
  rxOverrunIrqEnable: 5,
  highSpeedTest: 6,
});
const Interrupts = bitFields({ tx: 0, rx: 1, txOverrun: 2, rxOverrun: 3 });

/** The CMSDK's UART. Bytes move as fast as the back end takes them, whatever the baud rate. */
@qomType('cmsdk-apb-uart', { description: 'A UART with one byte of buffer each way' })
export class CmsdkUart extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override mmioName = 'uart';
  static override readonly partialAccess = 'whole';

  @property('uint32', { description: 'The frequency of PCLK in Hz' }) pclkFrq = 0;

  @gpioOut('sysbus-irq') readonly txIrq = new Line();
  @gpioOut('sysbus-irq') readonly rxIrq = new Line();
  @gpioOut('sysbus-irq') readonly txOverrunIrq = new Line();
  @gpioOut('sysbus-irq') readonly rxOverrunIrq = new Line();
  @gpioOut('sysbus-irq') readonly anyIrq = new Line();
  @serial() readonly port = new SerialPort({
    canReceive: () => this.ctrl.rxEnable && !this.state.rxFull,
    receive: (byte) => this.receive(byte),
    onWritable: () => this.transmit(),
  });

  @register(0x00, { access: 'read-only', shared: true }) rxData = 0;
  @register(0x00, { access: 'write-only', shared: true, mask: 0xff }) txData = 0;
  @register(0x04) readonly state = new State();
  @register(0x08) readonly ctrl = new Ctrl();
  @register(0x0c, { access: 'read-only', shared: true }) readonly intStatus = new Interrupts();
  @register(0x0c, { access: 'write-only', shared: true }) intClear = 0;
  @register(0x10, { mask: 0xf_ffff }) baudDiv = 0;
  @register(0xfd0, ID_REGISTERS) readonly id = primeCellId(0x821);

  protected override realize(): void {
    if (this.pclkFrq === 0) throw new Error("Set the UART's pclk-frq to the frequency of PCLK.");
  }

  @onWrite('txData')
  protected load(): void {
    if (this.state.txFull) {
      this.state.txOverrun = true;
      return this.update();
    }
    this.state.txFull = true;
    this.transmit();
  }

  private transmit(): void {
    if (!this.ctrl.txEnable || !this.port.write(this.txData)) return;
    this.state.txFull = false;
    this.intStatus.tx ||= this.ctrl.txIrqEnable;
    this.update();
  }

  private receive(byte: number): void {
    this.rxData = byte;
    this.state.rxFull = true;
    this.intStatus.rx ||= this.ctrl.rxIrqEnable;
    this.update();
  }

  @onRead('rxData')
  protected unload(): void {
    this.state.rxFull = false;
    this.update();
    this.port.acceptInput();
  }

  // As in QEMU, enabling the transmitter does not send a byte that was written before.
  @onWrite('ctrl')
  protected configure(): void {
    if (this.ctrl.txEnable && this.baudDiv < 16)
      logGuestError(this, 'BAUDDIV is under 16.', 'ctrl');
    this.port.acceptInput();
  }

  @onWrite('intClear')
  protected clearInterrupts(bits: number): void {
    this.intStatus.value &= ~bits;
    // The overrun interrupts mirror the bits of STATE that have the same positions.
    this.state.value &= ~(bits & 0b1100);
    this.update();
  }

  // As in QEMU, a reset does not run this: the lines keep their levels until the next write.
  @onWrite('state', 'ctrl')
  protected update(): void {
    const { state, ctrl, intStatus } = this;
    // Most calls come from a driver that polls, with no interrupt before or after.
    if (!this.anyIrq.level && intStatus.value === 0 && state.value < 0b100) return;
    intStatus.txOverrun = state.txOverrun && ctrl.txOverrunIrqEnable;
    intStatus.rxOverrun = state.rxOverrun && ctrl.rxOverrunIrqEnable;
    this.txIrq.set(intStatus.tx);
    this.rxIrq.set(intStatus.rx);
    this.txOverrunIrq.set(intStatus.txOverrun);
    this.rxOverrunIrq.set(intStatus.rxOverrun);
    this.anyIrq.set(intStatus.value !== 0);
  }
}
