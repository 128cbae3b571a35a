import { addResetHandler, assertReset, onTrace, qomType, ref, releaseReset, reset } from 'typeqom';
import { nameOf, resetMachine, startMachine, systemOf, unparent, unrealize } from 'typeqom';
import { expectQomError } from '../support/errors';
import { asserted, Board, boot, bootHost, Chip, drain, during, held, log } from './rig';
import { Peripheral, plug, types, whole } from './rig';

const handler = (machine, name) =>
  addResetHandler(systemOf(machine), (type) => void log.push(`${name} ${type}`));

describe('resetMachine', () => {
  it('runs the machineReset hook, which acts around the reset, at start-up too', () => {
    @qomType('hooked-machine')
    class Hooked extends Board {
      protected override machineReset(type) {
        log.push(`before ${type}`);
        super.machineReset(type);
        log.push('after');
      }
    }
    const machine = startMachine(Hooked);
    expect(drain()).toEqual(['before cold', ...whole('machine'), 'after']);
    resetMachine(machine, 'wakeup');
    expect([log[0], ...types]).toEqual(['before wakeup', 'wakeup', 'wakeup', 'wakeup']);
  });

  it('ends when it is called from hold', () => {
    const { machine } = boot();
    during('hold machine', () => resetMachine(machine), { always: true });
    resetMachine(machine);
    expect(log).toEqual(whole('machine'));
  });

  it.each([
    ['enter', 'Cannot reset /machine during'],
    ['exit', 'Cannot reset /machine: /machine is in its exit'],
  ])('is refused during %s, in the name of the machine', (name, fragment) => {
    const { machine } = boot();
    during(`${name} machine`, () => resetMachine(machine));
    expectQomError(() => resetMachine(machine), 'reset-in-progress', fragment);
  });

  it("leaves out the system's former machine", () => {
    const { machine } = boot();
    const system = systemOf(machine);
    unparent(ref(machine));
    startMachine(Board, {}, { system });
    expect(log).toEqual(whole('machine'));
  });
});

describe('a reset handler', () => {
  it('runs in hold: before the machine if added at start-up, and else after it, in order', () => {
    const { machine } = boot((top) => handler(top, 'early') && {});
    handler(machine, 'late');
    handler(machine, 'last');
    resetMachine(machine, 'wakeup');
    expect(log.join()).toBe(
      'enter machine,early wakeup,hold machine,late wakeup,last wakeup,exit machine',
    );
  });

  it('does not run on a plain reset, or for another system', () => {
    const { machine } = boot((top) => plug(Peripheral, systemOf(top).internalRoot, 'uart') && {});
    const other = boot();
    handler(machine, 'handler');
    reset(machine);
    resetMachine(other.machine);
    expect(log).toEqual([...whole('uart', 'machine'), ...whole('machine')]);
  });

  it('is removed by its own remover alone, which may be called twice', () => {
    const { machine } = boot();
    const twice = jest.fn();
    const [remove] = [1, 2].map(() => addResetHandler(systemOf(machine), twice));
    remove();
    remove();
    resetMachine(machine);
    expect(twice.mock.calls).toEqual([['cold']]);
  });

  it('stops at once when removed in mid-reset, and starts at the next when added', () => {
    const { machine } = boot();
    const remove = handler(machine, 'old');
    during('hold machine', () => {
      remove();
      handler(machine, 'new');
    });
    resetMachine(machine);
    expect(drain()).toEqual(whole('machine'));
    resetMachine(machine);
    expect(log).toEqual([...asserted('machine'), 'new cold', 'exit machine']);
  });

  it('goes when the device whose realize hook added it is unrealized', () => {
    @qomType('registering')
    class Registering extends Chip {
      protected override realize() {
        handler(this, 'handler');
      }
    }
    const { machine } = boot();
    unrealize(plug(Registering, machine, 'device'));
    drain();
    resetMachine(machine);
    expect(log).toEqual(whole('machine'));
  });

  it.each([
    ['throws', () => JSON.parse('{'), /JSON/],
    ['is asynchronous', async () => {}, /addResetHandler.*promise for \/machine/],
  ])('that %s stops nothing, and an error follows', (_, bad, message) => {
    const { machine } = boot();
    addResetHandler(systemOf(machine), bad);
    handler(machine, 'next');
    expect(() => resetMachine(machine)).toThrow(message);
    expect(log).toEqual([...asserted('machine'), 'next cold', 'exit machine']);
  });

  it('must be a function, given with a system', () => {
    const { machine } = boot();
    const add = addResetHandler as (...args) => unknown;
    expectQomError(() => add(systemOf(machine), 5), 'invalid-argument', 'function, not 5');
    expect(() => add(machine, () => {})).toThrow(/system/i);
  });
});

describe("the 'reset' event", () => {
  const listen = (object) =>
    onTrace(systemOf(object), 'reset', ({ action, object: top, resetType }) =>
      log.push(`${action} ${nameOf(top)} ${resetType}`),
    );

  it('comes before each assertion and release, for the top object alone', () => {
    const { left } = bootHost();
    listen(left);
    assertReset(left);
    drain();
    reset(left, 'wakeup');
    releaseReset(left);
    expect(log.slice(0, 4).join()).toBe(
      'assert left wakeup,release left wakeup,release left cold,exit b',
    );
  });

  it('names the machine on resetMachine', () => {
    const { machine } = boot();
    listen(machine);
    resetMachine(machine);
    expect(log.join()).toBe(
      'assert machine cold,enter machine,hold machine,release machine cold,exit machine',
    );
  });

  it('lets the reset finish when a listener throws', () => {
    const { a } = bootHost();
    onTrace(systemOf(a), 'reset', () => JSON.parse('{'));
    expect(() => reset(a)).toThrow(/JSON/);
    expect(log).toEqual(whole('a'));
  });

  it('resets the rest when a listener removes a device', () => {
    const { left, a } = bootHost();
    onTrace(systemOf(a), 'reset', () => unrealize(a));
    reset(left);
    expect(log).toEqual(whole('b', 'left'));
  });

  it('keeps counts right when a listener unrealizes what is being released', () => {
    const { a } = bootHost();
    assertReset(a);
    const stop = onTrace(systemOf(a), 'reset', () => unrealize(a));
    releaseReset(a);
    stop();
    assertReset(a);
    expect(held(a)).toEqual(['a']);
  });
});
