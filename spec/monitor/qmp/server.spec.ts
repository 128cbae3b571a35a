import fc from 'fast-check';
import { startMachine } from 'typeqom';
import { addQmpCommand, Emulator } from 'typeqom/monitor';
import { expectQomError } from '../../support/errors';
import { Bench, connect } from './client';

let emulator: Emulator;
let client: ReturnType<typeof connect>;

beforeEach(async () => {
  emulator = new Emulator(startMachine(Bench), { name: 'rig', paused: true, clock: 'manual' });
  client = connect(emulator);
  await client.ask('qmp_capabilities');
});
afterEach(() => emulator.quit());

describe('the protocol', () => {
  it('greets as TypeQOM, with no capabilities', async () => {
    const [greeting] = await connect(emulator).send();
    const version = await client.ask('query-version');
    expect(JSON.parse(greeting!)).toEqual({ QMP: { version, capabilities: [] } });
    expect(version.package).toMatch(/^TypeQOM \d/);
  });

  it('has each connection negotiate once, before commands and events', async () => {
    const other = connect(emulator);
    expect(await other.ask('stop')).toBe('CommandNotFound');
    expect(await other.ask('qmp_capabilities', { enable: ['oob'] })).toBe('GenericError');
    emulator.resume();
    expect(await other.all('qmp_capabilities', { enable: [] })).toEqual([{ return: {} }]);
    expect(await other.ask('qmp_capabilities')).toBe('CommandNotFound');
  });

  it('echoes any id, on errors too', async () => {
    const id = '[18446744073709551615, {"a": null}]';
    const replies = await client.send(`{"execute":"stop","id":${id}}{"id":null}`);
    expect(replies[0]).toBe(`{"return": {}, "id": ${id}}`);
    expect(JSON.parse(replies[1]!)).toMatchObject({ error: { class: 'GenericError' }, id: null });
  });

  it.each([
    '[]',
    '1.0 ',
    '{"execute": 1}',
    '{"exec-oob": "stop"}',
    '{"execute": "stop", "arguments": null}',
    '{"execute": "stop", "arguments": {"__proto__": 1}}',
    '{"execute": "qom-list"}',
    '{"execute": "qom-list-types", "arguments": {"implements": null}}',
  ])('answers %s with one GenericError', async (request) => {
    const replies = await client.send(request);
    expect(replies.map((line) => JSON.parse(line).error.class)).toEqual(['GenericError']);
  });

  it('answers after any bytes, however they are split', async () => {
    const chunks = fc.array(fc.uint8Array().map((array) => Buffer.from(array)));
    const property = fc.asyncProperty(chunks, async (noise) => {
      const replies = await client.send(...noise, '\x01{"execute"', ':"query-name"}');
      expect(replies.map((line) => JSON.parse(line)).at(-1)).toEqual({ return: { name: 'rig' } });
    });
    await fc.assert(property, { seed: 6 });
  });

  it('sends run-state events before the reply, and DEVICE_DELETED after it', async () => {
    const order = async (name: string, args?: object) =>
      (await client.all(name, args)).map((message) => message.event ?? 'reply').join();
    expect(await order('cont')).toBe('RESUME,reply');
    expect(await order('stop')).toBe('STOP,reply');
    expect(await order('stop')).toBe('reply');
    expect(await order('system_reset')).toBe('RESET,reply');
    expect(await order('device_add', { driver: 'gadget', id: 'g' })).toBe('reply');
    expect(await order('device_del', { id: 'g' })).toBe('reply,DEVICE_DELETED');
    expect(await order('quit')).toBe('SHUTDOWN,reply');
  });
});

describe('properties', () => {
  const target = (name: string) => `"path": "gadget", "property": "${name}"`;
  const setThenGet = (name: string, value: string) =>
    client.send(
      `{"execute": "qom-set", "arguments": {${target(name)}, "value": ${value}}}`,
      `{"execute": "qom-get", "arguments": {${target(name)}}}`,
    );

  it.each([
    ['wide', '18446744073709551614'],
    ['wide', '-1', '18446744073709551615'],
    ['signed', '-9223372036854775807'],
    ['ratio', '2.0', '2'],
    ['led', '"pwm0"'],
    ['cycles', '5'],
    ['cycles', '9007199254740993'],
    ['mac', '"c0ffee"'],
    ['spans', '[{"base": 9007199254740993}]'],
    ['peer', '"gadget"', '"/machine/gadget"'],
    ['peer', '""'],
  ])('sets %s to %s', async (...[name, value, read = value]) => {
    expect(await setThenGet(name, value)).toEqual(['{"return": {}}', `{"return": ${read}}`]);
  });

  it.each([
    ['wide', '18446744073709551616'],
    ['wide', '1.0'],
    ['signed', '9223372036854775808'],
    ['size', '"1M"'],
    ['led', 'true'],
    ['spans', '[{"base": 1e3}]'],
    ['peer', 'null'],
    ['label', '"locked"'],
  ])('refuses to set %s to %s, naming it', async (name, value) => {
    const [reply] = await setThenGet(name, value);
    expect(JSON.parse(reply!).error).toEqual({
      class: 'GenericError',
      desc: expect.stringContaining(`Property '${name}'`),
    });
  });

  it('fails one request when a device throws', async () => {
    expect(await client.all('qom-get', { path: 'gadget', property: 'broken' })).toEqual([
      { error: { class: 'GenericError', desc: 'sensor fault' } },
    ]);
    const [{ properties }] = await client.ask('qom-list-get', { paths: ['gadget'] });
    expect(properties).toContainEqual({ name: 'broken', type: 'int' });
    expect(properties).toContainEqual({ name: 'led', type: 'bool', value: 'on' });
  });

  it.each([
    ['qom-get', { path: 'left', property: 'type' }, 'DeviceNotFound'],
    ['qom-list', { path: 'left' }, 'GenericError'],
    ['qom-list', { path: 'nope' }, 'DeviceNotFound'],
    ['qom-list-get', { paths: ['/', 'nope'] }, 'DeviceNotFound'],
    ['qom-list-get', { paths: Array(20_000).fill('/machine/gadget') }, 'GenericError'],
    ['qom-set', { path: 'gadget', property: 'peer', value: 'nope' }, 'DeviceNotFound'],
    ['qom-list-properties', { typename: 'nope' }, 'DeviceNotFound'],
    ['qom-list-properties', { typename: 'user-creatable' }, 'GenericError'],
    ['device-list-properties', { typename: 'device' }, 'GenericError'],
    ['device-list-properties', { typename: 'note' }, 'GenericError'],
    ['object-del', { id: 'nope' }, 'GenericError'],
    ['device_del', { id: 'nope' }, 'DeviceNotFound'],
    ['device_del', { id: '/objects' }, 'GenericError'],
  ])("gives QEMU's class of error for %s (%#)", async (name, args, errorClass) => {
    expect(await client.ask(name, args)).toBe(errorClass);
  });
});

describe('types and objects', () => {
  it('lists defaults as qom-get would give them, but none for a string', async () => {
    const [reply] = await client.send(
      '{"execute": "device-list-properties", "arguments": {"typename": "gadget"}}',
    );
    expect(reply).toContain('"type": "uint64", "default-value": 18446744073709551615}');
    expect(reply).toContain('"type": "bytes", "default-value": "0102"}');
    expect(reply).toContain('{"name": "label", "type": "str"}');
    expect(reply).not.toContain('realized');
  });

  it('lists the machines, with none', async () => {
    const machines = await client.ask('query-machines');
    expect(machines.map(({ name }: { name: string }) => name)).toEqual(['bench', 'none']);
  });

  it('takes text in device_add, but only typed values in object-add', async () => {
    const props = { size: '1M', label: 5, led: 'pwm0', spans: [{ base: 1 }] };
    expect(await client.ask('device_add', { driver: 'gadget', id: 'g', ...props })).toEqual({});
    expect(await client.ask('qom-get', { path: 'g', property: 'size' })).toBe(2 ** 20);
    expect(await client.ask('qom-get', { path: 'g', property: 'label' })).toBe('5');
    const note = { 'qom-type': 'note', id: 'n' };
    expect(await client.ask('object-add', { ...note, size: '1M' })).toBe('GenericError');
    expect(await client.ask('object-add', { ...note, Size: 1 })).toBe('GenericError');
    expect(await client.ask('object-add', { ...note, size: 1 })).toEqual({});
    expect(await client.ask('object-del', { id: 'n' })).toEqual({});
  });

  it('passes a command line to HMP', async () => {
    const args = { 'command-line': 'qom-get gadget led' };
    expect(await client.ask('human-monitor-command', args)).toBe('"on"\r\n');
    expect(await client.ask('human-monitor-command', { ...args, 'cpu-index': 9 })).toBe(
      'GenericError',
    );
  });
});

describe('addQmpCommand', () => {
  it('checks the arguments, and lists the command until it is removed', async () => {
    const remove = addQmpCommand('x-add', {
      args: { base: 'uint64' },
      optionalArgs: { step: 'uint8' },
      run: ({ base, step = 1 }, { machine }) => [base + BigInt(step), machine],
    });
    expect(await client.send('{"execute":"x-add","arguments":{"base":9007199254740992}}')).toEqual([
      '{"return": [9007199254740993, "/machine"]}',
    ]);
    expect(await client.ask('x-add', { base: 1, step: 256 })).toBe('GenericError');
    expect(await client.ask('query-commands')).toContainEqual({ name: 'x-add' });
    remove();
    expect(await client.ask('x-add')).toBe('CommandNotFound');
  });

  it.each([
    ['a promise', () => Promise.resolve()],
    ['a function', () => () => 1],
  ])('answers with an error if the command returns %s', async (_, run) => {
    const remove = addQmpCommand('x-odd', { run });
    expect(await client.ask('x-odd')).toBe('GenericError');
    remove();
  });

  it('refuses a taken name, a bad name and a missing run', () => {
    expectQomError(() => addQmpCommand('stop', { run() {} }), 'duplicate-command', 'stop');
    expectQomError(() => addQmpCommand('a b', { run() {} }), 'invalid-name', 'a b');
    expectQomError(() => addQmpCommand('x-none', {} as never), 'invalid-argument', 'run');
  });
});
