import { Line, QomError, SysBusDevice, addGpioIn, getProperty, gpioIn } from '../../../index';
import { gpioOut, onWrite, property, qomType, register, registerGroup } from '../../../index';
import { requestReset, resetPhase, transient } from '../../../index';
import type { Controller, NvicListener } from './controller';
import { CORES, type CoreModel } from './cores';
import { ExceptionTable, MAX_INTERRUPTS, has, put } from './exception-table';
import { FpControl } from './fp-control';
import { InterruptRegisters } from './interrupt-registers';
import { Mpu } from './mpu';
import { FIRST_INTERRUPT, NMI, SYS_TICK } from './numbers';
import { SCR_SEVONPEND, SystemControl } from './system-control';

/** The CoreSight peripheral and component IDs, from PID4. */
const CORESIGHT_ID = [0, 0, 0, 0, 0, 0xb0, 0x1b, 0, 0x0d, 0xe0, 0x05, 0xb1];

/** What has become of one interrupt. */
export interface InterruptState {
  /** The level of its input. */
  readonly isRaised: boolean;
  readonly isEnabled: boolean;
  readonly isPending: boolean;
  readonly isActive: boolean;
  readonly priority: number;
}

/**
 * The interrupt controller, with the rest of the system control space at 0xe000e000: the system
 * control block, the MPU and the FPU's controls. It works without a CPU too, and then nothing becomes
 * active. QEMU: `NVICState`.
 */
@qomType('armv7m_nvic', { description: "A Cortex-M's interrupt controller and system registers" })
export class Nvic extends SysBusDevice implements Controller {
  static override mmioSize = 0x1000;
  static override mmioName = 'nvic_sysregs';
  static override userCreatable = false;

  @property('uint32', { max: MAX_INTERRUPTS }) numIrq = 64;
  /** How many bits a priority has. With 0, it is 8, or 2 on ARMv6-M. */
  @property('uint8', { max: 8 }) numPrioBits = 0;

  /** High while an enabled exception is pending, until a core is turned on and takes its place. */
  @gpioOut('sysbus-irq') readonly irq = new Line();
  /** Pulses for AIRCR.SYSRESETREQ. Unless it is wired to an input, the machine is then reset. */
  @gpioOut('SYSRESETREQ') readonly sysResetReq = new Line();

  /** The core whose registers these are. Its container sets it, and `initVtor`, before realize. */
  @transient() core: CoreModel = CORES['cortex-m3'];
  initVtor = 0;
  @transient() listener: NvicListener | undefined = undefined;
  readonly table = new ExceptionTable();

  @register(0x004) get ictr(): number {
    return this.core.features.v7 ? Math.max(this.numIrq - 1, 0) >> 5 : 0;
  }
  /** Its bits tune the pipeline and the write buffer, which are not modelled. */
  @register(0x008, { mask: 0x307 }) actlr = 0;
  @registerGroup(0x100, InterruptRegisters) readonly interrupts!: InterruptRegisters;
  @registerGroup(0xd00, SystemControl) readonly scb!: SystemControl;
  @registerGroup(0xd90, Mpu) readonly mpu!: Mpu;
  @register(0xf00, { access: 'write-only', mask: 0x1ff }) stir = 0;
  @registerGroup(0xf34, FpControl) readonly fp!: FpControl;
  @register(0xfd0, { count: 12 }) id(index: number): number {
    return CORESIGHT_ID[index]!;
  }

  get priorityMask(): number {
    return (0xff00 >> (this.numPrioBits || (this.core.features.v7 ? 8 : 2))) & 0xff;
  }

  protected override realize(): void {
    const { numPrioBits, numIrq } = this;
    const { v7 } = this.core.features;
    if (numPrioBits !== 0 && numPrioBits < (v7 ? 3 : 2)) {
      const range = v7 ? 'from 3 to 8 on ARMv7-M' : 'at least 2 on ARMv6-M';
      throw new QomError('invalid-value', `num-prio-bits must be ${range}, not ${numPrioBits}.`);
    }
    this.table.words = 1 + Math.ceil(numIrq / 32);
    this.table.levels.fill(0, 1);
    this.table.reset();
    addGpioIn(this, numIrq, (level, index) => this.sense(FIRST_INTERRUPT + index, level));
  }

  /** The state of an interrupt, by its number in CMSIS: SysTick is -1, and the NMI is -14. */
  stateOf(irq: number): InterruptState {
    if (!Number.isInteger(irq) || irq < NMI - FIRST_INTERRUPT || irq >= this.numIrq) {
      const message = `The NVIC has no interrupt ${irq}. Use -14 to ${this.numIrq - 1}.`;
      throw new QomError('invalid-argument', message);
    }
    const { levels, enabled, pending, active, priorities } = this.table;
    const number = FIRST_INTERRUPT + irq;
    return {
      isRaised: has(levels, number),
      isEnabled: has(enabled, number),
      isPending: has(pending, number),
      isActive: has(active, number),
      priority: priorities[number]!,
    };
  }

  pend(number: number): void {
    const { pending } = this.table;
    if (has(pending, number)) return;
    put(pending, number, true);
    if (this.scb.scr & SCR_SEVONPEND) this.listener?.signalEvent();
    this.update();
  }

  update(): void {
    const { table, irq, listener } = this;
    table.rank();
    const isRequesting = table.nextPriority < table.activePriority;
    if (listener) listener.exceptionsChanged(isRequesting);
    else if (isRequesting !== irq.level) irq.set(isRequesting);
  }

  requestSystemReset(): void {
    this.sysResetReq.pulse();
    if (!getProperty(this, 'SYSRESETREQ[0]')) requestReset(this);
  }

  @gpioIn('NMI')
  protected setNmi(level: boolean): void {
    this.sense(NMI, level);
  }

  @gpioIn('systick-trigger')
  protected setSysTick(level: boolean): void {
    this.sense(SYS_TICK, level);
  }

  @onWrite('stir')
  protected trigger(irq: number): void {
    if (this.core.features.v7 && irq < this.numIrq) this.pend(FIRST_INTERRUPT + irq);
  }

  @resetPhase('enter')
  protected clear(): void {
    this.table.reset();
    this.mpu.reset();
  }

  /** By now every device has lowered its line, unless it still wants attention. */
  @resetPhase('exit')
  protected sampleInputs(): void {
    const { pending, levels } = this.table;
    pending.set(levels.subarray(1), 1);
    this.update();
  }

  /** A rising edge makes an exception pending, so a pulse is never lost. */
  private sense(number: number, level: boolean): void {
    const { levels } = this.table;
    if (level === has(levels, number)) return;
    put(levels, number, level);
    if (level) this.pend(number);
  }
}
