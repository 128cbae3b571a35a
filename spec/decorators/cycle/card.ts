import { Device, link, qomType } from 'typeqom';
import { Host } from './host';

@qomType('card')
export class Card extends Device {
  @link(() => Host) host?: InstanceType<typeof Host>;
}
