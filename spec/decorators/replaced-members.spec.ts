import { Clock, Device, QomObject, System, addChild, addRam, child, clockIn } from 'typeqom';
import { create, getProperty, link, listProperties, parentOf, property, qomType } from 'typeqom';
import { ref, setProperty } from 'typeqom';
import { unref } from 'typeqom';
import { expectQomError } from '../support/errors';

const alive = new Set();
beforeEach(() => alive.clear());

@qomType('counted')
class Counted extends Device {
  constructor() {
    super();
    alive.add(this);
  }

  finalize() {
    alive.delete(this);
  }
}

@qomType('plain-soc')
class PlainSoc extends Device {
  @child() uart = create(Counted);
  @child() timers = [create(Counted), create(Counted)];
  @clockIn() clk = create(Clock);
  ram = addRam(this, 'ram', 16);
  #first = [this.uart, this.clk, this.ram];

  first() {
    return this.#first;
  }
}

@qomType('varied-soc')
class VariedSoc extends PlainSoc {
  uart = create(Counted);
  timers = [this.timers[1], create(Counted)];
  clk = create(Clock);
  ram = addRam(this, 'ram', 32);
}

describe('what a replaced initializer made', () => {
  it('stays usable until its owner is finalized, and no longer', () => {
    const soc = create(VariedSoc);
    const replaced = soc.first();
    expect(replaced.map(parentOf)).toEqual([undefined, undefined, soc]);
    unref(soc);
    expect(alive.size).toBe(0);
    for (const each of replaced) expectQomError(() => parentOf(each), 'finalized');
  });

  it('is released at each level, and when an array is changed in place', () => {
    @qomType('twice-varied-soc')
    class TwiceVaried extends VariedSoc {
      uart = create(Counted);
      constructor() {
        super();
        this.timers[0] = create(Counted);
      }
    }
    unref(create(TwiceVaried));
    expect(alive.size).toBe(0);
  });

  it.each([ref, (uart) => addChild(new System().root, 'uart', uart)])(
    'outlives its owner if something else holds it (%#)',
    (hold) => {
      const soc = create(VariedSoc);
      const uart = hold(soc.first()[0]);
      unref(soc);
      expect(alive.size).toBe(1);
      expect(alive.has(uart)).toBe(true);
    },
  );

  it("may be dropped by its owner's finalize hook", () => {
    @qomType('tidy-soc')
    class TidySoc extends VariedSoc {
      finalize() {
        unref(this.first()[0]);
      }
    }
    unref(create(TidySoc));
    expect(alive.size).toBe(0);
  });

  it('excludes an object that was lent, or was never in a child field', () => {
    const lent = create(Counted);
    @qomType('borrower')
    class Borrower extends Device {
      @child() uart = lent;
      helper = create(Counted);
    }
    @qomType('varied-borrower')
    class VariedBorrower extends Borrower {
      uart = create(Counted);
    }
    unref(create(VariedBorrower));
    expect(alive.size).toBe(2);
  });
});

@qomType('paired')
class Paired extends QomObject {
  stored = 1;
  @property('uint8', { required: true }) get level() {
    return this.stored;
  }
  set level(level) {
    this.stored = level;
  }
  @link(Counted) get peer() {
    return undefined;
  }
  set peer(_) {}
}

@qomType('getters-only')
class GettersOnly extends Paired {
  get level() {
    return 9;
  }
  get peer() {
    return undefined;
  }
}

describe('overriding half of a get/set pair', () => {
  it('makes a value or a link read-only, if the half is the getter', () => {
    const object = create(GettersOnly);
    expect(getProperty(object, 'level')).toBe(9);
    expectQomError(() => setProperty(object, 'level', 3), 'not-writable', "'level'");
    expectQomError(() => setProperty(object, 'peer', undefined), 'not-writable', "'peer'");
    expect(listProperties(object).filter(({ writable }) => writable)).toEqual([]);
    expect(create(Paired, { level: 3 }).level).toBe(3);
  });

  it('makes it write-only, if the half is the setter', () => {
    @qomType('setter-only')
    class SetterOnly extends GettersOnly {
      set level(level) {
        this.stored = 2 * level;
      }
    }
    const object = create(SetterOnly, { level: 3 });
    expect(object.stored).toBe(6);
    expectQomError(() => getProperty(object, 'level'), 'not-readable', "'level'");
  });
});
