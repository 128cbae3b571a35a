import { create, setProperty } from 'typeqom';
import { expectQomError } from '../../support/errors';
import { Host } from './host';
import { Card } from './card';

describe('two modules that link to each other', () => {
  it('work when the host is imported first', () => {
    const host = create(Host);
    const card = create(Card, { host });
    setProperty(host, 'card', card);
    expect(host.card.host).toBe(host);
    expectQomError(() => setProperty(host, 'card', host), 'wrong-type', "'card'");
  });
});
