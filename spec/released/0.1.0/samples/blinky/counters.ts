import { link, property, qomType, resetPhase } from 'typeqom';
import { Indicator } from './lamp';
import { TickDevice } from './tick-bus';

@qomType('counter', { description: 'Counts ticks up to a limit' })
export class Counter extends TickDevice {
  @property('uint32', { min: 1 }) wrapAt = 256;
  @property('uint32', { readonly: true }) count = 0;

  override tick(): void {
    super.tick();
    this.count = (this.count + 1) % this.wrapAt;
  }

  @resetPhase('enter')
  protected clear(): void {
    this.count = 0;
  }
}

@qomType('lap-counter', { description: 'Also counts how often it wraps' })
export class LapCounter extends Counter {
  @property('uint32', { readonly: true }) laps = 0;

  override tick(): void {
    super.tick();
    if (this.count === 0) this.laps++;
  }

  protected override clear(): void {
    super.clear();
    this.laps = 0;
  }
}

@qomType('blinker', { description: 'Lights an indicator on every other lap' })
export class Blinker extends LapCounter {
  @link(Indicator) indicator?: Indicator;

  override tick(): void {
    super.tick();
    this.drive();
  }

  // In hold, not enter: the indicator has then had its own reset.
  @resetPhase('hold')
  protected drive(): void {
    this.indicator?.show(this.laps % 2 === 0);
  }
}
