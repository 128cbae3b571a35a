import { QomObject, cast, classOf, create, getProperty, isA, listTypes } from 'typeqom';
import { registerType, unref, unregisterType } from 'typeqom';
import { expectQomError } from '../../support/errors';

function load(name, version) {
  class Reloaded extends QomObject {}
  const properties = [{ name: 'version', kind: 'uint8', default: version }];
  registerType({ name, class: Reloaded, properties });
  return Reloaded;
}

describe('unregisterType', () => {
  it('frees the name, while old objects keep their old type', () => {
    const Old = load('uart', 1);
    const old = create('uart');
    unregisterType('uart');
    expectQomError(() => create('uart'), 'unknown-type', "'uart'");
    load('uart', 2);
    expect([old, create('uart')].map((each) => getProperty(each, 'version'))).toEqual([1, 2]);
    expect([isA(old, Old), isA(old, 'uart')]).toEqual([true, false]);
    expectQomError(() => cast(old, 'uart'), 'bad-cast', "'uart' was registered again");
  });

  it('leaves the old class unable to make objects or subtypes', () => {
    const Old = load('spi', 1);
    unregisterType('spi');
    expectQomError(() => create(Old), 'unregistered-class', "'spi' has been unregistered");
    const extend = () => registerType({ name: 'qspi', class: class extends Old {} });
    expectQomError(extend, 'unregistered-class', "'spi' (the parent of 'qspi')", 'its new class');
  });

  it('lets the same class be registered again, with hooks that still run once', () => {
    const instanceFinalize = jest.fn();
    const info = { name: 'i2c', class: class extends QomObject {}, instanceFinalize };
    registerType(info);
    classOf('i2c');
    unregisterType('i2c');
    registerType(info);
    unref(create('i2c'));
    expect(instanceFinalize).toHaveBeenCalledTimes(1);
  });

  it.each([
    ['a subtype by name', 'object', () => ({ parent: 'base' })],
    ['a subclass', 'object', () => ({ class: class extends classOf('base') {} })],
    ['an implementer', 'interface', () => ({ interfaces: ['base'] })],
    ['a derived interface', 'interface', () => ({ parent: 'base' })],
  ])('is refused until %s is gone', (_, parent, info) => {
    registerType({ name: 'base', parent });
    registerType({ name: 'user', ...info() });
    expectQomError(() => unregisterType('base'), 'type-in-use', "by 'user'", 'subtypes first');
    ['user', 'base'].forEach(unregisterType);
    expect(listTypes({ abstract: true }).map(({ name }) => name)).not.toContain('base');
  });

  it.each(['object', 'interface', 'container', 'device', 'machine', 'resettable'])(
    'keeps the built-in type %s',
    (name) => {
      expectQomError(() => unregisterType(name), 'type-in-use', `'${name}' is built in`);
    },
  );

  it('needs the name of a type', () => {
    expectQomError(() => unregisterType('devcie'), 'unknown-type', "Did you mean 'device'?");
    expectQomError(() => unregisterType(QomObject), 'invalid-name', 'not a valid type name');
  });
});
