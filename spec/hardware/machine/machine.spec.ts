import { addAcceleratorCompat, addDevice, addGlobal, child, create, getProperty } from 'typeqom';
import { isRealized, Machine, onTrace, pathOf, property, qomType, realize } from 'typeqom';
import { resetMachine, resolvePath, startMachine, System, systemOf } from 'typeqom';
import { SysBusDevice, systemBusOf, tryResolvePath, unparent, unrealize } from 'typeqom';
import { Card, failOnce, log, note, Probe, Rack, stepsOf } from '../../device/fixtures';
import { expectQomError } from '../../support/errors';

@qomType('uart')
class Uart extends SysBusDevice {
  static hotpluggable = false;
  @property('uint8') fifo = 16;
}

@qomType('old-machine')
class OldRack extends Rack {
  static compatProps = [
    { type: Uart, property: 'fifo', value: '1' },
    { type: 'device', property: 'gone', value: 'on', optional: true },
  ];
  @child() uart = create(Uart);

  machineReset(type) {
    note(`before ${type}`);
    super.machineReset(type);
    note('after');
  }
}

function watchedSystem() {
  const [system, warnings] = [new System(), []];
  onTrace(system, 'warning', ({ message }) => warnings.push(message));
  return { system, warnings };
}

describe('startMachine', () => {
  it('realizes the machine, calls setup, then resets', () => {
    startMachine(Rack, {}, { setup: () => note('setup') });
    expect(log).toEqual(['rack.realize', 'host.realize', 'bus.realize', 'setup', 'host.reset']);
  });

  it('makes /machine and its containers, in a fresh system each time', () => {
    const machine = startMachine('rack-machine');
    expect(systemOf(machine)).not.toBe(systemOf(startMachine(Rack)));
    for (const path of ['', '/peripheral', '/peripheral-anon', '/unattached/sysbus']) {
      expect(pathOf(resolvePath(systemOf(machine), `/machine${path}`))).toBe(`/machine${path}`);
    }
  });

  it('counts as hotplugged only what is created afterwards', () => {
    let early;
    const machine = startMachine(Rack, {}, { setup: () => void (early = create(Probe)) });
    const late = create(Probe, {}, { parent: machine });
    [early, late].forEach((device) => realize(device));
    expect([early, late].map((device) => getProperty(device, 'hotplugged'))).toEqual([false, true]);
  });

  it.each(['rack.realize', 'host.realize', 'setup', 'host.reset'])(
    'leaves the system as it was if %s throws',
    (step) => {
      const options = { system: new System(), setup: () => note('setup') };
      failOnce(step);
      expect(() => startMachine(OldRack, {}, options)).toThrow(`${step} failed`);
      expect(log).toContain('host.finalize');
      expect(tryResolvePath(options.system, '/machine')).toBeUndefined();
      const uart = create(Uart, {}, { parent: startMachine(Rack, {}, options) });
      expect(uart.fifo).toBe(16);
      expect(log.at(-1)).toBe('host.reset');
    },
  );

  it('makes a machine that can be unrealized and realized again', () => {
    const machine = startMachine(OldRack);
    const card = addDevice(machine, Card);
    unrealize(machine);
    expect([machine.uart, card].map(isRealized)).toEqual([false, false]);
    realize(machine);
    expect(stepsOf(() => resetMachine(machine))).toContain('card.reset');
  });

  it('refuses a machine that uses the system bus while it is constructed', () => {
    @qomType('hasty-machine')
    class Hasty extends Machine {
      bus = systemBusOf(systemOf(this));
    }
    const options = { system: new System() };
    const start = () => startMachine(Hasty, {}, options);
    expectQomError(start, 'duplicate-property', "'hasty-machine'", "the machine's realize()");
    expect(stepsOf(() => startMachine(OldRack, {}, options))).toContain('host.reset');
  });

  it('allows one machine in a system at a time', () => {
    const system = new System();
    const first = startMachine(OldRack, {}, { system });
    expectQomError(() => startMachine(Rack, {}, { system }), 'duplicate-property', 'new System()');
    unparent(first);
    expect(isRealized(startMachine(OldRack, {}, { system }).uart)).toBe(true);
  });

  it.each([
    [[Probe], 'bad-cast', "'machine'"],
    [[Machine], 'abstract-type', "'machine'"],
    [[Rack, { colour: 1 }], 'unknown-property', 'colour'],
    [[Rack, {}, { setUp() {} }], 'invalid-argument', "'setup'"],
    [[Rack, {}, { setup: 1 }], 'invalid-argument', 'a function as setup'],
    [[Rack, {}, { system: {} }], 'invalid-argument', 'Expected a System'],
    [[Rack, {}, { async setup() {} }], 'async-hook', 'setup()'],
  ])('refuses bad arguments (%#)', (args, code, text) => {
    expectQomError(() => startMachine(...args), code, text);
  });
});

describe('resetMachine', () => {
  it('goes through the machineReset hook, then reports', () => {
    const machine = startMachine(OldRack);
    onTrace(systemOf(machine), 'machine-reset', ({ resetType }) => note(resetType));
    const steps = stepsOf(() => resetMachine(machine, 'wakeup'));
    expect(steps).toEqual(['before wakeup', 'host.reset', 'after', 'wakeup']);
  });

  it('takes only a machine and a reset type', () => {
    const machine = startMachine(Rack);
    expectQomError(() => resetMachine(machine.host), 'bad-cast', '/machine/host');
    expectQomError(() => resetMachine(machine, 1), 'invalid-argument', "'cold'");
  });
});

describe('compat and global properties', () => {
  it("apply the accelerator's, then the machine's, then the user's", () => {
    const [plain, tuned] = [new System(), new System()];
    addGlobal(tuned, 'uart', 'fifo', '3');
    const fifos = [plain, tuned].map((system) => {
      addAcceleratorCompat(system, [{ type: 'uart', property: 'fifo', value: '2' }]);
      return startMachine(OldRack, {}, { system }).uart.fifo;
    });
    expect(fifos).toEqual([1, 3]);
  });

  it('must be listed in an array', () => {
    @qomType('odd-machine')
    class Odd extends Machine {
      static compatProps = { fifo: '1' };
    }
    expectQomError(() => startMachine(Odd), 'invalid-argument', "'odd-machine'", 'an array');
  });

  it('stop a start if they are bad, but only warn at a hotplug', () => {
    const { system, warnings } = watchedSystem();
    addGlobal(system, 'card', 'colour', 'red');
    const setup = (machine) => void addDevice(machine, Card);
    expectQomError(() => startMachine(Rack, {}, { system, setup }), 'unknown-property', 'colour');
    addGlobal(system, 'card', 'tag', 'global');
    expect(addDevice(startMachine(Rack, {}, { system }), Card).tag).toBe('global');
    expect(warnings).toEqual([expect.stringContaining('card.colour=red')]);
  });

  it('draw a warning if unused, unless a hotplug may yet use them', () => {
    const { system, warnings } = watchedSystem();
    for (const type of ['uarts', 'uart', 'card', 'host']) addGlobal(system, type, 'tag', 'x');
    startMachine(Rack, {}, { system });
    expect(warnings).toEqual([
      expect.stringMatching(/uarts\.tag names an unknown type.*'uart'/),
      expect.stringContaining('uart.tag was never used'),
    ]);
  });
});
