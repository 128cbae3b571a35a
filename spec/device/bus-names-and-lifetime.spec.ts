import { addDevice, busOf, create, moveToBus, pathOf, setBusName } from 'typeqom';
import { startMachine, systemOf, unref } from 'typeqom';
import { expectQomError } from '../support/errors';
import { Card, Host, Rack, SlotBus, fresh, log } from './fixtures';

it('finds a declared bus by the name that it was given, or by the id of its owner', () => {
  const setup = (rack) => {
    const [one, two] = ['one', 'two'].map((id) => addDevice(rack, Host, {}, { id }));
    setBusName(one.slots, 'front');
    expect(busOf(addDevice(rack, Card, {}, { bus: 'front' }))).toBe(one.slots);
    expect(busOf(addDevice(rack, Card, {}, { bus: 'two.0' }))).toBe(two.slots);
    expect(pathOf(one.slots)).toBe('/machine/peripheral/one/slots');
    expectQomError(() => setBusName(two.slots, 'a/b'), 'invalid-name', "without '/'");
  };
  startMachine(Rack, {}, { setup });
});

it.each([
  [0, 1, 2],
  [1, 0, 2],
  [1, 2, 0],
])('ends a parentless bus and its devices at the last unref (%i, %i, %i)', (...order) => {
  const bus = fresh(SlotBus);
  const cards = ['a', 'b'].map((tag) => create(Card, { tag }, { system: systemOf(bus) }));
  for (const card of cards) moveToBus(card, bus);
  for (const index of order) {
    expect(log).toEqual([]);
    unref([bus, ...cards][index]);
  }
  expect(log).toEqual(['b.finalize', 'a.finalize']);
  expectQomError(() => pathOf(bus), 'finalized');
});
