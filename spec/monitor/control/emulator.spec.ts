import { Timer, addressSpaceOf, advanceTime, notifyHost, timeOf, unparent } from 'typeqom';
import { Emulator } from 'typeqom/monitor';
import '../../../samples/mps2';
import { expectQomError } from '../../support/errors';
import { startRig } from '../rig';

const MS = 1_000_000n;
const HOST_RESET = ['RESET', { guest: false, reason: 'host-qmp-system-reset' }];

describe('the run state', () => {
  it('is announced only when it changes', () => {
    const { emulator, events } = startRig({ paused: true });
    const steps = ['stop', 'resume', 'resume', 'reset', 'stop', 'stop', 'reset'];
    const states = steps.map((step) => (emulator[step](), emulator.status));
    expect(states.join(' ')).toBe('prelaunch running running running paused paused prelaunch');
    expect(events).toEqual(['RESUME', HOST_RESET, 'STOP', HOST_RESET]);
  });

  it('is final after quit', async () => {
    const { emulator, events } = startRig();
    for (const step of ['quit', 'quit', 'resume', 'stop']) emulator[step]();
    await emulator.finished;
    expect(emulator.status).toBe('shutdown');
    expect(events).toEqual([['SHUTDOWN', { guest: false, reason: 'host-qmp-quit' }]]);
  });

  it('belongs to one emulator at a time', () => {
    const { emulator, machine } = startRig();
    expectQomError(() => new Emulator(machine), 'in-use');
    emulator.quit();
    expect(new Emulator(machine, { paused: true }).status).toBe('prelaunch');
  });

  it.each([{ clock: 'host' }, { pasued: true }, { name: 1 }])(
    'refuses the options %p',
    (options) => {
      expectQomError(() => startRig(options as never), 'invalid-argument');
    },
  );
});

describe('events', () => {
  it("tell of the watchdog before its reset, and of the host's next reset as the host's", () => {
    const { emulator, system, events } = startRig({ paused: true }, 'mps2-an385-machine');
    addressSpaceOf(system).write32(0x4000_8f00, 1);
    addressSpaceOf(system).write32(0x4000_8f04, 1);
    emulator.reset();
    expect(events).toEqual([
      ['WATCHDOG', { action: 'reset' }],
      ['RESET', { guest: true, reason: 'guest-reset' }],
      HOST_RESET,
    ]);
  });

  it('tell of a deleted device', () => {
    const { machine, events } = startRig();
    unparent(machine.pins);
    expect(events).toEqual([['DEVICE_DELETED', { path: '/machine/pins' }]]);
  });

  it('reach the other listeners when one throws', () => {
    const { emulator, machine, warnings } = startRig();
    const heard = jest.fn();
    emulator.onEvent(() => JSON.parse(''));
    const stop = emulator.onEvent(heard);
    notifyHost(machine.pins, 'PING');
    stop();
    emulator.emit('PONG');
    expect(heard.mock.calls).toEqual([[{ event: 'PING', timestamp: expect.any(Object) }]]);
    expect(warnings[0]).toMatch('A listener for the event PING failed');
  });

  it('need a name, and an object for data', () => {
    const { emulator, machine } = startRig();
    expectQomError(() => emulator.emit(''), 'invalid-argument');
    expectQomError(() => notifyHost(machine, 'PING', [] as never), 'invalid-argument');
  });
});

describe('the wall clock', () => {
  beforeEach(() => void jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
  afterEach(() => void jest.useRealTimers());

  it('runs a timer that was set while it waited', async () => {
    const { machine } = startRig({});
    const rings: bigint[] = [];
    await jest.advanceTimersByTimeAsync(1);
    new Timer(machine, () => rings.push(timeOf(machine))).at(5n * MS);
    await jest.advanceTimersByTimeAsync(10);
    expect(rings).toEqual([5n * MS]);
  });

  it('counts only the time for which the machine ran', () => {
    const { emulator, system } = startRig({ paused: true });
    for (const step of ['resume', 'stop', 'resume', 'syncTime']) {
      jest.advanceTimersByTime(7);
      emulator[step]();
    }
    expect(timeOf(system)).toBe(14n * MS);
  });

  it('is not followed by a manual clock', () => {
    const { emulator, system } = startRig();
    jest.advanceTimersByTime(7);
    emulator.syncTime();
    expect(timeOf(system)).toBe(0n);
  });

  it('goes on from where the program has advanced time to', () => {
    const { emulator, system } = startRig({});
    advanceTime(system, 100n * MS);
    emulator.syncTime();
    jest.advanceTimersByTime(1);
    emulator.syncTime();
    expect(timeOf(system)).toBe(101n * MS);
  });

  it('goes on after a timer throws, and stops where a timer stops it', async () => {
    const { emulator, machine, warnings } = startRig({});
    new Timer(machine, () => JSON.parse('')).after(10);
    new Timer(machine, () => emulator.stop()).after(20);
    await jest.advanceTimersByTimeAsync(5);
    expect(warnings).toEqual([expect.stringMatching('A timer failed at 10 ns')]);
    expect([emulator.status, timeOf(machine)]).toEqual(['paused', 20n]);
  });

  it('falls behind when timers need more time than the host has', () => {
    const { emulator, machine } = startRig({});
    const slow = new Timer(machine, () => (jest.advanceTimersByTime(1), slow.after(1)));
    slow.after(1);
    jest.advanceTimersByTime(1000);
    emulator.syncTime();
    expect(timeOf(machine)).toBe(11n);
  });

  it('leaves no timer of the host behind after quit', async () => {
    const { emulator, machine } = startRig({});
    new Timer(machine, () => {}).after(2n ** 62n);
    await jest.advanceTimersByTimeAsync(1);
    expect(jest.getTimerCount()).toBe(1);
    emulator.quit();
    expect(jest.getTimerCount()).toBe(0);
  });
});
