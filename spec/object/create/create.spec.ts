import {
  QomObject,
  System,
  UserCreatable,
  addAcceleratorCompat,
  addChild,
  addGlobal,
  addProperty,
  child,
  childrenOf,
  create,
  getProperty,
  listProperties,
  nameOf,
  parentOf,
  pathOf,
  property,
  qomType,
  unparent,
  unref,
  unregisterType,
} from 'typeqom';
import { expectQomError, thrownBy } from '../../support/errors';
import { Other, Part, fail, finalized, log, oneOff, part } from '../fixtures';

describe('create', () => {
  it('constructs, adopts, runs postInit, applies compat, globals and props, joins, completes', () => {
    @oneOff({ interfaces: [UserCreatable] })
    class Staged extends QomObject {
      @child() led = part('led');
      constructor() {
        super();
        log.push(`constructor ${childrenOf(this).length}`);
      }
      postInit() {
        log.push(`postInit ${childrenOf(this).length}`);
      }
      @property('str') get mode() {
        return '';
      }
      set mode(value) {
        log.push(`${value} ${pathOf(this)}`);
      }
      complete() {
        log.push(`complete ${pathOf(this)}`);
      }
    }
    const system = new System();
    addGlobal(system, Staged, 'mode', 'global');
    addAcceleratorCompat(system, [{ type: Staged, property: 'mode', value: 'compat' }]);
    create(Staged, { mode: 'props' }, { parent: system.root, name: 's' });
    expect(log).toEqual([
      'constructor 0',
      'postInit 1',
      'compat undefined',
      'global undefined',
      'props undefined',
      'complete /s',
    ]);
  });

  it('takes a class or a name, and props in either spelling', () => {
    expect(create(Part, { 'wrap-at': 2 }).wrapAt).toBe(2);
    expect(create('part', { wrapAt: 3 }).wrapAt).toBe(3);
  });

  it('keeps the default where a prop is undefined', () => {
    expect(create(Part, { wrapAt: undefined }).wrapAt).toBe(1);
  });

  it('numbers an unnamed child after its type', () => {
    const parent = part('parent');
    const names = [0, 1].map(() => nameOf(create(Other, {}, { parent })));
    expect(names).toEqual(['other[0]', 'other[1]']);
  });

  it.each([
    ['abstract-type', () => create('object'), "'object': it is abstract"],
    ['abstract-type', () => create(UserCreatable), 'it is an interface'],
    ['direct-construction', () => new Part(), 'Use create(Part)'],
    ['invalid-argument', () => create(Part, null), "of a 'part' must be an object, not null"],
    ['invalid-argument', () => create(Part, [1]), 'not an array'],
    ['invalid-argument', () => create(Part, {}, { parnet: 1 }), "Did you mean 'parent'?"],
    ['invalid-argument', () => create(Part, {}, { name: 'x' }), 'Give create() { parent } too'],
    ['invalid-argument', () => create(Part, {}, { system: {} }), 'Expected a System'],
    ['not-an-object', () => create(Part, {}, { parent: {} }), 'Expected a QOM object'],
    ['unknown-property', () => create(Part, { wrapAtt: 1 }), "Did you mean 'wrap-at'?"],
    ['unknown-property', () => create(Part, { on: {} }), "no property 'on'"],
    ['unknown-property', () => create(Part, JSON.parse('{"__proto__":{}}')), "'__proto__'"],
    [
      'wrong-system',
      () => create(Part, {}, { system: new System(), parent: new System().root }),
      'Leave { system } out',
    ],
  ])('refuses bad input with %s (%#)', (code, step, text) => {
    expectQomError(step, code, text);
  });

  it('refuses the class of a type that has been unregistered', () => {
    @qomType('gone')
    class Gone extends QomObject {}
    create(Gone);
    unregisterType('gone');
    expectQomError(() => create(Gone), 'unregistered-class', /gone/i, 'unregistered');
  });

  it('refuses an asynchronous complete()', () => {
    @oneOff({ interfaces: [UserCreatable] })
    class Late extends QomObject {
      async complete() {}
    }
    expectQomError(() => create(Late), 'async-hook', 'Late.complete()');
  });
});

describe('a failed create', () => {
  let failAt, lent, bystander;
  const reach = (step) => step === failAt && fail(step);

  @oneOff()
  class Holder extends QomObject {
    @child() held = lent[1];
  }

  @oneOff({ interfaces: [UserCreatable] })
  class Fragile extends Part {
    @child() own = part('own');
    @child() borrowed = lent[0];
    @child() holder = create(Holder);
    loose = part('loose');
    constructor() {
      super();
      this.tag = 'fragile';
      part('guest', bystander);
      addProperty(bystander, 'extra', { get: () => 1 });
      reach('constructor');
    }
    postInit() {
      reach('postInit');
    }
    complete() {
      reach('complete');
    }
  }

  beforeEach(() => {
    failAt = undefined;
    lent = [part('lent'), part('lent to a child')];
    bystander = part('bystander');
  });

  describe.each([
    ['constructor', {}, 'new'],
    ['postInit', {}, 'new'],
    ['wrap-at', { wrapAt: 256 }, 'new'],
    ['already exists', {}, 'tag'],
    ['cannot name', {}, 'a/b'],
    ['complete', {}, 'new'],
  ])('that stops at "%s"', (step, props, name) => {
    let parent;
    beforeEach(() => {
      failAt = step;
      parent = part('parent');
      expect(() => create(Fragile, props, { parent, name })).toThrow(step);
    });

    it('finalizes all that it made, and itself only if it was constructed', () => {
      const itself = step === 'constructor' ? [] : ['fragile'];
      expect(finalized().sort()).toEqual([...itself, 'guest', 'loose', 'own']);
    });

    it('leaves other objects as they were', () => {
      expect(listProperties(bystander)).toEqual(listProperties(part('fresh')));
      expect(childrenOf(parent)).toEqual([]);
    });

    it('gives lent children back to their maker', () => {
      log.length = 0;
      expect(lent.map(parentOf)).toEqual([undefined, undefined]);
      lent.forEach(unref);
      expect(finalized()).toEqual(['lent', 'lent to a child']);
    });

    it('can be tried again', () => {
      failAt = undefined;
      expect(parentOf(create(Fragile, {}, { parent, name: 'new' }))).toBe(parent);
    });
  });

  it('reports the first error, and lists those of the clean-up', () => {
    @oneOff()
    class Messy extends QomObject {
      postInit() {
        fail('first');
      }
      finalize() {
        fail('second');
      }
    }
    const { message, suppressed } = thrownBy(() => create(Messy));
    expect([message, suppressed[0].message]).toEqual(['first', 'second']);
  });

  it('never runs finalize on half an object, even one that had joined a parent', () => {
    @oneOff()
    class Eager extends Part {
      constructor() {
        super();
        addChild(bystander, 'eager', this);
        fail();
      }
    }
    expect(() => create(Eager)).toThrow('boom');
    expect([childrenOf(bystander), finalized()]).toEqual([[], []]);
  });

  it('spares a constructor that catches it', () => {
    @oneOff()
    class Careful extends QomObject {
      @child() first = part('first');
      error = thrownBy(() => create(Part, { tag: 'bad', wrapAt: -1 }));
    }
    expect(getProperty(create(Careful), 'first').tag).toBe('first');
    expect(finalized()).toEqual(['bad']);
  });

  it('follows a hook that ends the new object', () => {
    @oneOff()
    class Fleeting extends Part {
      postInit() {
        unparent(addChild(bystander, 'brief', this));
      }
    }
    expectQomError(() => create(Fleeting), 'finalized', 'was finalized');
    expectQomError(() => create(Fleeting, {}, { parent: bystander }), 'finalized');
    expect([childrenOf(bystander), finalized().length]).toEqual([[], 2]);
  });

  it('follows a hook that ends the parent', () => {
    @oneOff()
    class Orphan extends Part {
      tag = 'orphan';
      postInit() {
        unref(bystander);
      }
    }
    expectQomError(() => create(Orphan, {}, { parent: bystander }), 'finalized', "'part'");
    expect(finalized()).toEqual(['bystander', 'orphan']);
  });
});
