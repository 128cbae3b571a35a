import { Connection } from '../../../lib/monitor/control/connection';
import { Backlog } from '../../../lib/monitor/transport/backlog';
import { startRig } from '../rig';
import { Wire } from '../wire';

/** Each character is a request. */
function connect(reply: (request: string) => string = (request) => `${request}\n`) {
  const [rig, wire, answer, close] = [startRig(), new Wire(), jest.fn(reply), jest.fn()];
  const connection = new Connection(rig.emulator, wire, { split: String, answer, close });
  return { ...rig, wire, connection, answer, close };
}

it('writes the replies to a chunk at once, each after the events that it caused', async () => {
  const { wire, connection } = connect((request) => (connection.send('!'), `${request}\n`));
  const write = jest.spyOn(wire, 'write');
  expect(await wire.ask('abc')).toEqual(['!a', '!b', '!c']);
  expect(write).toHaveBeenCalledTimes(1);
});

it('runs no request while the client does not read, and loses none', async () => {
  const { wire, answer } = connect((request) => `${request.repeat(100_000)}\n`);
  wire.stopReading();
  const first = await wire.ask('abc', 'de');
  expect([answer.mock.calls.length, wire.isPaused()]).toEqual([1, true]);
  wire.push(null);
  wire.startReading();
  expect([...first, ...(await wire.ask())].map((line) => line[0]).join('')).toBe('abcde');
  expect(wire.writableEnded).toBe(true);
});

it('keeps all the events of a long step for a client that is behind, even at quit', async () => {
  const { wire, connection, emulator, warnings } = connect();
  const events = Array.from({ length: 200 }, (_, index) => `${index}`.padEnd(100_000, '.'));
  wire.stopReading();
  for (const event of events) connection.send(`${event}\n`);
  emulator.quit();
  await Promise.resolve();
  wire.startReading();
  expect((await wire.ask()).join() === events.join()).toBe(true);
  expect([wire.writableEnded, warnings]).toEqual([true, []]);
});

it('disconnects a client whose events cannot be kept, and says why', () => {
  const { wire, connection, warnings } = connect();
  const push = jest.spyOn(Backlog.prototype, 'push').mockImplementation(() => {
    throw new Error('ENOSPC');
  });
  wire.stopReading();
  connection.send('!'.repeat(1_000_000));
  push.mockRestore();
  expect([wire.destroyed, warnings]).toEqual([true, [expect.stringMatching('unread.*ENOSPC')]]);
});

it('closes once when the client vanishes', async () => {
  const { wire, connection, close } = connect();
  wire.destroy(new Error('ECONNRESET'));
  await wire.ask();
  connection.send('late\n');
  expect(await wire.ask()).toEqual([]);
  expect(close).toHaveBeenCalledTimes(1);
});

it('answers the request that quits, and none after it', async () => {
  const { wire, emulator } = connect((request) => (emulator.quit(), `${request}\n`));
  expect(await wire.ask('ab')).toEqual(['a']);
  expect(wire.writableEnded).toBe(true);
});

it('loses only the connection if a protocol throws', async () => {
  const { wire, emulator, warnings } = connect((request) => JSON.parse(request));
  await wire.ask('?');
  expect([wire.destroyed, emulator.status, warnings.length]).toEqual([true, 'running', 1]);
});
