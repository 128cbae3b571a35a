import { SysBusDevice, addUnimplemented, exposeMmio, property, qomType } from '../../../index';

/**
 * Stands in for a device that has no model yet, so that the log shows what firmware wants of it.
 */
@qomType('unimplemented-device', { description: 'Reads as zeros, and logs every access' })
export class UnimplementedDevice extends SysBusDevice {
  @property('str', { description: 'What the log calls it' }) name = '';
  @property('uint64') size = 0n;

  protected override realize(): void {
    if (this.name === '') throw new Error('Give the unimplemented device a name, for the log.');
    if (this.size === 0n) throw new Error(`Give '${this.name}' a size, in bytes.`);
    exposeMmio(this, addUnimplemented(this, this.name, this.size));
  }
}
