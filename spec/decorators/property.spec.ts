import { create, Device, enumOf, getProperty, listOf, property, qomType } from 'typeqom';
import { realize, setProperty, typeInfo } from 'typeqom';
import { expectQomError } from '../support/errors';
import { definesFields } from './dialect';

@qomType('timer')
class Timer extends Device {
  @property('uint32', { min: 1, max: 1000, description: 'The top count' }) wrapAt = 256;
  @property('uint64') base64Address = 1n;
  @property('str', { name: 'id_text' }) label = 'timer';
  @property(enumOf('Edge', ['rising', 'falling'])) edge = 'rising';
  @property(listOf('uint8')) taps = [1];
  @property('uint8', { readonly: true }) revision = 2;
  @property('bool', { mutable: true }) protected tracing = false;
  ticks = 0;

  @property('uint32')
  get micros() {
    return this.ticks / 10;
  }
  set micros(value) {
    this.ticks = value * 10;
  }

  @property('bool')
  get running() {
    return this.ticks > 0;
  }

  @property('uint8') last = 0;
}

describe('@property on a field', () => {
  it.each([
    ['wrap-at', 256],
    ['base64-address', 1n],
    ['id_text', 'timer'],
    ['edge', 'rising'],
    ['taps', [1]],
    ['tracing', false],
  ])('gives %s its initializer as the default', (name, value) => {
    expect(getProperty(create(Timer), name)).toEqual(value);
  });

  it('is described without an object', () => {
    const described = typeInfo(Timer).properties.find(({ name }) => name === 'wrap-at');
    expect(described).toMatchObject({ type: 'uint32', description: 'The top count' });
  });

  it('is listed in declaration order, among getters too', () => {
    const names = typeInfo(Timer).properties.map(({ name }) => name);
    expect(names.slice(-4)).toEqual(['tracing', 'micros', 'running', 'last']);
  });

  it('is set by create after the initializer, under either spelling', () => {
    expect(create(Timer, { wrapAt: 5 }).wrapAt).toBe(5);
    expect(create('timer', { 'wrap-at': 6 }).wrapAt).toBe(6);
  });

  it.each([
    ['wrap-at', 0, 'out-of-range'],
    ['wrap-at', 1001, 'out-of-range'],
    ['edge', 'both', 'invalid-value'],
    ['revision', 3, 'not-writable'],
  ])('refuses to set %s to %s, and keeps its value', (name, value, code) => {
    const timer = create(Timer);
    const before = getProperty(timer, name);
    expectQomError(() => setProperty(timer, name, value), code, name);
    expect(getProperty(timer, name)).toBe(before);
  });

  it('takes any assignment, which realize then checks', () => {
    const timer = create(Timer);
    timer.wrapAt = 0;
    expect(getProperty(timer, 'wrap-at')).toBe(0);
    expectQomError(() => realize(timer), 'out-of-range', 'wrap-at');
  });

  it('is locked by realize unless mutable', () => {
    const timer = create(Timer);
    realize(timer);
    expectQomError(() => setProperty(timer, 'wrap-at', 2), 'locked-property', 'wrap-at');
    setProperty(timer, 'tracing', true);
    expect(timer.tracing).toBe(true);
  });

  it('must have a value by realize if required', () => {
    @qomType('needy')
    class Needy extends Device {
      @property('str', { required: true }) file?: string;
    }
    expectQomError(() => realize(create(Needy)), 'required-property', 'file');
  });

  it('takes a new default from a subclass, which may not declare it again', () => {
    @qomType('short-timer')
    class Short extends Timer {
      override wrapAt = 16;
    }
    const define = () => {
      @qomType('again')
      class Again extends Timer {
        @property('uint8') override wrapAt = 16;
      }
    };
    expect([create(Short).wrapAt, create(Timer).wrapAt]).toEqual([16, 256]);
    expectQomError(define, 'duplicate-property', "'again'", "'wrap-at'", "'timer'");
  });

  it('can be kept in a constant and used again', () => {
    const byte = property('uint8');
    @qomType('pair')
    class Pair extends Device {
      @byte low = 1;
      @property('bool') between = true;
      @byte high = 2;
    }
    const names = typeInfo(Pair).properties.map(({ name }) => name);
    expect(names.slice(-3)).toEqual(['low', 'between', 'high']);
  });
});

describe('@property on a getter', () => {
  it('checks a value before the setter sees it, and is never locked', () => {
    const timer = create(Timer);
    realize(timer);
    setProperty(timer, 'micros', 3);
    expectQomError(() => setProperty(timer, 'micros', -1), 'out-of-range', 'micros');
    expect([timer.ticks, getProperty(timer, 'micros')]).toEqual([30, 3]);
  });

  it('is read-only without a setter', () => {
    expect(getProperty(create(Timer, { micros: 1 }), 'running')).toBe(true);
    expectQomError(() => create(Timer, { running: true }), 'not-writable', 'running');
  });

  it("is never silently hidden by a subclass's field", () => {
    @qomType('hiding')
    class Hiding extends Timer {
      override micros = 5;
    }
    if (definesFields)
      expectQomError(() => create(Hiding), 'hidden-member', `${Hiding.name}.micros`);
    else expect(create(Hiding).ticks).toBe(50);
  });
});
