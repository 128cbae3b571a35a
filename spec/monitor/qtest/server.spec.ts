import fc from 'fast-check';
import { DownCounter, Timer, addressSpaceOf } from 'typeqom';
import { serveQtest } from 'typeqom/monitor';
import { MAX_TRANSFER } from '../../../lib/monitor/qtest/arguments';
import { QTEST_COMMANDS } from '../../../lib/monitor/qtest/commands';
import { BROKEN, startRig } from '../rig';
import { Wire } from '../wire';

function connect(rig = startRig(), options = {}) {
  const wire = new Wire();
  serveQtest(rig.emulator, wire, options);
  const ask = (...lines: string[]) => wire.ask(lines.map((line) => `${line}\n`).join(''));
  return { ...rig, wire, ask };
}

it.each([
  ['writeq 0 0xfedcba9876543210', '1032547698badcfe'],
  ['writeq 0 18446744073709551615', 'ffffffffffffffff'],
  ['writel 0 -2', 'feffffff00000000'],
  ['writel 0 0x1234567890abcdef', 'efcdab9000000000'],
  ['writew 02 0X1BEEF extra', '0000efbe00000000'],
  ['writeb +1 0377', '00ff000000000000'],
  ['write 0 4 0xabc', 'ab00000000000000'],
  ['write 0 1 0xaabb', 'aa00000000000000'],
  ['b64write 1 3 AQID', '0001020300000000'],
  ['memset 1 2 0x1ab', '00abab0000000000'],
  ['memset 0 0 1', '0000000000000000'],
])('stores what %p says', async (request, bytes) => {
  expect(await connect().ask(request, 'read 0 8')).toEqual(['OK', `OK 0x${bytes}`]);
});

it('reads ones from ports and zeros from the top of memory', async () => {
  const replies = await connect().ask('outb 1 2', 'inb 1', 'inw 1', 'inl 1', 'readq -1');
  const zero = `OK 0x${'0'.repeat(16)}`;
  expect(replies).toEqual(['OK', 'OK 0x00ff', 'OK 0xffff', 'OK 0xffffffff', zero]);
});

it("follows the board's byte order", async () => {
  const { ask, system } = connect();
  addressSpaceOf(system).byteOrder = 'big';
  expect(await ask('endianness', 'writew 0 0x1234', 'read 0 2')).toEqual([
    'OK big',
    'OK',
    'OK 0x1234',
  ]);
});

it('accepts CRLF, blank lines and extra spaces', async () => {
  expect(await connect().wire.ask('\n\r\n  read  0 1 \r\n')).toEqual(['OK 0x00']);
});

it.each([
  ['constructor', "Unknown command 'constructor'"],
  ['writel 0', 'The value is missing'],
  ['writel 0 08', "not '08'"],
  ['writel 0 0x10000000000000000', '64 bits'],
  ['writel 0 18446744073709551616', '64 bits'],
  ['read 0 0', 'from 1 to'],
  [`memset 0 ${MAX_TRANSFER + 1} 1`, `to ${MAX_TRANSFER}`],
  ['write 0 2 0x11zz', 'hexadecimal'],
  ['b64write 0 2 AQ!D', 'base64'],
  ['inb 0x10000', 'port'],
  ['irq_intercept_in /machine', 'Unknown device'],
  ['irq_intercept_out_named pins alarn', 'alarm'],
  ['set_irq_in pins nope 0 1', 'no input'],
  [`readl ${BROKEN}`, 'The device is broken.'],
])('fails %p and changes nothing', async (request, reason) => {
  const [reply, ...rest] = await connect().ask(request, 'read 0 4');
  expect(reply).toMatch(/^FAIL /);
  expect(reply).toContain(reason);
  expect(rest).toEqual(['OK 0x00000000']);
});

it('takes the longest transfer, and refuses a longer line before it ends', async () => {
  const { wire, ask } = connect();
  const request = `write 0 ${MAX_TRANSFER} 0x${'ab'.repeat(MAX_TRANSFER)}`;
  expect(await ask(request)).toEqual(['OK']);
  expect(await wire.ask(request, '0'.repeat(1024))).toEqual([
    expect.stringMatching('^FAIL A line'),
  ]);
  expect(await ask('00', 'read 0 1')).toEqual(['OK 0xab']);
});

it('goes on without a log that fails', async () => {
  const { ask, warnings } = connect(startRig(), { log: () => JSON.parse('') });
  expect(await ask('endianness')).toEqual(['OK little']);
  expect(warnings).toEqual([expect.stringMatching('log has stopped')]);
});

describe('the clock', () => {
  it('steps by an amount, to the next deadline or to a time, but never back', async () => {
    const { ask, machine } = connect();
    new Timer(machine, () => {}).at(70);
    const steps = ['step 5', 'step', 'step', 'set 100', 'set 9', 'step -1'];
    const replies = await ask(...steps.map((step) => `clock_${step}`));
    expect(replies).toEqual([5, 70, 70, 100, 100, 100].map((time) => `OK ${time}`));
  });

  it('cannot be stepped while it follows the wall clock', async () => {
    const { ask, emulator } = connect(startRig({ paused: true }));
    expect(await ask('clock_step 5')).toEqual(['OK 5']);
    emulator.resume();
    expect(await ask('clock_step 5')).toEqual([expect.stringMatching('^FAIL .*-accel qtest')]);
  });
});

it('has a bare clock_step stop at the zeros of counters that call nothing', async () => {
  const { ask, machine } = connect();
  const muted = new DownCounter(machine, { hz: 1e6, onZero() {} });
  Object.assign(muted, { count: 2, reload: 4, muted: true }).start('periodic');
  Object.assign(new DownCounter(machine, { hz: 1e6 }), { count: 3 }).start('one-shot');
  new Timer(machine, () => {}).at(2500);
  const steps = await ask(...Array(5).fill('clock_step'));
  expect(steps).toEqual(['OK 2000', 'OK 2500', 'OK 3000', 'OK 7000', 'OK 12000']);
  muted.stop();
  expect(await ask('clock_step')).toEqual(['OK 12000']);
});

describe('an intercept', () => {
  it('reports only the lines of the name that it is given', async () => {
    const { ask, machine } = connect();
    expect(await ask('irq_intercept_in pins alarm', 'irq_intercept_out pins alarm')).toEqual([
      expect.stringMatching("^FAIL There is no input 'alarm'"),
      'OK',
    ]);
    machine.pins.outputs[1].raise();
    machine.pins.alarm.raise();
    expect(await ask()).toEqual(['IRQ raise 0']);
  });

  it('reports changes, before the reply to their cause or unasked', async () => {
    const { ask, machine } = connect();
    const line = machine.pins.outputs[1];
    new Timer(machine, () => (line.raise(), line.raise(), machine.pins.alarm.raise())).at(1);
    expect(await ask('irq_intercept_out pins', 'clock_step')).toEqual([
      'OK',
      'IRQ raise 1',
      'OK 1',
    ]);
    line.lower();
    expect(await ask()).toEqual(['IRQ lower 1']);
  });

  it('belongs to its connection', async () => {
    const log = jest.fn();
    const first = connect(startRig(), { log });
    const second = connect(first);
    await first.ask('irq_intercept_out pins');
    first.wire.destroy();
    await second.ask('irq_intercept_out_named pins alarm');
    first.machine.pins.outputs[1].raise();
    first.machine.pins.alarm.raise();
    expect(await second.ask()).toEqual(['IRQ raise 0']);
    expect(log.mock.calls.map(([line]) => line.replace(/ \+?\d+\.\d{6}/, ''))).toEqual([
      '[I] OPENED',
      '[R] irq_intercept_out pins',
      '[S] OK',
      '[I] CLOSED',
    ]);
  });
});

it('gives one reply to each line of random input, however it is split', async () => {
  const word = fc.oneof(
    fc.integer({ min: -2, max: 5000 }).map(String),
    fc.constantFrom('pins', '/machine', '0x', '0xffffffffffffffff', `${BROKEN}`, 'AQID', 'é€'),
    fc.string({ maxLength: 4 }),
  );
  const request = fc
    .tuple(fc.constantFrom(...QTEST_COMMANDS.keys()), fc.array(word, { maxLength: 4 }))
    .map(([verb, words]) => Buffer.from(`${verb} ${words.join(' ')}\n`));
  const noise = fc.uint8Array().map((bytes) => Buffer.from(bytes));
  const input = fc.array(fc.oneof({ arbitrary: request, weight: 4 }, noise), { maxLength: 30 });
  const cuts = fc.array(fc.nat(400), { maxLength: 40 });
  const property = fc.asyncProperty(input, cuts, async (parts, offsets) => {
    const bytes = Buffer.concat([...parts, Buffer.from('\nendianness\n')]);
    const edges = [0, ...offsets.sort((a, b) => a - b)];
    const whole = await connect().wire.ask(bytes);
    const pieces = edges.map((edge, index) => bytes.subarray(edge, edges[index + 1]));
    expect(await connect().wire.ask(...pieces)).toEqual(whole);
    const lines = String(bytes).split('\n');
    expect(whole).toHaveLength(lines.filter((line) => line.trim()).length);
    expect(whole.filter((reply) => !/^(OK|FAIL|ERR)\b/.test(reply))).toEqual([]);
    expect(whole.at(-1)).toBe('OK little');
  });
  await fc.assert(property, { seed: 6, numRuns: 200 });
});
