import { addBus, assertReset, containerAt, create, isInReset, isolateReset } from 'typeqom';
import { realize, releaseReset, reset, resetMachine, System, systemBusOf } from 'typeqom';
import { systemOf, unparent } from 'typeqom';
import { expectQomError } from '../support/errors';
import { add, boot, bootHost, Card, Chip, Domain, drain, held, HOST, log } from './rig';
import { Peripheral, Plain, plug, whole, Wire } from './rig';

describe('devices on no bus or on the system bus', () => {
  const bootSoc = () =>
    boot((machine) => {
      const soc = add(Peripheral, machine, 'soc');
      add(Chip, soc, 'cpu');
      addBus(soc, Wire, {}, { name: 'i2c' });
      add(Peripheral, add(Plain, soc, 'group'), 'uart');
      realize(soc);
      return { soc };
    });
  const SOC = ['uart', 'cpu', 'i2c', 'soc'];

  it('reset with their nearest resettable ancestor: newest first, and before its buses', () => {
    reset(bootSoc().soc);
    expect(log).toEqual(whole(...SOC));
  });

  it.each([
    ['reset', reset],
    ['resetMachine', resetMachine],
    ['a reset of the system bus', (machine) => reset(systemBusOf(systemOf(machine)))],
  ])('reset once each on %s', (_, call) => {
    call(bootSoc().machine);
    expect(log).toEqual(whole(...SOC, 'machine'));
  });

  it.each([
    ['in /machine/unattached', (system) => containerAt(system, '/machine/unattached')],
    ['outside /machine', (system) => containerAt(system, '/objects')],
    ['under the internal root', (system) => system.internalRoot],
    ['under a detached object', (system) => create(Plain, {}, { system })],
    ['under an unrealized device', (system) => add(Chip, system.root, 'asleep')],
  ])('are not forgotten %s', (_, parentIn) => {
    const { machine } = boot((each) => plug(Peripheral, parentIn(systemOf(each)), 'uart') && {});
    resetMachine(machine);
    expect(log).toEqual(whole('uart', 'machine'));
  });

  it('reset with the system bus where there is no machine', () => {
    const system = new System();
    plug(Peripheral, system.root, 'uart');
    plug(Chip, system.root, 'cpu');
    reset(systemBusOf(system));
    expect(log).toEqual(whole('cpu', 'uart'));
  });

  it('share one assertion between the machine and the system bus', () => {
    const { machine, soc } = bootSoc();
    const bus = systemBusOf(systemOf(machine));
    assertReset(bus);
    expect(held(machine, bus, soc)).toEqual(['machine', 'sysbus', 'soc']);
    releaseReset(machine);
    expect(held(machine, bus, soc)).toEqual([]);
  });
});

describe('the tree of a reset', () => {
  it('has a device under its bus, not under its parent', () => {
    const { machine, right } = bootHost();
    const owner = plug(Chip, machine, 'owner');
    plug(Card, owner, 'c', right);
    drain();
    reset(owner);
    reset(right);
    expect(log).toEqual([...whole('owner'), ...whole('c', 'right')]);
  });

  it('leaves out an unrealized device, which resets only when asked by name', () => {
    const { host } = bootHost();
    const spare = add(Chip, host, 'spare');
    reset(host);
    reset(spare);
    expect(log).toEqual([...whole(...HOST), ...whole('spare')]);
  });

  it('follows changes between resets', () => {
    const { machine, left, a } = bootHost();
    unparent(a);
    plug(Card, machine, 'c', left);
    drain();
    reset(left);
    expect(log).toEqual(whole('c', 'b', 'left'));
  });

  it.each([
    ['children', (above) => plug(Chip, above, 'n'), 990],
    ['buses', (above, top) => addBus(plug(Card, top, undefined, above), Wire), 495],
  ])('may be about 1,000 levels of %s deep', (kind, extend, steps) => {
    const { machine, last } = boot((top) => {
      let at = kind === 'buses' ? addBus(top, Wire) : top;
      for (let step = 0; step < steps; step++) at = extend(at, top);
      return { last: at };
    });
    assertReset(machine);
    expect(isInReset(last)).toBe(true);
    releaseReset(machine);
    expect(log.length).toBeGreaterThan(3 * 990);
    expect(isInReset(last)).toBe(false);
  });
});

describe('isolateReset', () => {
  it('takes a device out of the resets of its bus and machine', () => {
    const { machine, a } = bootHost();
    isolateReset(a);
    resetMachine(machine);
    expect(log).toEqual(whole('right', 'b', 'left', 'host', 'machine'));
  });

  it('makes a domain of all that is below the object', () => {
    const { machine, host } = bootHost();
    isolateReset(host);
    resetMachine(machine);
    reset(host);
    expect(log).toEqual([...whole('machine'), ...whole(...HOST)]);
  });

  it('lets a reset that is under way finish', () => {
    const { left, a } = bootHost();
    assertReset(left);
    isolateReset(a);
    releaseReset(left);
    expect(log).toEqual(whole('b', 'a', 'left'));
  });

  it('refuses what is not resettable', () => {
    expectQomError(() => isolateReset(create(Plain)), 'not-resettable', "'plain'");
  });
});

describe("a user's own Resettable class", () => {
  let machine, left, a, b, domain;
  beforeEach(() => {
    ({ machine, left, a, b } = bootHost());
    domain = add(Domain, machine, 'domain');
  });

  it('resets its children, then those it names in order, once each', () => {
    const inner = add(Domain, domain, 'inner');
    domain.named = new Set([a, undefined, inner, b]);
    reset(domain);
    expect(log).toEqual(whole('inner', 'a', 'b', 'domain'));
  });

  it('resets with its parent, and a device that is reached twice runs once', () => {
    domain.named = [a];
    resetMachine(machine);
    expect([...log].sort()).toEqual(whole(...HOST, 'domain', 'machine').sort());
    expect(held(a, domain)).toEqual([]);
  });

  it('reaches an isolated device, but not an unrealized or finalized one', () => {
    domain.named = [a, b, add(Chip, machine, 'spare')];
    isolateReset(a);
    unparent(b);
    reset(domain);
    expect(log).toEqual(whole('a', 'domain'));
  });

  it('releases what it asserted, and names afresh at the next reset', () => {
    domain.named = [a];
    assertReset(domain);
    domain.named = [b];
    releaseReset(domain);
    reset(domain);
    expect(log).toEqual([...whole('a', 'domain'), ...whole('b', 'domain')]);
  });

  it.each([
    ['itself', () => [domain], 'cycle', 'isolateReset()'],
    ['its parent', () => [machine], 'cycle', 'resetChildren()'],
    ['no list', () => a, 'not-an-object', 'resetChildren() of /machine/domain'],
    ['a number', () => [a, 5], 'not-an-object', 'gave 5'],
    ['a plain object', () => [add(Plain, machine, 'plain')], 'not-resettable', '/machine/plain'],
  ])('is refused before any phase if it names %s', (_, named, code, fragment) => {
    domain.named = named();
    expectQomError(() => reset(domain), code, fragment);
    domain.named = [left];
    reset(domain);
    expect(log).toEqual(whole('b', 'a', 'left', 'domain'));
  });

  it('changes nothing if resetChildren throws', () => {
    domain.resetChildren = () => {
      throw new Error('no list');
    };
    expect(() => assertReset(machine)).toThrow('no list');
    expect([log, held(machine, a, domain)]).toEqual([[], []]);
  });

  it('is refused, with no stack overflow, at the top of an endless chain', () => {
    let last = domain;
    for (let count = 0; count < 5000; count++) [last] = last.named = [create(Domain)];
    expectQomError(() => reset(domain), 'too-deep', '/machine/domain', 'resetChildren()');
    expect(log).toEqual([]);
  });
});
