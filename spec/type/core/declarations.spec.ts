import { QomObject, create, enumOf, getProperty, listOf } from 'typeqom';
import { registerType, setProperty, typeInfo } from 'typeqom';
import { expectQomError } from '../../support/errors';

let count = 0;
function define(...properties) {
  const name = `holder${count++}`;
  registerType({ name, properties });
  return name;
}

describe('a declared property', () => {
  it.each([
    ['wrapAt', 'wrap-at'],
    ['hasRxFifo', 'has-rx-fifo'],
    ['isOnByDefault', 'is-on-by-default'],
    ['uart0Irq', 'uart0-irq'],
    ['maxIRQLine', 'max-irq-line'],
    ['numIRQs', 'num-irqs'],
    ['portA', 'port-a'],
    ['i2cBus', 'i2c-bus'],
    ['num_cpus', 'num_cpus'],
  ])('on the member %s is named %s', (member, name) => {
    expect(typeInfo(define({ member, kind: 'bool' })).properties[1].name).toBe(name);
  });

  it('lives in the field that is its name in camelCase', () => {
    expect(create(define({ name: 'wrap-at', kind: 'uint8', default: 7 })).wrapAt).toBe(7);
  });

  it('gives each object its own copy of a default', () => {
    const type = define({ name: 'pins', kind: listOf('uint8'), default: [1] });
    create(type).pins.push(2);
    expect(create(type).pins).toEqual([1]);
  });

  it("prefers the constructor's value to the default", () => {
    class Preset extends QomObject {
      level = 3;
    }
    const properties = [{ name: 'level', kind: 'uint8', default: 1 }];
    registerType({ name: 'preset', class: Preset, properties });
    expect(create(Preset).level).toBe(3);
  });

  it('may live behind callbacks', () => {
    const get = (object) => object.raw / 2;
    const set = (object, value) => (object.raw = value * 2);
    const object = create(define({ name: 'half', kind: 'uint8', get, set }), { half: 4 });
    expect([object.raw, getProperty(object, 'half')]).toEqual([8, 4]);
  });

  it('is a field when its callbacks are undefined', () => {
    const type = define({ name: 'level', kind: 'uint8', get: undefined, set: undefined });
    expect(create(type, { level: 4 }).level).toBe(4);
  });

  it('keeps within min and max, both included', () => {
    const object = create(define({ name: 'level', kind: 'uint64', min: 2, max: 4n }));
    for (const level of [2n, 4n]) setProperty(object, 'level', level);
    expectQomError(() => setProperty(object, 'level', 1), 'out-of-range', 'at least 2, not 1');
    expectQomError(() => setProperty(object, 'level', 5), 'out-of-range', 'at most 4, not 5');
    expect(object.level).toBe(4n);
  });

  const kind = 'uint8';
  it.each([
    [null, 'invalid-argument', 'such as { name, kind }, not null'],
    ['level', 'invalid-argument', "such as { name, kind }, not 'level'"],
    [{ kind }, 'invalid-name', 'undefined cannot name a property'],
    [{ name: '', kind }, 'invalid-name', 'non-empty'],
    [{ name: 'a/b', kind }, 'invalid-name', "without '/'"],
    [{ name: 'pin[*]', kind }, 'invalid-name', 'cannot be numbered'],
    [{ name: '__proto__', kind }, 'invalid-name', "replace Object's __proto__"],
    [{ name: 'to-string', kind }, 'invalid-name', "replace Object's toString"],
    [{ name: 'x' }, 'invalid-argument', 'needs one of kind, link, child or alias'],
    [{ name: 'x', kind: 'unit8' }, 'invalid-argument', "Did you mean 'uint8'?"],
    [{ name: 'x', kind: 'float' }, 'invalid-argument', 'Use one of bool, str'],
    [{ name: 'x', kind: Number }, 'invalid-argument', 'Expected a property kind, not Number'],
    [{ name: 'x', kind, defualt: 1 }, 'invalid-argument', "Did you mean 'default'?"],
    [{ name: 'x', kind, link: 'object' }, 'invalid-argument', "no option 'link'"],
    [{ name: 'x', kind, get: 1 }, 'invalid-argument', 'a function for get'],
    [{ name: 'x', kind, readonly: 'no' }, 'invalid-argument', 'a boolean for readonly'],
    [{ member: 1, kind }, 'invalid-argument', 'a string for member'],
    [{ member: 'x', kind, get: () => 1 }, 'invalid-argument', 'both a member and get or set'],
    [{ name: 'x', kind, min: 2, max: 1 }, 'invalid-argument', 'min at most max'],
    [{ name: 'x', kind: 'str', min: 1 }, 'invalid-argument', 'only on a numeric kind'],
    [{ name: 'x', kind: enumOf('E', ['a']), max: 1 }, 'invalid-argument', 'a numeric kind'],
    [{ name: 'x', link: undefined }, 'unknown-type', 'write () => TheClass'],
    [{ name: 'x', child: undefined }, 'unknown-type', 'write () => TheClass'],
  ])('may not be %j', (property, code, text) => {
    expectQomError(() => define(property), code, "of type 'holder", text);
  });

  it('may not reuse a name or a member', () => {
    const level = { name: 'level', kind };
    expectQomError(() => define(level, level), 'duplicate-property', "property 'level' twice");
    const onLevel = () => define(level, { name: 'other', member: 'level', kind });
    expectQomError(onLevel, 'duplicate-property', 'a property on level twice');
  });

  it("may not shadow an ancestor's", () => {
    const step = () => define({ name: 'type', kind });
    expectQomError(step, 'duplicate-property', "'type' as its ancestor 'object' does", 'rename');
  });
});
