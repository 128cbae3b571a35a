import { QomObject, addClassProperty, classOf, create, getProperty, isA } from 'typeqom';
import { listTypes, registerType, typeInfo, unref, unregisterType } from 'typeqom';
import { expectQomError } from '../../support/errors';

const pins = { name: 'pins', kind: 'uint8', default: 8 };

describe('a class', () => {
  it.each([
    ['create', create],
    ['classOf', classOf],
    ['typeInfo', typeInfo],
    ['listTypes', () => listTypes()],
  ])('is initialised once, not at registration but by %s', (label, use) => {
    const classInit = jest.fn();
    registerType({ name: label, classInit });
    expect(classInit).not.toHaveBeenCalled();
    use(label);
    use(label);
    expect(classInit.mock.calls).toEqual([[classOf(label), undefined]]);
  });

  it("follows its parent, and runs its ancestors' classBaseInit nearest first with its data", () => {
    const log = [];
    for (const [name, parent] of [['leaf', 'mid'], ['mid', 'top'], ['top']]) {
      registerType({
        name,
        parent,
        classData: name.toUpperCase(),
        classInit: (qomClass, data) => log.push(`init ${qomClass.name} ${data}`),
        classBaseInit: (qomClass, data) => log.push(`${name} base ${qomClass.name} ${data}`),
      });
    }
    classOf('leaf');
    expect(log).toEqual([
      'init top TOP',
      'top base mid MID',
      'init mid MID',
      'mid base leaf LEAF',
      'top base leaf LEAF',
      'init leaf LEAF',
    ]);
  });

  it('inherits statics and methods, and overrides them for itself alone', () => {
    const classInit = (qomClass, speed) => {
      qomClass.speed = speed;
      qomClass.prototype.speed = () => speed;
    };
    registerType({ name: 'cpu', classData: 1, classInit });
    registerType({ name: 'fast-cpu', parent: 'cpu', classData: 2, classInit });
    registerType({ name: 'same-cpu', parent: 'cpu' });
    const types = ['fast-cpu', 'same-cpu', 'cpu'];
    expect(types.map((name) => classOf(name).speed)).toEqual([2, 1, 1]);
    expect(types.map((name) => create(name).speed())).toEqual([2, 1, 1]);
  });

  it('is tried afresh after its classInit throws', () => {
    let failures = 1;
    const classInit = (qomClass) => {
      addClassProperty(qomClass, pins);
      if (failures-- > 0) throw new Error('not yet');
    };
    registerType({ name: 'flaky', classInit });
    expect(() => create('flaky')).toThrow('not yet');
    expect(create('flaky').pins).toBe(8);
  });

  it('is complete even if its classInit made an object of it', () => {
    const classInit = (qomClass) => {
      create(qomClass);
      addClassProperty(qomClass, pins);
    };
    registerType({ name: 'eager', classInit });
    expect(getProperty(create('eager'), 'pins')).toBe(8);
  });

  it('cannot use a subtype in its classInit', () => {
    registerType({ name: 'elder', classInit: () => classOf('younger') });
    registerType({ name: 'younger', parent: 'elder' });
    expectQomError(() => create('elder'), 'cycle', "of 'elder' uses its subtype 'younger'");
    ['younger', 'elder'].forEach(unregisterType);
  });

  it.each(['classInit', 'classBaseInit'])('cannot have an async %s', (hook) => {
    registerType({ name: 'slow', [hook]: () => Promise.reject(new Error('late')) });
    registerType({ name: 'slower', parent: 'slow' });
    expectQomError(() => create('slower'), 'async-hook', `The ${hook} of 'slow'`, 'Remove async');
    ['slower', 'slow'].forEach(unregisterType);
  });
});

describe('addClassProperty', () => {
  it('builds a family of types from a table', () => {
    registerType({
      name: 'gpio',
      abstract: true,
      classBaseInit: (qomClass, count) => addClassProperty(qomClass, { ...pins, default: count }),
    });
    for (const count of [4, 16]) {
      registerType({ name: `gpio${count}`, parent: 'gpio', classData: count });
    }
    expect([create('gpio4').pins, create('gpio16').pins]).toEqual([4, 16]);
    expect(typeInfo('gpio').properties.map(({ name }) => name)).toEqual(['type']);
  });

  it('works only during the classInit of a type of objects', () => {
    registerType({ name: 'closed' });
    const late = () => addClassProperty(classOf('closed'), pins);
    expectQomError(late, 'class-property', "'closed' cannot gain", 'Use addProperty');
    const classInit = (qomClass) => addClassProperty(qomClass, pins);
    registerType({ name: 'face', parent: 'interface', classInit });
    expectQomError(() => classOf('face'), 'class-property', "'face' cannot gain");
  });

  it('refuses a name that is taken', () => {
    const classInit = (qomClass) => addClassProperty(qomClass, pins);
    registerType({ name: 'doubled', properties: [pins], classInit });
    expectQomError(() => create('doubled'), 'duplicate-property', "'pins' twice");
  });
});

describe('instance callbacks', () => {
  /** Registers a chain, root first, in which 'c' is a type with a class and 'n' one without. */
  function chain(shape, log) {
    let parent = 'object';
    for (const [level, form] of [...shape].entries()) {
      class Level extends classOf(parent) {
        constructor() {
          super();
          log.push(`new${level}`);
        }
      }
      const name = `${shape}-${level}`;
      registerType({
        name,
        parent,
        class: form === 'c' ? Level : undefined,
        instanceInit: () => log.push(`init${level}`),
        instancePostInit: () => log.push(`post${level}`),
        instanceFinalize: () => log.push(`end${level}`),
      });
      parent = name;
    }
    return parent;
  }

  it.each([
    ['nnn', 'init0 init1 init2'],
    ['cnn', 'new0 init0 init1 init2'],
    ['ncn', 'init0 new1 init1 init2'],
    ['nnc', 'init0 init1 new2 init2'],
    ['cnc', 'new0 init0 init1 new2 init2'],
    ['ccn', 'new0 new1 init0 init1 init2'],
    ['ncc', 'init0 new1 new2 init1 init2'],
    ['ccc', 'new0 new1 new2 init0 init1 init2'],
  ])('of the chain %s run once each, root first, and finalize leaf first', (shape, start) => {
    const log = [];
    unref(create(chain(shape, log)));
    expect(log.join(' ')).toBe(`${start} post0 post1 post2 end2 end1 end0`);
  });

  it('see the defaults and the final type, but not yet the given properties', () => {
    let seen;
    const instanceInit = (object) => (seen = [object.pins, isA(object, 'peeker-sub')]);
    registerType({
      name: 'peeker',
      class: class extends QomObject {},
      properties: [pins],
      instanceInit,
    });
    registerType({ name: 'peeker-sub', parent: 'peeker' });
    create('peeker-sub', { pins: 1 });
    expect(seen).toEqual([8, true]);
  });
});
