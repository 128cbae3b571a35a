import { Device, QomObject, classOf, create, getProperty, isA } from 'typeqom';
import { listTypes, registerType, typeInfo, unregisterType } from 'typeqom';
import { expectQomError } from '../../support/errors';

const names = () => listTypes({ abstract: true }).map(({ name }) => name);

describe('a type name', () => {
  it.each(['ab', '8250', 'ARM.cortex_m3-cpu', 'constructor'])('may be %s', (name) => {
    registerType({ name });
    expect(getProperty(create(name), 'type')).toBe(name);
  });

  it.each(['', 'a', '0ab', '-ab', '__proto__', 'a/b', 'a b', 'ab\n', 'é1', 5, undefined])(
    'may not be %j',
    (name) => {
      expectQomError(() => registerType({ name }), 'invalid-name', 'two or more letters');
    },
  );

  it('is registered once, and the first type stays', () => {
    class First extends QomObject {}
    registerType({ name: 'twice', class: First });
    const again = () => registerType({ name: 'twice', class: class extends QomObject {} });
    expectQomError(again, 'duplicate-type', "'twice' is already registered, by First");
    expect(classOf('twice')).toBe(First);
  });

  it('is the only one of its class', () => {
    class Once extends QomObject {}
    registerType({ name: 'once', class: Once });
    const again = () => registerType({ name: 'again', class: Once });
    expectQomError(again, 'duplicate-type', "Once is already the type 'once'. Subclass it");
  });
});

describe('registerType', () => {
  it('makes a concrete child of object from a name alone', () => {
    registerType({ name: 'bare' });
    expect(typeInfo('bare')).toMatchObject({ parent: 'object', abstract: false });
    expect(create('bare')).toBeInstanceOf(QomObject);
  });

  it.each(['0123', '3210', '2031', '1302'])('resolves names registered in order %s', (order) => {
    const infos = [
      { name: `face${order}`, parent: 'interface' },
      { name: `top${order}`, interfaces: [`face${order}`] },
      { name: `mid${order}`, parent: `top${order}` },
      { name: `leaf${order}`, parent: `mid${order}` },
    ];
    for (const index of order) registerType(infos[index]);
    const leaf = create(`leaf${order}`);
    expect(infos.filter(({ name }) => !isA(leaf, name))).toEqual([]);
  });

  it('takes the nearest registered class as the parent', () => {
    class Helper extends Device {}
    registerType({ name: 'helped', class: class extends Helper {} });
    expect(typeInfo('helped').parent).toBe('device');
  });

  it('lets a subclass that names its parent come first', () => {
    class Base extends QomObject {}
    registerType({ name: 'early', parent: 'late', class: class extends Base {} });
    registerType({ name: 'late', class: Base });
    expect(isA(create('early'), Base)).toBe(true);
  });

  it('refuses a class whose subclass has already taken another parent', () => {
    class Base extends QomObject {}
    registerType({ name: 'hasty', class: class extends Base {} });
    const step = () => registerType({ name: 'tardy', class: Base });
    expectQomError(step, 'bad-parent', "its subclass 'hasty'", "{ parent: 'tardy' }");
  });

  it.each([
    [{ parent: 'absent' }, 'the parent'],
    [{ interfaces: ['absent'] }, 'an interface'],
  ])('reports the missing name in %j at first use, and recovers', (info, role) => {
    registerType({ name: 'waiting', ...info });
    expectQomError(() => create('waiting'), 'unknown-type', `'absent' (${role} of 'waiting')`);
    registerType({ name: 'absent', parent: info.parent ? 'object' : 'interface' });
    expect(isA(create('waiting'), 'absent')).toBe(true);
    ['waiting', 'absent'].forEach(unregisterType);
  });

  it('reports a cycle of parents, whose members can be unregistered', () => {
    registerType({ name: 'hen', parent: 'egg' });
    registerType({ name: 'egg', parent: 'hen' });
    expectQomError(() => create('hen'), 'cycle', "'hen' is its own ancestor");
    unregisterType('egg');
    registerType({ name: 'egg' });
    expect(isA(create('hen'), 'egg')).toBe(true);
  });

  it('says how to extend a parent that has no class', () => {
    registerType({ name: 'classless' });
    class Sub extends QomObject {}
    const step = () => registerType({ name: 'sub', parent: 'classless', class: Sub });
    expectQomError(step, 'bad-parent', "Sub must extend classOf('classless')");
  });

  it.each([
    [undefined, 'registerType takes an object of options, not undefined'],
    ['uart', "registerType takes an object of options, not 'uart'"],
    [Device, 'registerType takes an object of options, not Device'],
  ])('refuses %p in place of a TypeInfo', (info, text) => {
    expectQomError(() => registerType(info), 'invalid-argument', text);
  });

  class Plain {}
  it.each([
    [{ parnet: 'device' }, 'invalid-argument', "'bad' has no option 'parnet'. Did you mean"],
    [{ size: 4 }, 'invalid-argument', 'It takes abstract, interfaces'],
    [{ interfaces: 'resettable' }, 'invalid-argument', 'an array as its interfaces'],
    [{ class: {} }, 'invalid-argument', 'needs a class for class, not an object'],
    [{ class: () => 1 }, 'invalid-argument', 'needs a class'],
    [{ classInit: 1 }, 'invalid-argument', 'a function for classInit, not 1'],
    [{ instanceInit: 'go' }, 'invalid-argument', 'a function for instanceInit'],
    [{ abstract: 'yes' }, 'invalid-argument', "a boolean for abstract, not 'yes'"],
    [{ description: 1 }, 'invalid-argument', 'a string for description'],
    [{ required: ['run'] }, 'invalid-interface', 'only an interface can'],
    [{ class: Plain }, 'bad-parent', 'Plain must extend QomObject'],
    [{ parent: Plain }, 'unregistered-class', "Plain (the parent of 'bad') is not a QOM type"],
    [{ interfaces: [undefined] }, 'unknown-type', "not undefined (an interface of 'bad')"],
  ])('refuses %p, and registers nothing', (info, code, text) => {
    expectQomError(() => registerType({ name: 'bad', ...info }), code, text);
    expect(names()).not.toContain('bad');
  });
});

describe('an abstract type', () => {
  it.each([
    ['object', 'abstract'],
    ['device', 'abstract'],
    ['interface', 'an interface'],
    ['resettable', 'an interface'],
  ])('such as %s has no objects', (name, reason) => {
    expectQomError(() => create(name), 'abstract-type', `'${name}': it is ${reason}`);
  });

  it('has concrete subtypes', () => {
    registerType({ name: 'shape', abstract: true });
    registerType({ name: 'square', parent: 'shape' });
    expect(isA(create('square'), 'shape')).toBe(true);
  });
});

describe('a chain of types', () => {
  it('may have 1024 ancestors, and no more', () => {
    registerType({ name: 'deep1' });
    const deepen = (level) => registerType({ name: `deep${level}`, parent: `deep${level - 1}` });
    for (let level = 2; level <= 1024; level++) deepen(level);
    expect(isA(create('deep1024'), 'deep1')).toBe(true);
    expectQomError(() => deepen(1025), 'too-deep', "'deep1025'", '1024 ancestors');
  });

  it('never overflows the stack when registered leaf first', () => {
    for (let level = 9000; level > 0; level--) {
      registerType({ name: `far${level}`, parent: `far${level - 1}` });
    }
    expectQomError(() => create('far9000'), 'too-deep', '1024 ancestors');
  });
});
