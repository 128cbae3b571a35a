import { Machine, child, create, property, qomType, realize, type ResetType } from 'typeqom';
import { Blinker } from './counters';
import { Lamp } from './lamp';
import { Ticker } from './tick-bus';

@qomType('blinky-machine', { description: 'A ticker, a counter and a lamp' })
export class Blinky extends Machine {
  @property('uint32', { description: 'Ticks to run after each reset' }) warmUp = 10;

  @child() readonly ticker = create(Ticker);
  @child() readonly lamp = create(Lamp, { color: 'amber' });
  @child() readonly blinker = create(Blinker, { wrapAt: 4, indicator: this.lamp });

  protected override realize(): void {
    realize(this.blinker, this.ticker.bus);
  }

  protected override machineReset(type: ResetType): void {
    super.machineReset(type);
    for (let tick = 0; tick < this.warmUp; tick++) this.ticker.tick();
  }
}
