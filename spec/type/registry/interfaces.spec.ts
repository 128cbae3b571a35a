import { QomObject, cast, classOf, create, isA, registerType, tryCast, typeInfo } from 'typeqom';
import { expectQomError } from '../../support/errors';

class Port {
  width() {
    return 8;
  }
}
class Input extends Port {}
class Output extends Port {
  width() {
    return 16;
  }
}
class Wide {
  width() {
    return 64;
  }
}
registerType({ name: 'port', parent: 'interface', class: Port });
registerType({ name: 'input', class: Input });
registerType({ name: 'output', class: Output });
registerType({ name: 'wide', parent: 'interface', class: Wide });
registerType({ name: 'runner', parent: 'interface', class: class {}, required: ['run'] });

let count = 0;
function define(interfaces, info = {}) {
  const name = `user${count++}`;
  registerType({ name, interfaces, ...info });
  return name;
}

describe('an interface', () => {
  it('covers its implementers, their subtypes and its own ancestors', () => {
    const object = create(define([], { parent: define([Input]) }));
    const faces = [Input, Port, Output];
    expect(faces.map((face) => isA(object, face))).toEqual([true, true, false]);
    expect(faces.map((face) => object instanceof face)).toEqual([true, true, false]);
  });

  it('answers instanceof without a class of its own', () => {
    registerType({ name: 'marker', parent: 'interface' });
    expect(create(define(['marker'])) instanceof classOf('marker')).toBe(true);
  });

  it.each([undefined, null, 1, {}, new Port()])('has no instance in %p', (value) => {
    expect(value instanceof Port).toBe(false);
  });

  it('leaves instanceof as it was for a subclass that is no type', () => {
    class Fake extends Port {}
    expect(new Fake() instanceof Fake).toBe(true);
  });

  it('is not added again where an entry covers it', () => {
    const name = define([Port, Input], { parent: define([Input]) });
    expect(typeInfo(name).interfaces).toEqual(['input']);
  });

  class Stateful {
    level = 0;
  }
  it.each([
    [{ class: Stateful }, 'the field level'],
    [{ instanceInit() {} }, 'instanceInit'],
    [{ instancePostInit() {} }, 'instancePostInit'],
    [{ instanceFinalize() {} }, 'instanceFinalize'],
    [{ interfaces: [Port] }, 'interfaces'],
    [{ properties: [{ name: 'on', kind: 'bool' }] }, 'properties'],
  ])('cannot have %p', (info, what) => {
    const step = () => registerType({ name: 'bad', parent: 'interface', ...info });
    expectQomError(step, 'invalid-interface', `'bad' cannot have ${what}`);
  });

  it('is all that a list of interfaces may hold', () => {
    expectQomError(() => define(['device']), 'invalid-interface', "lists 'device' as an interface");
  });
});

describe('a cast to a base interface', () => {
  it.each([
    ['two siblings', () => define([Input, Output]), "'input' and 'output'"],
    ['the base, then a subtype', () => define([Port, Input]), "'port' and 'input'"],
    ['an inherited base', () => define([Input], { parent: define([Port]) }), "'port' and 'input'"],
  ])('is ambiguous through %s', (_, type, routes) => {
    const object = create(type());
    expectQomError(() => cast(object, Port), 'bad-cast', 'ambiguous', routes);
    expect([tryCast(object, Port), object instanceof Port]).toEqual([undefined, false]);
    expect(cast(object, Input)).toBe(object);
  });

  it('is clear when the subtype is listed first', () => {
    expect(isA(create(define([Input, Port])), Port)).toBe(true);
  });
});

describe('a default method', () => {
  it.each([
    [['input'], 8],
    [['output'], 16],
    [['input', 'output'], 16],
    [['output', 'input'], 16],
  ])('comes from the most derived of %j', (interfaces, width) => {
    expect(create(define(interfaces)).width()).toBe(width);
  });

  it("yields to the class's own method, inherited or not", () => {
    class Own extends QomObject {
      width() {
        return 1;
      }
    }
    const parent = define([Port], { class: Own });
    expect([create(parent).width(), create(define([Output], { parent })).width()]).toEqual([1, 1]);
  });

  it("replaces the parent's default for the subtype alone", () => {
    const parent = define([Port]);
    expect([create(define([Output], { parent })).width(), create(parent).width()]).toEqual([16, 8]);
  });

  it("may be set by the interface's classInit, and may replace one of Object's", () => {
    const classInit = (face) => (face.prototype.toString = () => 'shown');
    registerType({ name: 'showable', parent: 'interface', classInit });
    expect(String(create(define(['showable'])))).toBe('shown');
  });

  it('from two unrelated interfaces is refused', () => {
    const name = define([Port, Wide]);
    expectQomError(() => create(name), 'invalid-interface', "width() from both 'port' and 'wide'");
  });

  it('from two unrelated interfaces can be settled by classInit', () => {
    const classInit = (qomClass) => (qomClass.prototype.width = () => 32);
    expect(create(define([Port, Wide], { classInit })).width()).toBe(32);
  });
});

describe('a required method', () => {
  it('is missed at the definition of a concrete class', () => {
    const step = () => define(['runner'], { class: class Idle extends QomObject {} });
    expectQomError(step, 'missing-method', "lacks run(), which interface 'runner'", 'to Idle');
  });

  it('is left by an abstract type to its subtypes', () => {
    const parent = define(['runner'], { abstract: true });
    expect(typeInfo(parent).interfaces).toEqual(['runner']);
    expectQomError(() => create(define([], { parent })), 'missing-method', 'lacks run()');
  });

  it('is required by derived interfaces too', () => {
    registerType({ name: 'sprinter', parent: 'runner' });
    expectQomError(() => create(define(['sprinter'])), 'missing-method', "'runner' requires");
  });

  it('may come from classInit', () => {
    const classInit = (qomClass) => (qomClass.prototype.run = () => 'ran');
    const name = define(['runner'], { class: class extends QomObject {}, classInit });
    expect(create(name).run()).toBe('ran');
  });
});
