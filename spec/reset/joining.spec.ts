import { addBus, assertReset, childrenOf, moveToBus, qomType, realize } from 'typeqom';
import { add, boot, bootHost, Card, Chip, held, plug, Wire } from './rig';

it('holds the parts of a device that asserts its own reset in its realize hook', () => {
  @qomType('powered-off')
  class PoweredOff extends Chip {
    protected override realize() {
      add(Chip, this, 'part');
      assertReset(this);
    }
  }
  const { soc } = boot((machine) => ({ soc: plug(PoweredOff, machine, 'soc') }));
  expect(held(soc, ...childrenOf(soc))).toEqual(['soc', 'part']);
});

it("keeps a bus in the reset that its owner's realize hook asserted", () => {
  @qomType('controller')
  class Controller extends Chip {
    protected override realize() {
      assertReset(addBus(this, Wire, {}, { name: 'bus' }));
    }
  }
  const { host } = boot((machine) => ({ host: plug(Controller, machine, 'host') }));
  expect(held(host, ...childrenOf(host))).toEqual(['bus']);
});

it('holds a part that its parent realizes on a bus that is in reset', () => {
  const { machine, right } = bootHost();
  const owner = add(Chip, machine, 'owner');
  const card = add(Card, owner, 'card');
  moveToBus(card, right);
  assertReset(right);
  realize(owner);
  expect(held(owner, card)).toEqual(['card']);
});
