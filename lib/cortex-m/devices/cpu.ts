import { AddressSpace, Clock, Device, MemoryRegion, QomError, addProcessor } from '../../../index';
import { addressSpaceOf, afterLoad, beforeSave, enumOf, link, pathOf } from '../../../index';
import { property, qomType, resetPhase, transient, wakeProcessor } from '../../../index';
import { warnOfGuest, type ResetType, type ValueOf } from '../../../index';
import { CORES, type CoreName } from '../nvic/cores';
import { Nvic } from '../nvic/nvic';
import { CoreProcessor } from './core-processor';
import type { SavedCore } from './saved-core';

export const ENGINE = enumOf('CortexMEngine', ['auto', 'interpreter', 'translator']);

/** How often each engine interprets a block of code before it translates it. */
const THRESHOLDS = { auto: undefined, interpreter: Infinity, translator: 0 };

/**
 * A Cortex-M core. `Armv7m` makes one, and sets its properties. It is off until it has a program:
 * an image, a vector table in ROM, or whatever the board put in memory before it called `powerOn`.
 * QEMU: `ARMCPU`.
 */
@qomType('arm-cpu', { abstract: true })
export abstract class CortexM extends Device {
  static override userCreatable = false;
  static override hotpluggable = false;

  /** The name that `-cpu` takes. */
  abstract readonly coreName: CoreName;

  @link(Nvic, { required: true }) nvic!: Nvic;
  @link(Clock, { required: true }) clock!: Clock;
  @link(MemoryRegion) memory?: MemoryRegion;
  @property('bool') startPoweredOff = false;
  @property('bool') vfp = true;
  @property('bool') dsp = true;
  @property(ENGINE) @transient() engine: ValueOf<typeof ENGINE> = 'auto';

  /** Whether there is a program to start at each reset. */
  private hasProgram = false;
  /** For a snapshot, a copy of the processor's state. It is undefined while that is off. */
  private saved: SavedCore | undefined = undefined;
  @transient() private hasWarnedOfClock = false;
  @transient() private processor: CoreProcessor | undefined = undefined;

  protected override realize(): void {
    const { nvic, clock, memory } = this;
    const core = CORES[this.coreName];
    const { v7, dsp, fpu } = core.features;
    nvic.core = { ...core, features: { v7, dsp: dsp && this.dsp, fpu: fpu && this.vfp } };
    this.processor = new CoreProcessor({
      owner: this,
      name: this.coreName,
      clock,
      space: memory ? new AddressSpace(memory) : addressSpaceOf(this),
      nvic,
      threshold: THRESHOLDS[this.engine],
      onImage: () => {
        if (this.startPoweredOff) return;
        this.boot();
        this.checkClock();
      },
    });
    addProcessor(this, this.processor);
  }

  protected override unrealize(): void {
    this.realized.firmware.dispose();
    this.nvic.listener = this.processor = undefined;
    this.hasProgram = false;
  }

  /** Whether it is off, waits for an interrupt, or runs. A core that has locked up is asleep. */
  get state(): 'off' | 'asleep' | 'awake' {
    return this.processor?.state ?? 'off';
  }

  /**
   * Starts from the vector table, now and, unless `start-powered-off` is set, at each reset. It does
   * nothing to a CPU that is on. QEMU: `arm_set_cpu_on_and_reset`.
   */
  powerOn(): void {
    const { isOn } = this.realized;
    this.hasProgram = true;
    if (!isOn) this.boot();
  }

  /** Stops after the present instruction, until `powerOn` or a reset. QEMU: `arm_set_cpu_off`. */
  powerOff(): void {
    this.realized.isOn = false;
    this.realized.endRun();
  }

  /** @internal */
  onClockChange(): void {
    if (this.processor) wakeProcessor(this);
  }

  private get realized(): CoreProcessor {
    if (this.processor) return this.processor;
    throw new QomError('not-realized', 'The CPU is not realized. Realize its armv7m first.');
  }

  /** A CPU that never runs for want of a clock would look like firmware that hangs. */
  private checkClock(): void {
    if (this.clock.hz !== 0 || this.hasWarnedOfClock) return;
    this.hasWarnedOfClock = true;
    const advice = 'Connect cpuclk to a running clock, with connectClock() and setClock().';
    warnOfGuest(this, `The CPU has a program, but ${pathOf(this.clock)} is stopped. ${advice}`);
  }

  private boot(): void {
    if (this.realized.isInReset) this.realized.isOn = true;
    else this.realized.boot();
  }

  @resetPhase('enter')
  protected halt(): void {
    if (!this.processor) return;
    // A debugger turns the CPU on when it loads a program, which a reset must then start again.
    this.hasProgram ||= this.processor.isOn;
    this.processor.isInReset = true;
    this.powerOff();
  }

  /** Images are loaded again in the hold phase, so the vector table is in place by now. */
  @resetPhase('exit')
  protected start(type: ResetType): void {
    const { processor } = this;
    if (!processor) return;
    processor.isInReset = false;
    if (type === 'snapshot-load') return;
    const hasProgram = this.hasProgram || processor.firmware.hasImage || processor.hasVectorsInRom;
    const startsItself = !this.startPoweredOff && hasProgram;
    if (!startsItself && !processor.isOn) return;
    processor.boot();
    this.checkClock();
  }

  @beforeSave()
  protected saveCore(): void {
    this.saved = this.processor?.save();
  }

  @afterLoad()
  protected restoreCore(): void {
    this.processor?.restore(this.saved);
  }
}
