import { create, Device, hook, qomType, realize, registerType, unparent, unref } from 'typeqom';
import { expectQomError } from '../support/errors';

let types = 0;
const fresh = () => qomType(`type-${++types}`);

@fresh()
class Base extends Device {
  log = [];

  @hook()
  tick(step = 1) {
    this.log.push(`base ${step}`);
    return step;
  }
}

/** A subclass whose `tick` is `body`, which is given a function that calls `super`. */
function overriding(Parent, body, parent?) {
  @fresh()
  class Sub extends Parent {
    @hook({ parent })
    tick(...args) {
      return body(() => super.tick(...args), this, ...args);
    }
  }
  return Sub;
}

const chain = (callSuper) => callSuper();
const twice = (callSuper) => callSuper() + callSuper();
const own = (_callSuper, self) => void self.log.push('own');

describe('an override of a hook', () => {
  it('passes arguments and results through super', () => {
    const sub = create(overriding(Base, (callSuper) => callSuper() + 1));
    expect([sub.tick(4), sub.tick(5), sub.log]).toEqual([5, 6, ['base 4', 'base 5']]);
  });

  it('must call super, decorated or not', () => {
    @fresh()
    class Forgetful extends Base {
      override tick() {}
    }
    const names = [`${Forgetful.name}.tick()`, `${Base.name}.tick() did not run`];
    expectQomError(() => create(Forgetful).tick(), 'missing-super', ...names, "parent: 'replace'");
  });

  it('must not call super twice, and the second call does not run', () => {
    const Sub = overriding(Base, twice);
    const sub = create(Sub);
    expectQomError(() => sub.tick(), 'repeated-super', `${Sub.name}.tick()`, `${Base.name}.tick()`);
    expect(sub.log).toEqual(['base 1']);
  });

  it('is checked on every call', () => {
    const sub = create(overriding(Base, (callSuper, _self, step) => step && callSuper()));
    sub.tick(1);
    expectQomError(() => sub.tick(0), 'missing-super');
    expect(sub.tick(2)).toBe(2);
  });

  it('is checked across a generation that does not override', () => {
    @fresh()
    class Skipped extends Base {}
    expectQomError(
      () => create(overriding(Skipped, own)).tick(),
      'missing-super',
      `${Base.name}.tick`,
    );
  });

  it('is checked in a class that is no type', () => {
    class Between extends Base {
      override tick() {}
    }
    const sub = create(overriding(Between, chain));
    expectQomError(() => sub.tick(), 'missing-super', `${Between.name}.tick() returned`);
  });

  it('cannot skip its parent for its grandparent', () => {
    const skip = (_callSuper, self) => Base.prototype.tick.call(self);
    expectQomError(() => create(overriding(overriding(Base, chain), skip)).tick(), 'missing-super');
  });

  it('may recurse, each level making its own call', () => {
    const recursive = (chains) =>
      overriding(Base, (callSuper, self, step) => {
        if (step > 0) self.tick(step - 1);
        if (chains(step)) callSuper();
      });
    const sub = create(recursive(() => true));
    sub.tick(2);
    expect(sub.log).toEqual(['base 0', 'base 1', 'base 2']);
    expectQomError(() => create(recursive((step) => step === 0)).tick(1), 'missing-super');
  });

  it("gets no credit for another object's call", () => {
    const Sub = overriding(Base, (callSuper, _self, other) => (other ? other.tick() : callSuper()));
    expectQomError(() => create(Sub).tick(create(Sub)), 'missing-super');
  });

  it('lets its own error through, and is usable afterwards', () => {
    const sub = create(
      overriding(Base, (callSuper, _self, text) => JSON.parse(text) && callSuper()),
    );
    expect(() => sub.tick('{')).toThrow(/JSON/);
    expect(sub.tick(1)).toBe(1);
  });

  it('must not return a promise', () => {
    const Sub = overriding(Base, () => Promise.resolve());
    expectQomError(() => create(Sub).tick(), 'async-hook', `${Sub.name}.tick()`, 'Remove async');
  });

  it('must be a method', () => {
    @fresh()
    class Field extends Base {
      override tick = () => 0;
    }
    @fresh()
    class Getter extends Base {
      override get tick() {
        return 0;
      }
    }
    expectQomError(() => create(Field), 'hidden-member', Field.name, 'tick()');
    expectQomError(
      () => create(Getter),
      'hidden-member',
      `${Getter.name}.tick`,
      'Make it a method',
    );
  });
});

describe('@hook({ parent })', () => {
  it.each([
    ['first', ['base 3', 'own']],
    ['last', ['own', 'base 3']],
    ['replace', ['own']],
  ])("with '%s' runs %j", (parent, log) => {
    const sub = create(overriding(Base, own, parent));
    sub.tick(3);
    expect(sub.log).toEqual(log);
  });

  it("with 'replace' may call super twice", () => {
    const sub = create(overriding(Base, twice, 'replace'));
    expect([sub.tick(3), sub.log]).toEqual([6, ['base 3', 'base 3']]);
  });

  it.each(['first', 'last'])("with '%s' refuses a call of super too", (parent) => {
    const sub = create(overriding(Base, chain, parent));
    expectQomError(
      () => sub.tick(),
      'repeated-super',
      `{ parent: '${parent}' }`,
      'Remove the call',
    );
  });

  it.each(['first', 'last', 'replace'])("with '%s' governs no later override", (parent) => {
    const sub = create(overriding(overriding(Base, own, parent), own));
    expectQomError(() => sub.tick(), 'missing-super');
  });

  it('is refused on a method that overrides no hook', () => {
    const define = () => {
      @fresh()
      class Misspelt extends Device {
        @hook({ parent: 'first' }) realise() {}
      }
    };
    expectQomError(define, 'bad-decorator', 'realise()', 'overrides no hook', "'realize'");
  });
});

describe('a built-in hook', () => {
  function live(type) {
    const device = create(type, {}, { parent: create(Base) });
    realize(device);
    unparent(device);
  }

  it.each(['postInit', 'realize', 'unrealize', 'unparent', 'finalize'])(
    "%s needs no call of the library's empty default, but does of a user's",
    (method) => {
      let calls = 0;
      const extend = (Parent) => {
        @fresh()
        class Sub extends Parent {
          [method]() {
            calls++;
          }
        }
        return Sub;
      };
      const First = extend(Device);
      live(First);
      expect(calls).toBe(1);
      expectQomError(() => live(extend(First)), 'missing-super', `super.${method}()`);
    },
  );

  it("chains with a TypeInfo's instance callbacks", () => {
    const log = [];
    @qomType('outer')
    class Outer extends Device {
      protected override postInit() {
        log.push('outer init');
      }
      protected override finalize() {
        log.push('outer end');
      }
    }
    registerType({
      name: 'inner',
      parent: Outer,
      instancePostInit: () => log.push('inner init'),
      instanceFinalize: () => log.push('inner end'),
    });
    unref(create('inner'));
    expect(log).toEqual(['outer init', 'inner init', 'inner end', 'outer end']);
  });
});

describe('a hook in a TypeInfo', () => {
  class Ending extends Device {
    protected override finalize() {}
  }

  it.each([
    ['invalid-argument', "needs its method's name", { hooks: [{}] }],
    ['invalid-argument', 'not a reset phase', { hooks: [{ method: 'tick', phase: 'soon' }] }],
    ['invalid-argument', 'both instanceFinalize and', { class: Ending, instanceFinalize() {} }],
    ['missing-method', 'tick(), but has no such method', { hooks: [{ method: 'tick' }] }],
  ])('is refused with %s: %s', (code, message, info) => {
    const name = `type-${++types}`;
    const use = () => {
      registerType({ name, parent: Device, ...info });
      create(name);
    };
    expectQomError(use, code, `'${name}'`, message);
  });
});
