import { create, setProperty } from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Card } from './card';
import { Host } from './host';

describe('two modules that link to each other', () => {
  it('work when the card is imported first', () => {
    const card = create(Card);
    const host = create(Host, { card });
    setProperty(card, 'host', host);
    expect(card.host.card).toBe(card);
    expectQomError(() => setProperty(card, 'host', card), 'wrong-type', "'host'");
  });
});
