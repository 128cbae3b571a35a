import { create, Device, hook, qomInterface, qomType } from 'typeqom';
import { expectQomError } from '../support/errors';

let types = 0;
const fresh = (options?) => qomType(`type-${++types}`, options);

function family() {
  @fresh()
  class Base extends Device {
    log = [];
    @hook() tick() {
      this.log.push('base');
    }
  }
  @fresh()
  class Middle extends Base {}
  @fresh()
  class Sub extends Middle {
    override tick(calls = 1) {
      while (calls--) super.tick();
      this.log.push('sub');
    }
  }
  @fresh()
  class First extends Middle {
    @hook({ parent: 'first' }) override tick() {
      this.log.push('first');
    }
  }
  return { Base, Middle, Sub, First };
}

function logOf(type, calls?) {
  const object = create(type);
  object.tick(calls);
  return object.log;
}

function expectWhole({ Sub, First }) {
  expect(logOf(Sub)).toEqual(['base', 'sub']);
  expect(logOf(First)).toEqual(['base', 'first']);
  expectQomError(() => logOf(Sub, 0), 'missing-super');
  expectQomError(() => logOf(Sub, 2), 'repeated-super');
}

describe.each(['before', 'after'])('a spy that is set %s the first use', (when) => {
  function prepared() {
    const classes = family();
    if (when === 'after') expectWhole(classes);
    return classes;
  }

  it.each(['Base', 'Middle', 'Sub', 'First'])('on %s sees calls and keeps the checks', (name) => {
    const classes = prepared();
    const spy = jest.spyOn(classes[name].prototype, 'tick');
    logOf(name === 'First' ? classes.First : classes.Sub);
    expect(classes[name].prototype.tick).toHaveBeenCalledTimes(1);
    expectWhole(classes);
    spy.mockRestore();
    expectWhole(classes);
    expect(Object.hasOwn(classes.Middle.prototype, 'tick')).toBe(false);
  });

  it.each(['Base', 'Middle'])('on %s counts as the super call when it is a mock', (name) => {
    const classes = prepared();
    const spy = jest.spyOn(classes[name].prototype, 'tick').mockImplementation(() => {});
    expect([logOf(classes.Sub), logOf(classes.First)]).toEqual([['sub'], ['first']]);
    expect(spy).toHaveBeenCalledTimes(2);
    expectQomError(() => logOf(classes.Sub, 0), 'missing-super');
    expectQomError(() => logOf(classes.Sub, 2), 'repeated-super');
    spy.mockRestore();
    expectWhole(classes);
  });

  it('on an override need not call super when it is a mock', () => {
    const classes = prepared();
    const spy = jest.spyOn(classes.Sub.prototype, 'tick').mockImplementation(() => {});
    expect(logOf(classes.Sub)).toEqual([]);
    spy.mockRestore();
    expectWhole(classes);
  });

  it.each(['Base', 'Sub', 'First'])('on %s may be written by hand', (name) => {
    const classes = prepared();
    const { prototype } = classes[name];
    const original = prototype.tick;
    prototype.tick = function (...args) {
      return original.apply(this, args);
    };
    expectWhole(classes);
    prototype.tick = original;
    expectWhole(classes);
  });
});

it("lets a spy stand in for an interface's default method before the first use", () => {
  @qomInterface('rated')
  abstract class Rated {
    rate?() {
      return 1;
    }
  }
  @fresh({ interfaces: [Rated] })
  class Part extends Device {}
  const spy = jest.spyOn(Part.prototype, 'rate').mockReturnValue(2);
  expect(create(Part).rate()).toBe(2);
  spy.mockRestore();
  expect(create(Part).rate()).toBe(1);
});
