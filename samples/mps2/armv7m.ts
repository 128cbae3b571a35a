import { Clock, SysBusDevice, child, clockIn, create, gpioIn, gpioInOf } from 'typeqom';
import { passGpios, qomType, type Irq } from 'typeqom';

/** The levels of the interrupt inputs. With no CPU to serve them, nothing becomes pending. */
@qomType('armv7m_nvic', { description: 'The inputs of the interrupt controller' })
export class Nvic extends SysBusDevice {
  /** The numbers of the interrupts that are high. */
  readonly raised = new Set<number>();
  nmi = false;

  @gpioIn({ count: 32 })
  protected setInterrupt(level: boolean, index: number): void {
    if (level) this.raised.add(index);
    else this.raised.delete(index);
  }

  @gpioIn('NMI')
  protected setNmi(level: boolean): void {
    this.nmi = level;
  }
}

@qomType('armv7m', { description: 'The place of the CPU: it receives interrupts and clocks' })
export class Armv7m extends SysBusDevice {
  @clockIn() readonly cpuclk = create(Clock);
  @clockIn() readonly refclk = create(Clock);
  @child() readonly nvic = create(Nvic);

  protected override postInit(): void {
    passGpios(this.nvic, this);
    passGpios(this.nvic, this, 'NMI');
  }

  /** The input for an interrupt, by its number in the board's manual. */
  irq(number: number): Irq {
    return gpioInOf(this, undefined, number);
  }
}
