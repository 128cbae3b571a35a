import { create, Device, onTrace, qomType, reset, resetPhase } from 'typeqom';
import { runInheritedReset, System } from 'typeqom';
import { expectQomError } from '../support/errors';

@qomType('base')
class Base extends Device {
  calls = [];
  @resetPhase('exit') start(type) {
    this.calls.push(`start ${type}`);
  }
  @resetPhase('enter') clear(type) {
    this.calls.push(`clear ${type}`);
  }
  @resetPhase('hold') drive(type) {
    this.calls.push(`drive ${type}`);
  }
}

@qomType('derived')
class Derived extends Base {
  @resetPhase('enter') first() {
    this.calls.push('first');
  }
  @resetPhase('enter') second() {
    this.calls.push('second');
  }
  override drive(type) {
    this.calls.push('override');
    super.drive(type);
  }
}

@qomType('legacy')
class Legacy extends Base {
  inherits = false;
  @resetPhase('legacy') old(type) {
    this.calls.push(`old ${type}`);
    if (this.inherits) runInheritedReset(this);
  }
}

@qomType('modern')
class Modern extends Legacy {
  @resetPhase('enter') before() {
    this.calls.push('before');
  }
  @resetPhase('hold') beside() {
    this.calls.push('beside');
  }
  @resetPhase('exit') after() {
    this.calls.push('after');
  }
}

@qomType('older')
class Older extends Modern {
  @resetPhase('legacy') oldest() {
    runInheritedReset(this);
    this.calls.push('oldest');
  }
}

function callsOf(type, fields = {}) {
  const device = Object.assign(create(type) as Base, fields);
  reset(device, 'wakeup');
  return device.calls.join(', ').replaceAll(' wakeup', '*');
}

describe('the methods of a phase', () => {
  it("run ancestors' first, then in declaration order, and an override in its parent's place", () => {
    expect(callsOf(Derived)).toBe('clear*, first, second, override, drive*, start*');
  });

  it('all run although one throws', () => {
    const device = create(Derived);
    jest.spyOn(device, 'first').mockImplementation(() => {
      throw new Error('first failed');
    });
    expect(() => reset(device)).toThrow('first failed');
    expect(device.calls).toEqual(['clear cold', 'second', 'override', 'drive cold', 'start cold']);
  });

  it('must call the method that they override', () => {
    @qomType('forgetful')
    class Forgetful extends Base {
      override clear() {}
    }
    expect(() => callsOf(Forgetful)).toThrow(/Forgetful\.clear\(\).*super\.clear\(\)/);
  });

  it('must not be asynchronous', () => {
    @qomType('slow')
    class Slow extends Device {
      @resetPhase('hold') wait(): unknown {
        return Promise.resolve();
      }
    }
    expect(() => reset(create(Slow))).toThrow(/Slow\.wait\(\).*promise/i);
  });
});

describe('a legacy method', () => {
  it.each([
    ['replaces every inherited phase', Legacy, false, 'old*'],
    ['can run them in order, with its type', Legacy, true, 'old*, clear*, drive*, start*'],
    ["runs in hold among a subclass's phases", Modern, false, 'before, old*, beside, after'],
    [
      'can run another legacy method, which runs its own',
      Older,
      true,
      'before, old*, clear*, drive*, start*, beside, after, oldest',
    ],
  ])('%s', (_, type, inherits, expected) => {
    expect(callsOf(type, { inherits })).toBe(expected);
  });

  it('is the only place for runInheritedReset', () => {
    const device = create(Legacy);
    reset(device);
    expectQomError(() => runInheritedReset(device), 'invalid-argument', "@resetPhase('legacy')");
  });

  it('does not lend that right to the phases that it runs', () => {
    const device = Object.assign(create(Legacy), { inherits: true });
    device.drive = () => runInheritedReset(device);
    expectQomError(() => reset(device), 'invalid-argument', 'runInheritedReset()');
  });
});

describe("the 'reset-phase' event", () => {
  function traced(type, fields = {}) {
    const system = new System();
    const device = Object.assign(create(type, {}, { system }), fields);
    const events = [];
    onTrace(system, 'reset-phase', (event) => events.push(event));
    reset(device, 'wakeup');
    expect(events.every((each) => each.object === device && each.resetType === 'wakeup')).toBe(
      true,
    );
    return events.map(({ phase, className, method }) => `${phase} ${className}.${method}`);
  }

  it("names each class's method as it runs, also through super", () => {
    expect(traced(Derived)).toEqual([
      'enter Base.clear',
      'enter Derived.first',
      'enter Derived.second',
      'hold Derived.drive',
      'hold Base.drive',
      'exit Base.start',
    ]);
  });

  it('shows a legacy method in hold, and then the phases that it runs', () => {
    expect(traced(Legacy, { inherits: true })).toEqual([
      'hold Legacy.old',
      'enter Base.clear',
      'hold Base.drive',
      'exit Base.start',
    ]);
  });
});
