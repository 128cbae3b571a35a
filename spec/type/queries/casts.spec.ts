import { Device, QomObject, Resettable, callAncestor, cast, classOf, create } from 'typeqom';
import { isA, registerType, tryCast, unref } from 'typeqom';
import { expectQomError } from '../../support/errors';

class Named {
  greet(whom) {
    return `named ${whom}`;
  }
}
class Timer extends QomObject {
  greet(whom) {
    return `timer ${this.id} ${whom}`;
  }
}
class Watchdog extends Timer {
  id = 7;
  greet() {
    return 'watchdog';
  }
}
class Unlisted extends Timer {}
registerType({ name: 'named', parent: 'interface', class: Named });
registerType({ name: 'timer', class: Timer, interfaces: [Named] });
registerType({ name: 'watchdog', class: Watchdog });
const watchdog = create(Watchdog);

describe.each([
  ['an object', watchdog],
  ['a class', Watchdog],
])('a cast of %s', (_, subject) => {
  it.each([Watchdog, Timer, QomObject, Named, 'timer', 'named'])('to %p gives it back', (type) => {
    expect(isA(subject, type)).toBe(true);
    expect(cast(subject, type)).toBe(subject);
    expect(tryCast(subject, type)).toBe(subject);
  });

  it.each([
    [Device, 'bad-cast', "to 'device': its type is watchdog < timer < object"],
    [Resettable, 'bad-cast', "'watchdog' does not list it in its interfaces"],
    ['timr', 'unknown-type', "Unknown type 'timr'. Did you mean 'timer'?"],
  ])('to %p fails', (type, code, text) => {
    expect([isA(subject, type), tryCast(subject, type)]).toEqual([false, undefined]);
    expectQomError(() => cast(subject, type), code, text);
  });
});

describe('a cast', () => {
  it('never goes down to a subtype', () => {
    expect([isA(create(Timer), Watchdog), isA(Timer, Watchdog)]).toEqual([false, false]);
  });

  it.each([undefined, null, 1, 'timer', {}, { ...watchdog }, Object.create(watchdog), Unlisted])(
    'fails for what is no QOM object or type (%#)',
    (value) => {
      expect(tryCast(value, Timer)).toBeUndefined();
      expectQomError(() => cast(value, Timer), 'bad-cast', /it is not a QOM (object|type)/);
    },
  );

  it.each([isA, tryCast, cast])('by %p needs a type and a living object', (check) => {
    expectQomError(() => check(watchdog, undefined), 'unknown-type', 'a class or a type name');
    expectQomError(() => check(watchdog, Unlisted), 'unregistered-class', 'Unlisted', '@qomType');
    const dead = create(Timer);
    unref(dead);
    expectQomError(() => check(dead, Timer), 'finalized', "This 'timer' was finalized", 'ref()');
  });
});

describe('classOf', () => {
  it.each([watchdog, Watchdog, 'watchdog'])('gives the class of its subject (%#)', (subject) => {
    expect(classOf(subject)).toBe(Watchdog);
    expect(classOf(subject, Timer)).toBe(Watchdog);
    expectQomError(() => classOf(subject, Device), 'bad-cast', "Watchdog to 'device'");
  });

  it('refuses other values', () => {
    expectQomError(() => classOf({}), 'not-an-object', 'Expected a QOM object, not an object');
  });
});

describe('callAncestor', () => {
  it.each([
    [Timer, 'timer 7 you'],
    ['timer', 'timer 7 you'],
    [Named, 'named you'],
  ])('runs the implementation that %p has', (ancestor, result) => {
    expect(callAncestor(watchdog, ancestor, 'greet', 'you')).toBe(result);
  });

  it.each([
    [watchdog, Timer, 'missing-method', "'timer' has no method 'gret'. Did you mean 'greet'?"],
    [watchdog, Device, 'bad-cast', "to 'device'"],
    [Watchdog, Timer, 'not-an-object', 'create(Watchdog)'],
  ])('needs an object, its ancestor and a method (%#)', (object, ancestor, code, text) => {
    expectQomError(() => callAncestor(object, ancestor, 'gret'), code, text);
  });
});
