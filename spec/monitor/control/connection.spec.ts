import { Connection, MAX_UNREAD_EVENTS } from '../../../lib/monitor/control/connection';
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

it('disconnects a client that leaves too many events unread, but not one that reads', async () => {
  const [deaf, keen] = [connect(), connect()];
  deaf.wire.stopReading();
  for (let count = 0; count < 5; count++) {
    for (const { connection } of [deaf, keen]) connection.send('!'.repeat(MAX_UNREAD_EVENTS / 4));
    await keen.wire.ask();
  }
  expect([deaf.wire.destroyed, keen.wire.destroyed]).toEqual([true, false]);
  expect(deaf.warnings).toEqual([expect.stringMatching('events unread')]);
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
