import { Bus, Device, child, create, devicesOn, hook, qomType } from 'typeqom';

@qomType('tick-bus', { description: 'Carries a tick to each of its devices' })
export class TickBus extends Bus {}

@qomType('tick-device', { abstract: true })
export abstract class TickDevice extends Device {
  static override busType = TickBus;

  @hook()
  tick(): void {}
}

@qomType('ticker', { description: 'Drives a tick bus' })
export class Ticker extends Device {
  @child() readonly bus = create(TickBus);

  tick(): void {
    for (const device of devicesOn(this.bus, TickDevice)) device.tick();
  }
}
