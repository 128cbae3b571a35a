import { QomObject, create, listTypes, registerType, typeInfo } from 'typeqom';
import { expectQomError } from '../../support/errors';

class Lamp extends QomObject {}
registerType({ name: 'lit', parent: 'interface' });
registerType({
  name: 'light',
  abstract: true,
  class: Lamp,
  interfaces: ['lit'],
  properties: [{ name: 'level', kind: 'uint8', description: 'Brightness' }],
});
registerType({ name: 'torch', parent: 'light' });
registerType({ name: 'beacon', parent: 'light', description: 'Flashes' });
registerType({
  name: 'panel',
  instanceInit() {
    throw new Error('constructed');
  },
  properties: [
    { name: 'serial', kind: 'str', readonly: true },
    { name: 'load', kind: 'number', get: () => 1 },
    { name: 'key', kind: 'str', set() {} },
    { name: 'peer', link: () => Lamp },
    { name: 'remote', link: 'not-loaded' },
    { name: 'main', child: 'torch' },
    { name: 'spare', child: true },
    { name: 'level', alias: 'main' },
    { name: 'spare-level', alias: 'spare', property: 'level' },
  ],
});

describe('typeInfo', () => {
  it('describes a type with all that it inherits', () => {
    const value = { role: 'value', readable: true };
    expect(typeInfo('beacon')).toEqual({
      name: 'beacon',
      parent: 'light',
      abstract: false,
      description: 'Flashes',
      interfaces: ['lit'],
      properties: [
        { ...value, name: 'type', type: 'string', writable: false },
        { ...value, name: 'level', type: 'uint8', writable: true, description: 'Brightness' },
      ],
    });
  });

  it('takes a class, a name or an object', () => {
    expect(typeInfo(Lamp)).toEqual(typeInfo('light'));
    expect(typeInfo(create('torch'))).toEqual(typeInfo('torch'));
  });

  it('is frozen throughout', () => {
    const info = typeInfo('torch');
    const parts = [info, info.interfaces, info.properties, ...info.properties];
    expect(parts.every(Object.isFrozen)).toBe(true);
  });

  it.each(['object', 'interface'])('shows %s as an abstract root', (name) => {
    expect(typeInfo(name)).toMatchObject({ parent: undefined, abstract: true });
  });

  it.each([
    ['serial', 'str', 'value', true, false],
    ['load', 'number', 'value', true, false],
    ['key', 'str', 'value', false, true],
    ['peer', 'link<light>', 'link', true, true],
    ['remote', 'link<not-loaded>', 'link', true, true],
    ['main', 'child<torch>', 'child', true, false],
    ['spare', 'child<object>', 'child', true, false],
    ['level', 'uint8', 'alias', true, true],
    ['spare-level', 'any', 'alias', true, true],
  ])('shows %s as %s without running a constructor', (name, type, role, readable, writable) => {
    const property = typeInfo('panel').properties.find((each) => each.name === name);
    expect(property).toMatchObject({ type, role, readable, writable });
  });
});

describe('listTypes', () => {
  const names = (filter) => listTypes(filter).map(({ name }) => name);

  it.each([
    [{ implements: Lamp }, ['beacon', 'torch']],
    [{ implements: 'lit' }, ['beacon', 'torch']],
    [{ implements: 'light', abstract: true }, ['beacon', 'light', 'torch']],
    [{ implements: 'lit', abstract: true }, ['beacon', 'light', 'lit', 'torch']],
  ])('filters by cast with %p, sorted by name', (filter, expected) => {
    expect(names(filter)).toEqual(expected);
  });

  it('lists every concrete type by default', () => {
    expect(names()).toEqual(expect.arrayContaining(['container', 'panel']));
    expect(listTypes().filter((type) => type.abstract)).toEqual([]);
  });

  it('includes the types that a classInit registers meanwhile', () => {
    registerType({ name: 'maker', classInit: () => registerType({ name: 'made' }) });
    expect(names()).toContain('made');
  });

  it('refuses a bad filter', () => {
    expectQomError(() => listTypes('light'), 'invalid-argument', 'listTypes takes an object');
    expectQomError(() => listTypes({ implement: 'lit' }), 'invalid-argument', "'implements'?");
    expectQomError(() => listTypes({ implements: 'ligth' }), 'unknown-type', "'light'?");
  });
});
