import { Machine, child, create, mapDevice, qomType } from 'typeqom';
import { Backplane } from './backplane';
import './memory-card';

@qomType('rack-machine', { description: 'A backplane that takes cards while it runs' })
export class Rack extends Machine {
  @child() readonly backplane = create(Backplane);

  protected override realize(): void {
    mapDevice(this.backplane, 0x4000_0000);
  }
}
