import { Clock, Line, SysBusDevice, child, clockIn, create, gpioIn, gpioInOf } from 'typeqom';
import { connect, connectClock, mapDevice, passGpios, property, qomType, realize } from 'typeqom';
import type { Irq } from 'typeqom';
import { BitBand } from './bit-band';
import { SysTick } from './systick';

/** The first MiB of SRAM, and of the peripherals. Each has its alias 32 MiB higher. */
const BIT_BAND_BASES = [0x2000_0000, 0x4000_0000];

/** The architecture's exception numbers. Interrupt n is exception 16 + n. */
export const EXCEPTION = { nmi: 2, sysTick: 15, firstInterrupt: 16, count: 48 } as const;

/** The levels of the interrupt inputs. Whether one is pending or enabled is a CPU's to know. */
@qomType('armv7m_nvic', { description: 'The inputs of the interrupt controller' })
export class Nvic extends SysBusDevice {
  /** The numbers of the interrupts that are high. */
  readonly raised = new Set<number>();
  nmi = false;
  /** SysTick only pulses its line, so this stays true until whoever plays the CPU clears it. */
  sysTick = false;
  /** Each input's changes, by exception number, for a CPU. No `@gpioOut`, since QEMU lists none. */
  readonly exceptions = Array.from({ length: EXCEPTION.count }, () => new Line());

  @gpioIn({ count: 32 })
  protected setInterrupt(level: boolean, index: number): void {
    if (level) this.raised.add(index);
    else this.raised.delete(index);
    this.forward(EXCEPTION.firstInterrupt + index, level);
  }

  @gpioIn('NMI')
  protected setNmi(level: boolean): void {
    this.nmi = level;
    this.forward(EXCEPTION.nmi, level);
  }

  @gpioIn('systick-trigger')
  protected setSysTick(level: boolean): void {
    this.sysTick ||= level;
    this.forward(EXCEPTION.sysTick, level);
  }

  private forward(exception: number, level: boolean): void {
    const line = this.exceptions[exception];
    if (line?.level !== level) line?.set(level);
  }
}

@qomType('armv7m', { description: 'The place of the CPU: it receives interrupts and clocks' })
export class Armv7m extends SysBusDevice {
  @property('bool') enableBitband = false;

  @clockIn() readonly cpuclk = create(Clock);
  @clockIn() readonly refclk = create(Clock);
  @child() readonly nvic = create(Nvic);
  @child({ name: 'systick-reg-ns' }) readonly sysTick = create(SysTick);

  protected override postInit(): void {
    passGpios(this, this.nvic);
    passGpios(this, this.nvic, 'NMI');
  }

  protected override realize(): void {
    const { sysTick } = this;
    connectClock(this.cpuclk, sysTick.cpuclk);
    connectClock(this.refclk, sysTick.refclk);
    connect(sysTick.irq, gpioInOf(this.nvic, 'systick-trigger'));
    realize(sysTick);
    mapDevice(sysTick, 0xe000_e010);
    if (!this.enableBitband) return;
    for (const base of BIT_BAND_BASES) {
      const bitBand = create(BitBand, { base }, { parent: this, name: 'bitband[*]' });
      realize(bitBand);
      mapDevice(bitBand, base + 0x200_0000);
    }
  }

  /** The input for an interrupt, by its number in the board's manual. */
  irq(number: number): Irq {
    return gpioInOf(this, number);
  }
}
