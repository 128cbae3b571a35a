import { Device, Machine, QomObject, Timer, child, create, onQuit, onTrace } from 'typeqom';
import { qomType, startMachine, systemOf, timeOf, unparent, unrealize, whenDone } from 'typeqom';
import { Emulator } from 'typeqom/monitor';
import { expectQomError } from '../../support/errors';

@qomType('disk')
class Disk extends Device {}

@qomType('disk-machine')
class Board extends Machine {
  @child() readonly disk = create(Disk);
}

let emulator, disk, warnings, calls;
beforeEach(() => {
  jest.useFakeTimers();
  emulator = new Emulator(startMachine(Board));
  ({ disk } = emulator.machine);
  warnings = [];
  calls = [];
  onTrace(emulator.system, 'warning', ({ message }) => warnings.push(message));
});
afterEach(() => jest.useRealTimers());

const pass = (ms) => jest.advanceTimersByTimeAsync(ms);
const after = (ms, value?) => new Promise((resolve) => setTimeout(resolve, ms, value));
const failing = () => Promise.reject(new Error('no medium'));
const note = (value) => calls.push([value, timeOf(emulator.system)]);

describe('whenDone', () => {
  it("calls back at the wall clock's time, in the owner's system", async () => {
    whenDone(disk, after(7, 'data'), note);
    whenDone(disk, after(8), () => calls.push(systemOf(create(Disk)) === emulator.system));
    await pass(10);
    expect(calls).toEqual([['data', 7_000_000n], true]);
  });

  it('calls back while paused and after a reset, and time stands still', async () => {
    whenDone(disk, after(7, 'data'), note);
    await pass(2);
    emulator.stop();
    emulator.reset();
    await pass(10);
    expect(calls).toEqual([['data', 2_000_000n]]);
  });

  it.each([
    ['a cancellation', (cancel) => cancel()],
    ['unrealize', () => unrealize(disk)],
    ['removal', () => unparent(disk)],
  ])('calls nothing after %s, but still reports a rejection', async (_, end) => {
    const cancels = [whenDone(disk, after(1), note), whenDone(disk, failing(), note, note)];
    end(() => cancels.forEach((cancel) => cancel()));
    await pass(10);
    expect(calls).toEqual([]);
    expect(warnings).toEqual(['Asynchronous work of /machine/disk failed: no medium']);
  });

  it('calls nothing if a timer that was due first removes the owner', async () => {
    whenDone(disk, after(1), note);
    new Timer(disk, () => unparent(disk)).after(999_999);
    await pass(10);
    expect([calls, warnings]).toEqual([[], []]);
  });

  it('gives a rejection to onError alone', async () => {
    whenDone(disk, failing(), note, (error: Error) => note(error.message));
    await pass(0);
    expect([calls, warnings]).toEqual([[['no medium', 0n]], []]);
  });

  it.each([
    ['a rejection', failing, note, 'no medium'],
    ['a callback that throws', () => after(1), () => JSON.parse('{'), 'JSON'],
    ['an async callback', () => after(1), async () => {}, 'Remove async'],
  ])('warns of %s', async (_, work, callback, text) => {
    whenDone(disk, work(), callback);
    await pass(1);
    expect(warnings).toEqual([expect.stringContaining(text)]);
  });

  it('refuses what is no promise or no callback', () => {
    expectQomError(() => whenDone(disk, failing as never, note), 'invalid-argument', 'promise');
    expectQomError(() => whenDone(disk, after(1), undefined), 'invalid-argument', 'onDone');
  });
});

describe('onQuit', () => {
  it('flushes once, newest first, at the present time', async () => {
    for (const name of ['old', 'new']) onQuit(disk, () => note(name));
    await pass(3);
    emulator.quit();
    emulator.quit();
    expect(calls).toEqual([
      ['new', 3_000_000n],
      ['old', 3_000_000n],
    ]);
  });

  it('skips a handler that is cancelled, or whose device has gone', () => {
    onQuit(emulator.machine, note)();
    onQuit(disk, note);
    onQuit(emulator.machine, () => unparent(disk));
    emulator.quit();
    expect([calls, warnings]).toEqual([[], []]);
  });

  it('waits for a promise, and leaves no timer behind', async () => {
    onQuit(disk, () => after(20, 'saved').then((it) => calls.push(it)));
    emulator.quit();
    void emulator.finished.then(() => calls.push('finished'));
    await pass(20);
    expect([calls, jest.getTimerCount()]).toEqual([['saved', 'finished'], 0]);
  });

  it('warns of a handler that throws, rejects or hangs, and runs the rest', async () => {
    const handlers = [
      () => note('saved'),
      () => new Promise(() => {}),
      failing,
      () => JSON.parse(''),
    ];
    for (const flush of handlers) onQuit(disk, flush);
    emulator.quit();
    await pass(5000);
    await emulator.finished;
    expect(calls).toEqual([['saved', 0n]]);
    expect(warnings).toEqual(
      ['JSON', 'no medium', '5 seconds'].map((text) => expect.stringContaining(text)),
    );
  });

  it('refuses a constructor', () => {
    @qomType('hasty')
    class Hasty extends QomObject {
      readonly cancel = onQuit(this, () => {});
    }
    expectQomError(() => create(Hasty), 'invalid-argument', 'realize()');
  });
});
