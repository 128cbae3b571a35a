// A Cortex-M as a board sees it. `Armv7m` holds the core (`cpu.ts`), the NVIC, SysTick, the cycle
// counter and the bit-band aliases, and maps them where the architecture says.

import { Clock, MemoryRegion, QomError, SysBusDevice, addAliasRegion } from '../../../index';
import { addContainerRegion, addIo, alias, child, clockIn, connect } from '../../../index';
import { connectClock, create, gpioInOf, link, mapDevice, mapRegion } from '../../../index';
import { onClock, passGpios, property, qomType, realize, transient } from '../../../index';
import type { Irq, ValueOf } from '../../../index';
import { CORES, type CoreName } from '../nvic/cores';
import { Nvic } from '../nvic/nvic';
import { BitBand } from './bit-band';
import { ENGINE, type CortexM } from './cpu';
import { CPU_CLASSES } from './cpu-types';
import { Dwt } from './dwt';
import { SysTick } from './systick';

/** The first MiB of SRAM, and of the peripherals. Each has its alias 32 MiB higher. */
const BIT_BAND_BASES = [0x2000_0000, 0x4000_0000];
const BIT_BAND_DISTANCE = 0x200_0000;
const PRIVATE_BUS = { base: 0xe000_0000, size: 0x10_0000 };
const [DWT, NVIC, SYS_TICK] = [0xe000_1000, 0xe000_e000, 0xe000_e010];
const ADDRESS_SPACE_SIZE = 2n ** 32n;
const TYPE_SUFFIX = '-arm-cpu';

/**
 * A Cortex-M0, M0+, M3 or M4, with its interrupt controller and private peripherals. Connect
 * `cpuclk`, realize it, and then wire devices to `irq(number)`. QEMU: `ARMv7MState`.
 *
 * ```ts
 * @child() readonly armv7m = create(Armv7m, { cpuType: 'cortex-m4', numIrq: 32 });
 * ```
 */
@qomType('armv7m', { description: 'A Cortex-M with its interrupt controller and SysTick' })
export class Armv7m extends SysBusDevice {
  @property('str', { description: 'The core, with or without the ending -arm-cpu' })
  cpuType = 'cortex-m3-arm-cpu';
  @alias('nvic') numIrq!: number;
  @alias('nvic') numPrioBits!: number;
  @property('uint32', { description: 'The address of the vector table at reset' }) initNsvtor = 0;
  @property('bool') enableBitband = false;
  @property('bool', { description: 'After each reset, wait for powerOn()' })
  startPoweredOff = false;
  @property('bool', { description: 'Whether a Cortex-M4 has its FPU' }) vfp = true;
  @property('bool', { description: 'Whether a Cortex-M4 has its DSP instructions' }) dsp = true;
  @property(ENGINE, { description: 'Interpret all code, translate all, or only what is hot' })
  @transient()
  engine: ValueOf<typeof ENGINE> = 'auto';
  @link(MemoryRegion, { description: 'What the CPU sees. The default is system memory' })
  memory?: MemoryRegion;

  @clockIn() readonly cpuclk = create(Clock);
  @clockIn() readonly refclk = create(Clock);
  @child() readonly nvic = create(Nvic);
  @child({ name: 'systick-reg-ns' }) readonly sysTick = create(SysTick);
  private core: CortexM | undefined = undefined;

  protected override postInit(): void {
    passGpios(this, this.nvic, 'NMI');
    passGpios(this, this.nvic, 'SYSRESETREQ');
  }

  protected override realize(): void {
    const coreName = coreNamed(this.cpuType);
    const { nvic, sysTick, cpuclk, startPoweredOff, vfp, dsp, engine } = this;
    if (this.initNsvtor % 128 !== 0) {
      throw new QomError('invalid-value', 'init-nsvtor must be a multiple of 128, as VTOR is.');
    }
    nvic.initVtor = this.initNsvtor;
    const into = this.addContainer();
    const props = { nvic, clock: cpuclk, memory: into, startPoweredOff, vfp, dsp, engine };
    // The core tells the NVIC which model it is, so it is realized first.
    realize((this.core = create(CPU_CLASSES[coreName], props, { parent: this, name: 'cpu' })));

    // Firmware touches debug and trace units that are not modelled. As in QEMU, that is no fault.
    const gaps = addIo(this, 'nvic-default', PRIVATE_BUS.size, { read: () => 0, write() {} });
    mapRegion(gaps, PRIVATE_BUS.base, { into, priority: -1 });
    realize(nvic);
    mapDevice(nvic, NVIC, { into });
    if (nvic.numIrq > 0) passGpios(this, nvic);

    connectClock(cpuclk, sysTick.cpuclk);
    connectClock(this.refclk, sysTick.refclk);
    connect(sysTick.irq, gpioInOf(nvic, 'systick-trigger'));
    realize(sysTick);
    mapDevice(sysTick, SYS_TICK, { into, priority: 1 });

    if (CORES[coreName].features.v7) this.addDwt(into);
    if (this.enableBitband) for (const base of BIT_BAND_BASES) this.addBitBand(base, into);
  }

  protected override unrealize(): void {
    this.core = undefined;
  }

  /** The core, which is the child `cpu`. It is made at realize, from `cpu-type`. */
  get cpu(): CortexM {
    if (this.core) return this.core;
    throw new QomError('not-realized', 'An armv7m makes its CPU at realize. Realize it first.');
  }

  /** The input for an interrupt, by its number in the chip's manual. Realize it first. */
  irq(number: number): Irq {
    return gpioInOf(this, number);
  }

  @onClock('cpuclk')
  protected changeSpeed(): void {
    this.core?.onClockChange();
  }

  /** With `memory`, the private peripherals lie over it in a container that only this CPU sees. */
  private addContainer(): MemoryRegion | undefined {
    const { memory } = this;
    if (!memory) return undefined;
    const into = addContainerRegion(this, 'armv7m-container', ADDRESS_SPACE_SIZE);
    const size = memory.size < ADDRESS_SPACE_SIZE ? memory.size : ADDRESS_SPACE_SIZE;
    mapRegion(addAliasRegion(this, 'board-memory', memory, 0, size), 0, { into, priority: -2 });
    return into;
  }

  private addDwt(into: MemoryRegion | undefined): void {
    const dwt = create(Dwt, {}, { parent: this, name: 'dwt' });
    connectClock(this.cpuclk, dwt.cpuclk);
    realize(dwt);
    mapDevice(dwt, DWT, { into });
  }

  private addBitBand(base: number, into: MemoryRegion | undefined): void {
    const props = { base, sourceMemory: this.memory };
    const bitBand = create(BitBand, props, { parent: this, name: 'bitband[*]' });
    realize(bitBand);
    mapDevice(bitBand, base + BIT_BAND_DISTANCE, { into });
  }
}

function coreNamed(cpuType: string): CoreName {
  const names = Object.keys(CORES) as CoreName[];
  const found = names.find((name) => cpuType === name || cpuType === name + TYPE_SUFFIX);
  if (found) return found;
  throw new QomError(
    'invalid-value',
    `The core '${cpuType}' is not modelled. Set cpu-type to one of: ${names.join(', ')}.`,
  );
}
