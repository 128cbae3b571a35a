import { create, Device, hook, QomObject, qomType, realize, reset, resetPhase } from 'typeqom';
import { Resettable } from 'typeqom';
import { expectQomError } from '../support/errors';

@qomType('counter')
class Counter extends Device {
  log = [];

  @resetPhase('exit') start(type) {
    this.log.push(`start ${type}`);
  }
  @resetPhase('enter') zero() {
    this.log.push('zero');
  }
  @resetPhase('hold') drive() {
    this.log.push('drive');
  }
  @resetPhase('enter') protected clear() {
    this.log.push('clear');
  }
}

function logOfReset(type, resetType?) {
  const object = create(type);
  if (object instanceof Device) realize(object);
  reset(object, resetType);
  return object.log.join(', ');
}

describe('@resetPhase', () => {
  it("runs every method of a phase, ancestors' first, then in declaration order", () => {
    @qomType('extended')
    class Extended extends Counter {
      @resetPhase('enter') also() {
        this.log.push('also');
      }
    }
    expect(logOfReset(Extended, 'wakeup')).toBe('zero, clear, also, drive, start wakeup');
    expect(logOfReset(Counter)).toBe('zero, clear, drive, start cold');
  });

  it('makes the method a hook', () => {
    @qomType('forgetful')
    class Forgetful extends Counter {
      protected override clear() {}
    }
    const names = [`${Forgetful.name}.clear()`, `${Counter.name}.clear()`];
    expectQomError(() => logOfReset(Forgetful), 'missing-super', ...names);
  });

  it("runs an override once, in its ancestor's place, and takes { parent }", () => {
    @qomType('chained')
    class Chained extends Counter {
      @resetPhase('enter', { parent: 'last' }) override zero() {
        this.log.push('before');
      }
      @hook({ parent: 'replace' }) override drive() {}
    }
    expect(logOfReset(Chained)).toBe('before, zero, clear, start cold');
  });

  it("runs a 'legacy' method in place of the inherited phases", () => {
    @qomType('old')
    class Old extends Counter {
      @resetPhase('legacy') all() {
        this.log.push('all');
      }
    }
    expect(logOfReset(Old)).toBe('all');
  });

  it('needs a type that is Resettable', () => {
    const define = (interfaces) => {
      @qomType('plain', { interfaces })
      class Plain extends QomObject {
        log = [];
        @resetPhase('hold') drive() {
          this.log.push('drive');
        }
      }
      return Plain;
    };
    expectQomError(() => define([]), 'not-resettable', 'drive()', "'plain'", '[Resettable]');
    expect(logOfReset(define([Resettable]))).toBe('drive');
  });

  it('cannot move an inherited method to another phase', () => {
    const define = () => {
      @qomType('moved')
      class Moved extends Counter {
        @resetPhase('exit') override zero() {}
      }
    };
    expectQomError(define, 'bad-decorator', `${Counter.name}.zero()`, 'runs in enter', 'Rename');
  });

  it("refuses { parent: 'replace' } under a new name, which would replace nothing", () => {
    const define = () => {
      @qomType('renamed')
      class Renamed extends Counter {
        @resetPhase('enter', { parent: 'replace' }) wipeEverything() {}
      }
    };
    expectQomError(define, 'bad-decorator', 'wipeEverything()', 'Remove the option');
  });

  it('puts a method in one phase only', () => {
    const define = () => {
      @qomType('doubled')
      class Doubled extends Device {
        @resetPhase('enter') @resetPhase('exit') both() {}
      }
    };
    expectQomError(define, 'bad-decorator', 'both()', "'doubled'", 'Keep one');
  });
});
