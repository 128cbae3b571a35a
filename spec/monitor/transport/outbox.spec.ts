import { Writable } from 'node:stream';
import { BLOCK_BYTES, Backlog, MEMORY_BYTES } from '../../../lib/monitor/transport/backlog';
import { outboxOf, shareOutbox } from '../../../lib/monitor/transport/outbox';

beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick'] }));
afterEach(() => jest.useRealTimers());

/** An outbox that is ten blocks behind, and whose reader takes a block at each `read`. */
function behind() {
  let finishWrite;
  const stream = new Writable({ write: (_chunk, _encoding, done) => void (finishWrite = done) });
  const outbox = outboxOf(stream);
  outbox.write(Buffer.alloc(10 * BLOCK_BYTES));
  return { stream, outbox, read: () => finishWrite() };
}

it('gives back a backlog in order, while it moves between memory and its file', () => {
  const backlog = new Backlog();
  const [written, read]: Buffer[][] = [[], []];
  for (let index = 0; written.length * 100_003 < 2 * MEMORY_BYTES; index++) {
    written.push(Buffer.alloc(100_003, `${index},`));
    backlog.push(written[index]);
    if (index % 5 === 0) read.push(backlog.shift());
  }
  while (backlog.length > 0) read.push(backlog.shift());
  expect(Buffer.concat(read).equals(Buffer.concat(written))).toBe(true);
});

it('lingers for as long as the reader reads, and then for three seconds', async () => {
  const { outbox, read } = behind();
  const done = jest.fn();
  void outbox.linger().then(done);
  for (let count = 0; count < 5; count++) {
    await jest.advanceTimersByTimeAsync(2500);
    read();
  }
  expect(done).not.toHaveBeenCalled();
  await jest.advanceTimersByTimeAsync(3100);
  expect(done).toHaveBeenCalled();
});

it('refuses output only for a reader that is both far behind and silent', () => {
  const { outbox, read } = behind();
  jest.advanceTimersByTime(20_000);
  expect(outbox.write('a')).toBe(true);
  outbox['backlog'].length += 2 ** 30;
  expect(outbox.write('b')).toBe(false);
  read();
  expect(outbox.write('c')).toBe(true);
});

it('wakes a waiting source when the reader has gone', async () => {
  const { stream, outbox } = behind();
  const ready = new Promise<void>((resolve) => outbox.whenReady(resolve));
  stream.destroy();
  await ready;
  expect(outbox.length).toBe(0);
});

it('has one outbox for a stream and its wrappers', () => {
  const { stream, outbox } = behind();
  const wrapper = new Writable();
  shareOutbox(wrapper, stream);
  expect(outboxOf(wrapper)).toBe(outbox);
});

it('joins small writes, and keeps their order with all other output', () => {
  const written: string[] = [];
  const [first, second] = [1, 2].map(() =>
    outboxOf(
      new Writable({
        write(chunk, _encoding, done) {
          written.push(String(chunk));
          done();
        },
      }),
    ),
  );
  for (const letter of 'ab') first.writeSoon(Buffer.from(letter));
  second.write('c');
  first.writeSoon(Buffer.from('d'));
  second.writeSoon(Buffer.from('e'));
  jest.runAllTicks();
  expect(written).toEqual(['ab', 'c', 'd', 'e']);
});
