import { create, Device, hook, isA, link, listProperties, property, QomObject } from 'typeqom';
import { qomInterface, qomType, typeInfo } from 'typeqom';
import { expectQomError } from '../support/errors';

const names = (type) => typeInfo(type).properties.map(({ name }) => name);

@qomType('base', { abstract: true, description: 'A base' })
class Base extends QomObject {
  static vendor = 'acme';
  @property('uint8') shared = 1;
}

@qomType('left')
class Left extends Base {
  @property('uint8') onlyLeft = 2;
  @hook() tick() {}

  static make() {
    return create(Left);
  }
}

@qomType('right')
class Right extends Base {
  @link(Left) onlyRight?: Left;
  tick() {}
}

describe('@qomType', () => {
  it('registers the class and its options at definition', () => {
    expect(typeInfo('base')).toMatchObject({
      parent: 'object',
      abstract: true,
      description: 'A base',
    });
    expect(typeInfo(Left)).toMatchObject({ name: 'left', parent: 'base', abstract: false });
  });

  it('leaves the class as it was written, with inherited statics as class data', () => {
    expect(Object.getPrototypeOf(Left)).toBe(Base);
    expect(Left.make().constructor).toBe(Left);
    expect(create('left')).toBeInstanceOf(Left);
    expect(Left.vendor).toBe('acme');
  });

  it('refuses new, and says to use create', () => {
    expectQomError(() => new Left(), 'direct-construction', `create(${Left.name})`);
  });

  it('takes the nearest registered ancestor as the parent', () => {
    class Between extends Left {}
    @qomType('below')
    class Below extends Between {}
    expect(typeInfo(Below).parent).toBe('left');
    expectQomError(() => create(Between), 'unregistered-class', '@qomType');
  });

  it('runs class hooks once, at first use, after the static initializers', () => {
    const seen = [];
    @qomType('lazy', { classData: 7, classInit: (own, data) => seen.push([own.size, data]) })
    class Lazy extends QomObject {
      static size = 4;
    }
    expect(seen).toEqual([]);
    create(Lazy);
    create(Lazy);
    expect(seen).toEqual([[4, 7]]);
  });

  it("keeps the TypeInfo, with only the class's own members, as 'qom:typeinfo'", () => {
    expect(Reflect.getOwnMetadata('qom:typeinfo', Left)).toMatchObject({
      name: 'left',
      class: Left,
      properties: [{ member: 'onlyLeft', kind: 'uint8' }],
      hooks: [{ method: 'tick' }],
    });
  });

  it('leaks no property to a sibling, a parent or a subclass without members', () => {
    @qomType('bare')
    class Bare extends Left {}
    expect(names(Base)).toEqual(['type', 'shared']);
    expect(names(Left)).toEqual(['type', 'shared', 'only-left']);
    expect(names(Right)).toEqual(['type', 'shared', 'only-right']);
    expect(listProperties(create(Bare)).map(({ name }) => name)).toEqual(names(Left));
  });

  it('leaks no hook to a sibling', () => {
    @qomType('free')
    class Free extends Right {
      override tick() {
        return 'alone';
      }
    }
    create(Left);
    expect(create(Free).tick()).toBe('alone');
  });

  it('refuses a name that is taken, and keeps the first type', () => {
    const define = () => {
      @qomType('left')
      class Again extends QomObject {}
    };
    expectQomError(define, 'duplicate-type', "'left'");
    expect(create('left')).toBeInstanceOf(Left);
  });

  it('refuses a class that is no QomObject', () => {
    const define = () => {
      @qomType('plain')
      class Plain {}
    };
    expectQomError(define, 'bad-parent', "'plain'", 'must extend QomObject');
  });
});

describe('@qomInterface', () => {
  @qomInterface('dimmable', { required: ['dim'] })
  abstract class Dimmable {
    abstract dim(level: number): number;

    off?() {
      return this.dim(0);
    }
  }

  @qomInterface('fading')
  abstract class Fading extends Dimmable {}

  @qomType('lamp', { interfaces: [Fading] })
  class Lamp extends QomObject {
    dim(level) {
      return level + 1;
    }
  }

  it('makes implementers instances of it and of the interface that it extends', () => {
    expect(typeInfo(Fading).parent).toBe('dimmable');
    expect(create(Lamp)).toBeInstanceOf(Dimmable);
    expect(isA(create(Lamp), Fading)).toBe(true);
    expect(create(Left)).not.toBeInstanceOf(Dimmable);
  });

  it('gives implementers its default methods', () => {
    expect(create(Lamp).off()).toBe(1);
  });

  it('checks required methods when a concrete implementer is defined', () => {
    @qomType('unlit', { abstract: true, interfaces: [Dimmable] })
    class Unlit extends QomObject {}
    const define = () => {
      @qomType('dark')
      class Dark extends Unlit {}
    };
    expectQomError(define, 'missing-method', "'dark'", 'dim()', "'dimmable'");
  });

  it('refuses a field', () => {
    const define = () => {
      @qomInterface('stateful')
      abstract class Stateful {
        level = 0;
      }
    };
    expectQomError(define, 'invalid-interface', "'stateful'", 'level');
  });

  it('refuses to extend a type of objects', () => {
    const define = () => {
      @qomInterface('mixed')
      abstract class Mixed extends Device {}
    };
    expectQomError(define, 'invalid-interface', "'mixed'", "'device'", 'abstract: true');
  });
});
