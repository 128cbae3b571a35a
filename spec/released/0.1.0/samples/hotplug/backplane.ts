import { Bus, Device, HotplugHandler, SysBusDevice, cast, child, create } from 'typeqom';
import { devicesOn, property, qomType, register, setHotplugHandler } from 'typeqom';

const SLOT_COUNT = 8;

@qomType('card-bus', { description: 'A row of slots' })
export class CardBus extends Bus {
  static override maxDevices = SLOT_COUNT;
}

@qomType('card', { abstract: true })
export abstract class Card extends Device {
  static override busType = CardBus;

  @property('int8', { min: -1, max: SLOT_COUNT - 1, description: '-1 takes the first free one' })
  slot = -1;
}

/** A bus takes cards while the machine runs because it has a hotplug handler: here, its owner. */
@qomType('backplane', {
  interfaces: [HotplugHandler],
  description: 'Holds cards, and tells of them',
})
export class Backplane extends SysBusDevice implements HotplugHandler {
  @child() readonly cards = create(CardBus);

  /** A bit for each slot that holds a card. */
  @register(0x0, { access: 'read-only', reset: false }) present = 0;
  /** A bit for each slot that a card has entered or left. */
  @register(0x4, { access: 'write-1-to-clear' }) changed = 0;

  protected override realize(): void {
    setHotplugHandler(this.cards, this);
  }

  prePlug(device: Device): void {
    const card = cast(device, Card);
    const taken = devicesOn(this.cards, Card).flatMap((other) =>
      other === card ? [] : other.slot,
    );
    if (taken.includes(card.slot)) throw new Error(`Slot ${card.slot} is taken. Choose another.`);
    while (card.slot < 0 || taken.includes(card.slot)) card.slot++;
  }

  plug(device: Device): void {
    const bit = 1 << cast(device, Card).slot;
    this.present |= bit;
    this.changed |= bit;
  }

  unplug(device: Device): void {
    const bit = 1 << cast(device, Card).slot;
    this.present &= ~bit;
    this.changed |= bit;
  }
}
