// What QEMU's qmp-test and qmp-cmd-test ask of a server that runs the machine `none`.
import { startRig } from '../rig';
import { connect, type SchemaInfo } from './client';

async function start(negotiates = true) {
  const client = connect(startRig(undefined, 'none-machine').emulator);
  await (negotiates ? client.ask('qmp_capabilities') : client.send());
  const reply = async (text: string) =>
    (await client.send(Buffer.from(text, 'latin1'))).map((line) => JSON.parse(line));
  return { ...client, reply };
}

const failure = (name: string) => ({ error: { class: name, desc: expect.any(String) } });

it.each([false, true])('gives bad input one error and recovers (negotiated: %p)', async (is) => {
  const { reply, ask } = await start(is);
  for (const text of [
    '{]\n',
    '{\xff',
    '{\x01',
    "{'cut \xff",
    "{'execute': 'stop', 'id': '\n",
    '%p',
    'null\n',
    '{}',
    "{'execute': true}",
    "{'execute': 'absent', 'arguments': []}",
    "{'execute': 'absent', 'more': true}",
    "{'exec-oob': 'query-name'}",
  ]) {
    expect([text, await reply(text)]).toEqual([text, [failure('GenericError')]]);
    expect(await ask('absent')).toBe('CommandNotFound');
  }
});

it('refuses a missing argument, even one that may be any value, and echoes the id', async () => {
  const { reply, ask } = await start();
  expect(await ask('qom-set', { path: '/machine', property: 'rtc-time' })).toBe('GenericError');
  expect(await reply("{'execute': 'human-monitor-command', 'id': 2}")).toEqual([
    { ...failure('GenericError'), id: 2 },
  ]);
});

it('answers each command that the schema shows to be a query without arguments', async () => {
  const { all, ask } = await start();
  const schema: SchemaInfo[] = await ask('query-qmp-schema');
  const membersOf = (type: string) => schema.find(({ name }) => name === type)!.members;
  const queries = schema
    .filter((entry) => entry['meta-type'] === 'command')
    .filter((entry) => membersOf(entry['arg-type']).every((member) => 'default' in member))
    .filter((entry) => membersOf(entry['ret-type'])?.length !== 0)
    .map(({ name }) => name);
  expect(queries.filter((name) => !name.startsWith('query-'))).toEqual(['qom-list-types']);
  expect(queries).toContain('query-qmp-schema');
  for (const name of queries) expect(await all(name)).toEqual([{ return: expect.anything() }]);
});
