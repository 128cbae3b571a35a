import { Device, Machine, child, create, property, qomType, type GlobalProperty } from 'typeqom';

@qomType('mailbox', { description: 'Queues words for another core' })
export class Mailbox extends Device {
  @property('uint8', { min: 1 }) depth = 16;
  @property('bool') hasDoorbell = true;
}

@qomType('relay-2.0-machine', { description: 'The current relay board' })
export class Relay extends Machine {
  @child() readonly mailbox = create(Mailbox);
}

/** Firmware written for the first board still sees the mailbox that it shipped with. */
@qomType('relay-1.0-machine', { description: 'The first relay board' })
export class FirstRelay extends Relay {
  static override compatProps: readonly GlobalProperty[] = [
    ...Relay.compatProps,
    { type: Mailbox, property: 'depth', value: '4' },
    { type: Mailbox, property: 'has-doorbell', value: 'off' },
  ];
}
