import { enumOf, listOf, notifyHost, renameKind, structOf } from 'typeqom';
import { addQmpCommand, addQmpEvent } from 'typeqom/monitor';
import { startRig } from '../rig';
import { connect, type SchemaInfo } from './client';

const removers: (() => void)[] = [];
afterEach(() => removers.splice(0).forEach((remove) => remove()));

/** Reads the schema, and returns a function that spells out an entry with all that it names. */
async function readSchema(emulator = startRig().emulator) {
  const client = connect(emulator);
  await client.ask('qmp_capabilities');
  const entries: SchemaInfo[] = await client.ask('query-qmp-schema');
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  expect(byName.size).toBe(entries.length);
  function spell(name: string): unknown {
    const entry = byName.get(name)!;
    switch (entry['meta-type']) {
      case 'command':
        return { takes: spell(entry['arg-type']), returns: spell(entry['ret-type']) };
      case 'event':
        return spell(entry['arg-type']);
      case 'array':
        return [spell(entry['element-type'])];
      case 'enum':
        return entry.values.join('|');
      case 'object':
        return Object.fromEntries(
          entry.members.map((it) => [it.name + ('default' in it ? '?' : ''), spell(it.type)]),
        );
      default:
        return entry['json-type'];
    }
  }
  for (const name of byName.keys()) spell(name);
  return { client, spell };
}

it('describes every command, and defines every type that it names', async () => {
  const { client, spell } = await readSchema();
  for (const { name } of await client.ask('query-commands')) {
    expect(spell(name)).toHaveProperty('takes');
  }
  expect(spell('quit')).toEqual({ takes: {}, returns: {} });
  expect(spell('qom-list-types')).toEqual({
    takes: { 'implements?': 'string', 'abstract?': 'boolean' },
    returns: [{ name: 'string', 'abstract?': 'boolean', 'parent?': 'string' }],
  });
  expect(spell('DEVICE_DELETED')).toEqual({ path: 'string', 'device?': 'string' });
});

it("describes a user's command by its kinds, even under the name of a type", async () => {
  const spans = listOf(structOf('Span', { base: 'uint64', check: 'number' }));
  const mode = renameKind(enumOf('Mode', ['on', 'off']), 'Switch');
  const own = { name: 'bool', check: (value: unknown) => value };
  removers.push(addQmpCommand('int', { args: { spans, mode }, optionalArgs: { own }, run() {} }));
  expect((await readSchema()).spell('int')).toEqual({
    takes: { spans: [{ base: 'int', check: 'number' }], mode: 'on|off', 'own?': 'value' },
    returns: 'value',
  });
});

it("describes a user's event once it is declared or raised", async () => {
  const { emulator, machine } = startRig();
  removers.push(addQmpEvent('OPENED', { data: { door: 'uint8' }, optionalData: { by: 'str' } }));
  notifyHost(machine, 'WATCHDOG', { action: 'reset' });
  const { spell } = await readSchema(emulator);
  expect(spell('OPENED')).toEqual({ door: 'int', 'by?': 'string' });
  expect(spell('WATCHDOG')).toEqual({ 'action?': 'value' });
});

it('sends an event that does not fit its declaration, with a warning', () => {
  const { emulator, events, warnings } = startRig();
  removers.push(addQmpEvent('OPENED', { data: { door: 'uint8' }, optionalData: { by: 'str' } }));
  emulator.emit('OPENED', { door: 1 });
  emulator.emit('OPENED', { dor: 1 });
  expect(events).toHaveLength(2);
  expect(warnings).toEqual([expect.stringContaining("'door'"), expect.stringContaining("'dor'")]);
});

it('refuses a malformed or repeated declaration of an event', () => {
  expect(() => addQmpEvent('STOP')).toThrow('already');
  expect(() => addQmpEvent('')).toThrow('takes a name');
  expect(() => addQmpEvent('X', { data: { a: 'u8' as never } })).toThrow('not a property kind');
});
