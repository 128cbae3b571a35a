import { alias, child, childrenOf, create, Device, getProperty, link, property } from 'typeqom';
import { qomType, realize, register, reset, setProperty, unref } from 'typeqom';
import { Machine, SysBusDevice, System, addressSpaceOf, mapDevice } from 'typeqom';
import { loadSnapshot, saveSnapshot, startMachine } from 'typeqom';
import { expectQomError } from '../support/errors';
import { rig } from '../support/registers';
import { definesFields } from './dialect';

@qomType('led')
class Led extends Device {
  @property('uint8', { max: 9 }) accessor level = 1;
  @property('uint8', { mutable: true }) accessor phase = 0;
  @property('uint8', { readonly: true }) accessor faults = 0;
  finalized = false;

  protected override finalize() {
    this.finalized = true;
  }
}

@qomType('panel')
class Panel extends Device {
  @link(Led) accessor strong: Led | undefined;
  @link(Led, { strong: false }) accessor weak: Led | undefined;
  @child() first = create(Led);
  @child() accessor second = create(Led);
  @child() third = create(Led);
  @alias('second') accessor level: number;
}

describe('@property on an accessor', () => {
  it('checks every assignment, and keeps the old value', () => {
    const led = create(Led, { level: 2 });
    expectQomError(() => (led.level = 10), 'out-of-range', 'level');
    expect(getProperty(led, 'level')).toBe(2);
  });

  it('is locked by realize unless mutable', () => {
    const led = create(Led);
    realize(led);
    expectQomError(() => (led.level = 2), 'locked-property', 'level');
    led.phase = 2;
    expect(led.phase).toBe(2);
  });

  it('can be assigned, but not set by name, if readonly', () => {
    const led = create(Led);
    led.faults = 1;
    expectQomError(() => setProperty(led, 'faults', 2), 'not-writable', 'faults');
    expect(led.faults).toBe(1);
  });

  it('has its initializer checked by create', () => {
    @qomType('bad-default')
    class BadDefault extends Device {
      @property('uint8') accessor level = 256;
    }
    expectQomError(() => create(BadDefault), 'out-of-range', 'level');
  });

  it("takes a new default from a subclass's constructor", () => {
    @qomType('bright')
    class Bright extends Led {
      constructor() {
        super();
        this.level = 9;
      }
    }
    expect(create(Bright).level).toBe(9);
  });

  it("is never silently hidden by a subclass's field", () => {
    @qomType('hiding')
    class Hiding extends Led {
      override level = 10;
    }
    expectQomError(() => create(Hiding), definesFields ? 'hidden-member' : 'out-of-range', 'level');
  });

  it("cannot be replaced by a subclass's accessor", () => {
    @qomType('replacing')
    class Replacing extends Led {
      override accessor level = 2;
    }
    expectQomError(
      () => create(Replacing),
      'hidden-member',
      `${Replacing.name}.level`,
      'constructor',
    );
  });
});

describe('@link on an accessor', () => {
  it('checks an assignment', () => {
    const panel = create(Panel);
    expectQomError(() => (panel.strong = panel), 'wrong-type', "'led'");
  });

  it('holds its target until it is cleared', () => {
    const [panel, led] = [create(Panel), create(Led)];
    panel.strong = led;
    unref(led);
    expect(led.finalized).toBe(false);
    panel.strong = undefined;
    expect(led.finalized).toBe(true);
  });

  it('clears, if weak, when its target is finalized', () => {
    const [panel, led] = [create(Panel), create(Led)];
    panel.weak = led;
    unref(led);
    expect(panel.weak).toBeUndefined();
  });
});

describe('@child and @alias on an accessor', () => {
  it('adopt in declaration order, among fields too', () => {
    const panel = create(Panel);
    const { first, second, third } = panel;
    expect([...childrenOf(panel)].map((led) => [first, second, third].indexOf(led))).toEqual([
      0, 1, 2,
    ]);
  });

  it('forward as on a field', () => {
    const panel = create(Panel);
    panel.level = 4;
    expect(panel.second.level).toBe(4);
  });
});

it('can be a register, which the guest reads and writes and reset restores', () => {
  @qomType('accessor-register')
  class Watched extends Device {
    @register(0x4) accessor watched = 9;
  }
  const { device, guest } = rig(Watched);
  expect(guest.read(0x4)).toBe(9);
  guest.write(0x4, 0xffff_ffff);
  expect(device.watched).toBe(0xffff_ffff);
  reset(device);
  expect(guest.read(0x4)).toBe(9);
});

it('checks an accessor of a mixin that two types share', () => {
  class WithRevision extends Device {
    @property('uint8') accessor revision = 2;
  }
  @qomType('first-revised')
  class First extends WithRevision {}
  @qomType('second-revised')
  class Second extends WithRevision {}
  for (const type of [First, Second]) {
    expect(() => (create(type).revision = 256)).toThrow(/revision/);
  }
});

it('makes a register read-only, if a subclass overrides only its getter', () => {
  @qomType('two-registers')
  class TwoRegisters extends SysBusDevice {
    @register(0) accessor stored = 1;
    @register(4) get computed() {
      return 2;
    }
    set computed(_) {}
  }
  @qomType('fixed-registers')
  class FixedRegisters extends TwoRegisters {
    get stored() {
      return 8;
    }
    get computed() {
      return 9;
    }
  }
  const system = new System();
  const device = create(FixedRegisters, {}, { parent: system.root });
  realize(device);
  mapDevice(device, 0);
  const memory = addressSpaceOf(system);
  for (const address of [0, 4]) memory.write32(address, 3);
  expect([memory.read32(0), memory.read32(4)]).toEqual([8, 9]);
});

it('is restored from a snapshot', () => {
  @qomType('levelled-machine')
  class Board extends Machine {
    @property('uint8', { mutable: true }) accessor level = 0;
  }
  const [first, second] = [startMachine(Board), startMachine(Board)];
  first.level = 5;
  loadSnapshot(second, saveSnapshot(first));
  expect(second.level).toBe(5);
});
