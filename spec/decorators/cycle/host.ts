import { Device, link, qomType } from 'typeqom';
import { Card } from './card';

@qomType('host')
export class Host extends Device {
  @link(() => Card) card?: InstanceType<typeof Card>;
}
