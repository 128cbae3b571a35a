import { alias, child, Device, hook, link, property, qomInterface, qomType } from 'typeqom';
import { resetPhase } from 'typeqom';
import { expectQomError } from '../support/errors';
import { isLegacy } from './dialect';

const on = {
  class(decorator) {
    @decorator
    class Subject extends Device {}
  },
  field(decorator) {
    @qomType('subject')
    class Subject extends Device {
      @decorator level = 0;
    }
  },
  method(decorator) {
    @qomType('subject')
    class Subject extends Device {
      @decorator tick() {}
    }
  },
  getter(decorator) {
    class Subject extends Device {
      @decorator get level() {
        return 0;
      }
    }
  },
  static(decorator) {
    class Subject extends Device {
      @decorator static level = 0;
    }
  },
};

describe('a decorator without parentheses', () => {
  it.each([
    ['qomType', 'class', qomType],
    ['qomInterface', 'class', qomInterface],
    ['property', 'field', property],
    ['link', 'field', link],
    ['child', 'field', child],
    ['alias', 'field', alias],
    ['hook', 'method', hook],
    ['resetPhase', 'method', resetPhase],
  ])('is refused: @%s', (name, place, factory) => {
    expectQomError(() => on[place](factory), 'bad-decorator', `Write @${name}(…)`);
  });
});

describe('a decorator in the wrong place', () => {
  it.each([
    [
      '@property goes on a field, an accessor or a getter, not on the method tick',
      'method',
      property('int'),
    ],
    ['@child goes on a field, not on the getter or setter level', 'getter', child()],
    ['@alias goes on a field, not on the method tick', 'method', alias('uart')],
    ['@hook goes on a method, not on the field level', 'field', hook()],
    ['@resetPhase goes on a method, not on the getter', 'getter', resetPhase('hold')],
    ['@link goes on a member, not on a class', 'class', link(Device)],
    ['@qomType goes on a class', 'field', qomType('misplaced')],
    ['@qomInterface goes on a class', 'static', qomInterface('misplaced')],
    ['cannot go on the static level. Remove static', 'static', property('int')],
  ])('is refused: %s', (message, place, decorator) => {
    expectQomError(() => on[place](decorator), 'bad-decorator', message);
  });

  // Not every compiler accepts these as syntax, so the specs make the compiler's call.
  const context = { kind: 'field', static: false, private: false, metadata: {} };

  it('is refused on a symbol', () => {
    const name = Symbol('level');
    const args = isLegacy ? [{}, name] : [undefined, { ...context, name }];
    expectQomError(() => property('int')(...args), 'bad-decorator', 'Symbol(level)', 'plain name');
  });

  it.each([
    ['Write private level instead', { name: '#level', private: true }],
    ['TypeScript 5.2 or later', { name: 'level', metadata: undefined }],
  ])('is refused where it cannot work: %s', (message, changes) => {
    const decorate = () => property('int')(undefined, { ...context, ...changes });
    expectQomError(decorate, 'bad-decorator', 'level', message);
  });
});

describe('a bad argument', () => {
  it.each([
    ["Did you mean 'abstract'", 'class', () => qomType('subject', { abstrct: true })],
    ["Did you mean 'required'", 'class', () => qomInterface('subject', { require: [] })],
    ["Did you mean 'readonly'", 'field', () => property('int', { readOnly: true })],
    ["Did you mean 'uint32'", 'field', () => property('unit32')],
    ["@link has no option 'weak'", 'field', () => link(Device, { weak: true })],
    ["Did you mean 'realize'", 'field', () => child({ realise: false })],
    ['@alias on level takes names, not undefined', 'field', () => alias()],
    ['@alias on level takes names, not an object', 'field', () => alias('uart', { name: 'x' })],
    ["@hook takes an object of options, not 'first'", 'method', () => hook('first')],
    ["chain tick() of type 'subject'", 'method', () => hook({ parent: 'before' })],
    ["'entre' is not a reset phase for tick()", 'method', () => resetPhase('entre')],
    ['Use one of enter, hold, exit, legacy', 'method', () => resetPhase()],
  ])('is refused: %s', (message, place, make) => {
    expectQomError(() => on[place](make()), 'invalid-argument', message);
  });

  it.each([
    ['link', link],
    ['child', child],
  ])('is refused where an import cycle gives @%s an undefined class', (name, factory) => {
    expectQomError(() => factory(undefined), 'unknown-type', `@${name}`, '() => TheClass');
  });
});
