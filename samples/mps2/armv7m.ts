import { Clock, SysBusDevice, child, clockIn, create, gpioIn, gpioInOf } from 'typeqom';
import { connect, connectClock, mapDevice, passGpios, property, qomType, realize } from 'typeqom';
import type { Irq } from 'typeqom';
import { BitBand } from './bit-band';
import { SysTick } from './systick';

/** The first MiB of SRAM, and of the peripherals. Each has its alias 32 MiB higher. */
const BIT_BAND_BASES = [0x2000_0000, 0x4000_0000];

/** The levels of the interrupt inputs. With no CPU to serve them, nothing becomes pending. */
@qomType('armv7m_nvic', { description: 'The inputs of the interrupt controller' })
export class Nvic extends SysBusDevice {
  /** The numbers of the interrupts that are high. */
  readonly raised = new Set<number>();
  nmi = false;
  /** SysTick only pulses its line, so this stays true until whoever plays the CPU clears it. */
  sysTick = false;

  @gpioIn({ count: 32 })
  protected setInterrupt(level: boolean, index: number): void {
    if (level) this.raised.add(index);
    else this.raised.delete(index);
  }

  @gpioIn('NMI')
  protected setNmi(level: boolean): void {
    this.nmi = level;
  }

  @gpioIn('systick-trigger')
  protected setSysTick(level: boolean): void {
    this.sysTick ||= level;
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
    passGpios(this.nvic, this);
    passGpios(this.nvic, this, 'NMI');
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
    return gpioInOf(this, undefined, number);
  }
}
