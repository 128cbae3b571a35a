import { SysBusDevice, addUnimplemented, exposeMmio, property, qomType } from 'typeqom';

@qomType('unimplemented-device', { description: 'Reads as zeros, and logs every access' })
export class UnimplementedDevice extends SysBusDevice {
  @property('str', { description: 'What the log calls it' }) name = '';
  @property('uint64') size = 0n;

  protected override realize(): void {
    exposeMmio(this, addUnimplemented(this, this.name, this.size));
  }
}
