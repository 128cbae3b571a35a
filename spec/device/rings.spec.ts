import { addChild, busOf, create, moveToBus, parentOf, System } from 'typeqom';
import { expectQomError } from '../support/errors';
import { Bridge } from './fixtures';

function bridges(count) {
  const system = new System();
  return Array.from({ length: count }, () => create(Bridge, {}, { system }));
}

describe('parents and buses cannot form a ring that nothing could free', () => {
  it('refuses to let a device adopt the owner of its bus', () => {
    const [owner, card] = bridges(2);
    moveToBus(card, owner.slots);
    expectQomError(() => addChild(card, 'owner', owner), 'cycle', 'contain the bus', 'moveToBus()');
    expect(parentOf(owner)).toBeUndefined();
  });

  it('refuses a move that would close the ring through a child on another bus', () => {
    const [top, part, card, other] = bridges(4);
    addChild(top, 'part', part);
    moveToBus(part, other.slots);
    moveToBus(card, part.slots);
    expectQomError(() => moveToBus(top, card.slots), 'cycle', 'below the device');
    expect(busOf(top)).toBeUndefined();
  });
});
