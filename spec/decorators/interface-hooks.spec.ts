import {
  Bus,
  create,
  Device,
  hook,
  HotplugHandler,
  isA,
  listTypes,
  QomObject,
  qomInterface,
  qomType,
  realize,
  registerType,
  reset,
  resetPhase,
  Resettable,
  setHotplugHandler,
  UserCreatable,
} from 'typeqom';
import { expectQomError } from '../support/errors';

let types = 0;
const fresh = (options?) => qomType(`type-${++types}`, options);

afterEach(() => jest.restoreAllMocks());

function twoRoutesTo(parent) {
  const names = [`route-${++types}`, `route-${++types}`];
  for (const name of names) registerType({ name, parent });
  return names;
}

it('acts on a built-in interface that a type reaches by two routes', () => {
  @qomType('hub', { interfaces: [Resettable, UserCreatable, HotplugHandler].flatMap(twoRoutesTo) })
  class Hub extends QomObject {
    log = [];
    complete() {
      this.log.push('complete');
    }
    plug() {
      this.log.push('plug');
    }
    @resetPhase('enter') clear() {
      this.log.push('reset');
    }
  }
  @fresh()
  class Slots extends Bus {}
  @fresh()
  class Card extends Device {
    static busType = Slots;
  }
  const [hub, slots] = [create(Hub), create(Slots)];
  setHotplugHandler(slots, hub);
  realize(create(Card), slots);
  reset(hub);
  expect(hub.log).toEqual(['complete', 'plug', 'reset']);
  expect(isA(hub, Resettable)).toBe(true);
  expect(listTypes({ implements: UserCreatable }).map(({ name }) => name)).toContain('hub');
});

describe("an override of an interface's method", () => {
  @fresh({ interfaces: [UserCreatable] })
  class Plain extends QomObject {
    log = [];
    complete() {
      this.log.push('plain');
    }
  }

  it('is checked below a class that marks the method @hook()', () => {
    @fresh({ interfaces: [UserCreatable] })
    class Marked extends QomObject {
      @hook() complete() {}
    }
    @fresh()
    class Forgetful extends Marked {
      override complete() {}
    }
    expectQomError(() => create(Forgetful), 'missing-super', 'super.complete()');
  });

  it('takes { parent }, even if the inherited method is plain', () => {
    @fresh()
    class Sub extends Plain {
      @hook({ parent: 'first' }) override complete() {
        this.log.push('sub');
      }
    }
    expect(create(Sub).log).toEqual(['plain', 'sub']);
  });

  it.each([
    [0, 1],
    [1, 0],
    [2, 1],
  ])('marked @hook(), with %i calls of a plain super, warns %i times', (calls, warnings) => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    @fresh()
    class Sub extends Plain {
      @hook() override complete() {
        for (let call = 0; call < calls; call++) super.complete();
      }
    }
    expect([create(Sub).log.length, create(Sub).log.length]).toEqual([calls, calls]);
    expect(warn).toHaveBeenCalledTimes(warnings);
  });

  it('is checked in every implementer if the interface marks the method', () => {
    @qomInterface('flushable')
    abstract class Flushable {
      @hook() flush?() {}
    }
    @fresh({ interfaces: [Flushable] })
    class Cache extends QomObject {}
    @fresh()
    class Forgetful extends Cache {
      flush() {}
    }
    expect(create(Cache).flush()).toBeUndefined();
    expectQomError(() => create(Forgetful).flush(), 'missing-super');
  });
});

it("takes an interface's default methods from its unregistered bases too", () => {
  class Defaults {
    rate() {
      return 1;
    }
  }
  @qomInterface('rated')
  abstract class Rated extends Defaults {}
  @fresh({ interfaces: [Rated] })
  class Part extends QomObject {}
  expect(create(Part).rate()).toBe(1);
});

it('warns of a hardware list on an interface, where it cannot act', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  registerType({ name: `type-${++types}`, parent: 'interface', gpioOut: [{ member: 'irq' }] });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('holds only methods')]]);
});
