import { addChild, addProperty, addResetHandler, child, containerAt, create } from 'typeqom';
import { Device, link, property, QomObject, qomType, realize, ref, reset } from 'typeqom';
import { resetPhase, SysBusDevice, systemOf, unparent, unref } from 'typeqom';
import { checkType, freshSystem, isFinalized, refCount, traceReset } from 'typeqom/testing';
import { expectQomError } from '../support/errors';

@qomType('part')
class Part extends QomObject {
  @link('device') owner?: Device;
}

@qomType('counter')
class Counter extends SysBusDevice {
  @resetPhase('enter') clear() {}
  @resetPhase('exit') start() {}
}

describe('the fixtures', () => {
  it('make each fresh system the default one', () => {
    const [first, second] = [freshSystem(), freshSystem()];
    expect(second).not.toBe(first);
    expect(systemOf(create(Part))).toBe(second);
  });

  it('list reset methods as they run, by path or else by type', () => {
    const lines = traceReset(freshSystem());
    const counter = create(Counter);
    reset(counter);
    realize(counter);
    reset(counter);
    expect(lines).toEqual([
      'enter counter Counter.clear',
      'exit counter Counter.start',
      'enter /machine/unattached/device[0] Counter.clear',
      'exit /machine/unattached/device[0] Counter.start',
    ]);
  });

  it('count references down to the end', () => {
    const part = ref(create(Part));
    expect([refCount(part), isFinalized(part)]).toEqual([2, false]);
    unref(part);
    unref(part);
    expect([refCount(part), isFinalized(part)]).toEqual([0, true]);
    expectQomError(() => isFinalized({}), 'not-an-object');
  });
});

describe('checkType', () => {
  let count = 0;
  /** A device type whose constructor and hooks are the given functions. */
  function deviceWith({ construct, realize, hold, unrealize }: Record<string, (self) => unknown>) {
    @qomType(`suspect-${count++}`)
    class Suspect extends Device {
      @child() readonly part = create(Part);
      @link(Part) peer?: Part;

      constructor() {
        super();
        construct?.(this);
      }
      protected override realize() {
        realize?.(this);
      }
      protected override unrealize() {
        unrealize?.(this);
      }
      @resetPhase('hold') hold() {
        hold?.(this);
      }
    }
    return Suspect;
  }

  it('passes what the library takes back by itself, and restores the default system', () => {
    const system = freshSystem();
    const Tidy = deviceWith({
      realize(self) {
        addChild(self, 'extra', create(Part));
        addResetHandler(systemOf(self), () => undefined);
        realize(create(Counter));
      },
    });
    checkType(Tidy);
    checkType(Counter);
    checkType('part');
    expect(systemOf(create(Part))).toBe(system);
  });

  it('takes the properties that a type needs', () => {
    @qomType('needy')
    class Needy extends Device {
      @property('uint8', { required: true }) width?: number;
    }
    expectQomError(() => checkType(Needy), 'required-property');
    checkType(Needy, { props: () => ({ width: 8 }) });
  });

  const elsewhere = (self) => containerAt(systemOf(self), '/backend');
  it.each([
    [
      'a constructor that reaches outside',
      { construct: (self) => addChild(elsewhere(self), 'spy', create(Part)) },
      "Creating it added a 'part' at /backend/spy. Do that in realize().",
    ],
    [
      'a reset handler added too early',
      { construct: (self) => addResetHandler(systemOf(self), () => undefined) },
      "Creating it added a 'reset-handler'.",
    ],
    [
      'an object that nobody adopts',
      { construct: () => create(Part) },
      "After unref(), a 'part' is still alive. Make it a child",
    ],
    [
      'a strong link to an ancestor',
      { construct: (self) => addChild(self, 'back', create(Part, { owner: self })) },
      '{ strong: false }',
    ],
    [
      'a reference taken in realize',
      { realize: ref },
      /After unparent\(\), a 'suspect-\d+' is still/,
    ],
    [
      'a reset that grows the object',
      { hold: (self) => addProperty(self, 'seen[*]', {}) },
      "Reset added property 'seen[0]' of /objects/checked.",
    ],
    [
      'an unrealize that removes too much',
      { unrealize: (self) => unparent(self.part) },
      "Realize and unrealize removed a 'part' at /objects/checked/part.",
    ],
  ])('reports %s', (_, hooks, message) => {
    expectQomError(() => checkType(deviceWith(hooks)), 'failed-check', message);
  });

  it('reports a reference kept on a linked object', () => {
    const Clingy = deviceWith({ realize: (self) => ref(self.peer) });
    const check = () => checkType(Clingy, { props: () => ({ peer: create(Part) }) });
    expectQomError(check, 'failed-check', "It kept a reference to a 'part'.");
  });
});
