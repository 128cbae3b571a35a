import { Device, Line, addChild, addGpioIn, addGpioOut, child, connect, create } from 'typeqom';
import { getProperty, gpioIn, gpioInOf, gpioOut, gpioOutOf, invert, listProperties } from 'typeqom';
import { System, passGpios, printProperty, qomType, realize, registerType, reset } from 'typeqom';
import { resetPhase, setIrq, setProperty, unparent, unrealize } from 'typeqom';
import { checkType, freshSystem, watchGpioIn, watchGpioOut, watchLine } from 'typeqom/testing';
import { listGpios } from '../../../lib/hardware/lines/find-gpio';
import { expectQomError } from '../../support/errors';

@qomType('relay')
class Relay extends Device {
  heard = [];
  inEnter = () => {};
  inRealize = () => {};
  @gpioOut() readonly out = new Line();

  @gpioIn()
  protected input(level) {
    this.heard.push(level);
    this.out.set(level);
  }

  protected override realize() {
    this.inRealize();
  }

  @resetPhase('enter')
  protected enter() {
    this.inEnter();
  }
}

const OUT = 'unnamed-gpio-out[0]';
let a, b, c;

beforeEach(() => {
  const { root } = freshSystem();
  [a, b, c] = ['a', 'b', 'c'].map((name) => addChild(root, name, create(Relay)));
});

describe('a line', () => {
  it('reaches every target at each drive, even to the same level', () => {
    connect(a.out, gpioInOf(b));
    connect(a.out, gpioInOf(c));
    a.out.lower();
    a.out.pulse();
    expect([b.heard, c.heard]).toEqual(Array(2).fill([false, true, false]));
  });

  it('raises a new target if it is high, once however often they are connected', () => {
    a.out.raise();
    connect(a.out, gpioInOf(b));
    const disconnect = connect(a.out, gpioInOf(b));
    disconnect();
    a.out.lower();
    expect([b.heard, gpioInOf(b).level]).toEqual([[true], true]);
  });

  it('has an inverse that starts high', () => {
    connect(invert(a.out), gpioInOf(b));
    a.out.pulse();
    expect(b.heard).toEqual([true, false, true]);
  });

  it('leaves later targets at its final level when an earlier one drives it again', () => {
    connect(a.out, (level) => level && a.out.lower());
    connect(a.out, gpioInOf(b));
    a.out.raise();
    expect([a.out.level, gpioInOf(b).level]).toEqual([false, false]);
  });

  it('reaches the other targets, and ends a pulse, when one throws', () => {
    connect(a.out, (level) => {
      if (level) throw new Error('broken');
    });
    connect(a.out, gpioInOf(b));
    expect(() => a.out.pulse()).toThrow('broken');
    expect(b.heard).toEqual([true, false]);
  });

  it('refuses endless feedback, and works once the loop is broken', () => {
    const disconnect = connect(a.out, gpioInOf(a));
    expectQomError(() => a.out.raise(), 'cycle', `${OUT} of /a`);
    disconnect();
    a.out.lower();
    expect(a.out.level).toBe(false);
  });

  it.each([
    ['an output', () => a.out.raise(), `drive ${OUT} of /a`],
    ['an input', () => setIrq(gpioInOf(b), true), 'drive /b/unnamed-gpio-in[0]'],
    ['a loose line', () => new Line().pulse(), 'drive a line'],
  ])('cannot be driven during enter: %s', (_, drive, text) => {
    realize(a);
    a.inEnter = drive;
    expectQomError(() => reset(a), 'reset-in-progress', text);
    expect([a.out.level, b.heard]).toEqual([false, []]);
  });

  it('refuses what is not a level, an output or an input', () => {
    const stranger = create(Relay, {}, { parent: new System().root });
    expectQomError(() => a.out.set(4), 'invalid-argument', 'to 4: a level is true or false');
    expectQomError(() => connect(gpioInOf(a), a.out), 'invalid-argument', 'a Line first');
    expectQomError(() => connect(a.out, b), 'invalid-argument', 'to /b. Give it gpioInOf');
    expectQomError(() => connect(a.out, gpioInOf(stranger)), 'wrong-system');
  });
});

describe("an output's link", () => {
  it('reads as the first input', () => {
    expect(printProperty(a, OUT)).toBe('');
    connect(a.out, () => {});
    connect(a.out, gpioInOf(b));
    connect(a.out, gpioInOf(c));
    expect(printProperty(a, OUT)).toBe('/b/unnamed-gpio-in[0]');
  });

  it('replaces the inputs when it is set, even after realize', () => {
    connect(a.out, gpioInOf(b));
    realize(a);
    setProperty(a, OUT, '/c/unnamed-gpio-in[0]');
    a.out.raise();
    setProperty(a, OUT, '');
    a.out.lower();
    expect([b.heard, c.heard]).toEqual([[], [true]]);
  });

  it('empties when the device at the other end goes', () => {
    connect(a.out, gpioInOf(b));
    unparent(b);
    a.out.raise();
    expect([b.heard, getProperty(a, OUT)]).toEqual([[], undefined]);
  });
});

describe('unrealize', () => {
  it('undoes the connections and lines that the realize hook made', () => {
    const heard = [];
    a.inRealize = () => {
      connect(b.out, (level) => heard.push(level));
      connect(b.out, addGpioIn(a, 'late', 2, (_, index) => heard.push(index))[1]);
      addGpioOut(a, 'later', 3);
    };
    const before = listProperties(a);
    realize(a);
    unrealize(a);
    expect(listProperties(a)).toEqual(before);
    realize(a);
    b.out.raise();
    expect(heard).toEqual([true, 1]);
  });
});

describe('passGpios', () => {
  @qomType('relay-pair')
  class Pair extends Device {
    @child() readonly parts = [create(Relay), create(Relay)];

    protected override realize() {
      for (const part of this.parts) passGpios(this, part);
    }
  }

  it("offers the parts' lines as the container's, numbered in turn", () => {
    const pair = create(Pair);
    realize(pair);
    expect(gpioOutOf(pair, 1)).toBe(pair.parts[1].out);
    expect(gpioInOf(pair, 1)).toBe(gpioInOf(pair.parts[1]));
    expect(listProperties(pair)).toContainEqual(
      expect.objectContaining({ name: 'unnamed-gpio-in[1]', type: 'link<irq>' }),
    );
    expect(listGpios(pair).map(({ direction, lines }) => [direction, lines.length])).toEqual([
      ['in', 2],
      ['out', 2],
    ]);
  });

  it('stops offering the lines of a part that has gone', () => {
    passGpios(b, a);
    unparent(a);
    expectQomError(() => gpioInOf(b, 1), 'unknown-property');
  });

  it('leaves nothing behind', () => checkType(Pair));
});

it('names the lines that a device has when one is missing', () => {
  addGpioIn(a, 'request', 4, () => {});
  expectQomError(() => gpioInOf(a, 'request', 4), 'unknown-property', 'request[0..3]');
  expectQomError(() => gpioInOf(a, 'reqest'), 'unknown-property', "Did you mean 'request'?");
  expectQomError(() => gpioOutOf(a, 'request'), 'unknown-property', `It has ${OUT}`);
  expectQomError(() => passGpios(b, a, 'nmi'), 'unknown-property', "no line 'nmi' on /a");
  expectQomError(() => gpioInOf(a, 1, 0), 'invalid-argument', 'give only its index');
  expectQomError(() => watchGpioIn(a, 'reqest', () => {}), 'unknown-property', "'request'?");
});

it('adds no lines with a bad name or count', () => {
  addGpioOut(a, 'alarm', 1);
  const before = listProperties(a);
  expectQomError(() => addGpioIn(a, 'alarm', 1, () => {}), 'duplicate-property', 'both');
  expectQomError(() => addGpioOut(a, 'irq[0]', 1), 'invalid-name');
  expectQomError(() => addGpioOut(a, 1.5), 'invalid-argument', 'the count');
  for (const count of [-1, 2 ** 32]) {
    expectQomError(() => addGpioOut(a, 'irq', count), 'out-of-range', 'from 0 to 65536');
  }
  expect(listProperties(a)).toEqual(before);
});

it('takes the same declarations without decorators', () => {
  class Plain extends Device {
    out = new Line();
    input(level) {
      this.out.set(!level);
    }
  }
  const lines = { gpioIn: [{ method: 'input' }], gpioOut: [{ member: 'out', name: 'not' }] };
  registerType({ name: 'plain-inverter', class: Plain, ...lines });
  const plain = create(Plain);
  setIrq(gpioInOf(plain), false);
  expect(gpioOutOf(plain, 'not').level).toBe(true);
});

describe('watching', () => {
  it('records only changes', () => {
    const [inputs, outputs] = [watchLine(gpioInOf(a)), watchLine(a.out)];
    for (const level of [false, true, true, false]) setIrq(gpioInOf(a), level);
    expect([inputs, outputs]).toEqual(Array(2).fill([true, false]));
  });

  it('hears only the lines of the name that it is given', () => {
    const heard = [];
    const [, alarm] = addGpioOut(a, 'alarm', 2);
    watchGpioOut(a, 'alarm', (level, index) => heard.push([level, index]));
    a.out.raise();
    alarm.raise();
    expect(heard).toEqual([[true, 1]]);
  });

  it('hears of each drive before its effects, and disturbs nothing', () => {
    const events = [];
    connect(a.out, gpioInOf(b));
    const stops = [
      watchGpioIn(b, (level, index) => events.push(['in', level, index, b.heard.length])),
      watchGpioOut(a, (level, index) => events.push(['out', level, index])),
    ];
    a.out.lower();
    stops.forEach((stop) => stop());
    a.out.raise();
    expect(events).toEqual([
      ['out', false, 0],
      ['in', false, 0, 0],
    ]);
    expect(b.heard).toEqual([false, true]);
  });
});
