import { Clock, Machine, addRam, child, connect, connectClock, create } from 'typeqom';
import { mapDevice, mapRegion, qomType, setClock } from 'typeqom';
import { AlarmTimer } from './alarm-timer';

/** The board gives each device its clock and its address, and connects its interrupt. */
@qomType('first-machine', { description: 'RAM and a timer' })
export class Board extends Machine {
  @child() readonly clock = create(Clock);
  @child() readonly timer = create(AlarmTimer);
  interrupt = false;

  protected override realize(): void {
    mapRegion(addRam(this, 'sram', 0x1_0000), 0x2000_0000);

    setClock(this.clock, { hz: 1_000_000 });
    connectClock(this.clock, this.timer.pclk);
    mapDevice(this.timer, 0x4000_0000);
    connect(this.timer.irq, (level) => (this.interrupt = level));
  }
}
