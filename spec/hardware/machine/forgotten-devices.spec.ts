import { Clock, Device, Line, Machine, SysBusDevice, System, addChild, clockIn } from 'typeqom';
import { connect, connectClock, create, gpioIn, gpioInOf, gpioOut, mapDevice } from 'typeqom';
import { onTrace, qomType, realize, register, startMachine } from 'typeqom';

@qomType('latch')
class Latch extends SysBusDevice {
  @register(0) value = 0;
  @clockIn() clock = create(Clock);
  @gpioOut() out = new Line();
  @gpioIn() input() {}
}

let build;

@qomType('bare-machine')
class Board extends Machine {
  realize() {
    build(create(Latch), this);
  }
}

function warningsOf(action, type = Board) {
  const [system, warnings] = [new System(), []];
  onTrace(system, 'warning', ({ message }) => warnings.push(message));
  build = action;
  startMachine(type, {}, { system });
  return warnings;
}

describe.each([
  ['mapped', (latch) => mapDevice(latch, 0)],
  ['wired', (latch) => connect(latch.out, () => {})],
  ['wired', (latch) => connect(new Line(), gpioInOf(latch))],
  ['clocked', (latch) => connectClock(create(Clock), latch.clock)],
])('a device that is %s', (how, use) => {
  it('gets a warning if it is never realized', () => {
    expect(warningsOf(use)).toEqual([expect.stringContaining(`${how} a detached 'latch'`)]);
    expect(
      warningsOf((latch, board) => use(addChild(board, 'late', latch, { realize: false }))),
    ).toEqual([expect.stringContaining('/machine/late')]);
  });

  it('gets none if it is realized afterwards', () => {
    expect(warningsOf((latch) => (use(latch), realize(latch)))).toEqual([]);
    expect(warningsOf((latch, board) => use(addChild(board, 'latch', latch)))).toEqual([]);
  });
});

it('warns of a pluggable type that is no system bus device', () => {
  @qomType('loose')
  class Loose extends Device {}
  @qomType('plugging-machine')
  class Plugging extends Board {
    static pluggableSysBusTypes = [Latch, Device, Loose];
  }
  expect(warningsOf(() => {}, Plugging)).toEqual([expect.stringContaining("lists 'loose'")]);
});
