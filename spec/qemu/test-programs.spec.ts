// What QEMU's C test programs ask of the binary under test, under their command line.
import { launch, typeqom, type Session } from './session';

interface Listed {
  name: string;
  type: string;
  parent?: string;
  abstract?: boolean;
}

async function start(machine: string, { negotiate = true, sample = 'mps2' } = {}) {
  const args = '-display none -audio none -run-with exit-with-parent=on -nodefaults'.split(' ');
  args.push('-machine', machine, '-accel', 'qtest');
  const session = await launch(typeqom(sample), args, { negotiate });
  expect(await session.qtest.ask('endianness')).toEqual(['OK little']);
  return session;
}

const namesOf = (list: Listed[]) => list.map(({ name }) => name);

it('lists its machines from the machine none', async () => {
  const { qmp, stop } = await start('none');
  expect(namesOf(await qmp.run('query-machines')).sort()).toEqual([
    'mps2-an385',
    'mps2-an386',
    'none',
  ]);
  await stop();
});

describe.each(['none', 'mps2-an385'])('the machine %s', (machine) => {
  it('gives every property in its tree, singly and in bulk', async () => {
    const { qmp, stop } = await start(machine);
    const paths = ['/machine', '/objects'];
    for (const path of paths) {
      const properties: Listed[] = await qmp.run('qom-list', { path });
      const [bulk] = await qmp.run('qom-list-get', { paths: [path] });
      const singly = [];
      for (const { name, type } of properties) {
        singly.push({ name, type, value: await qmp.run('qom-get', { path, property: name }) });
        if (type.startsWith('child<')) paths.push(`${path}/${name}`);
      }
      expect(bulk.properties).toEqual(singly);
    }
    expect(paths).toContain('/machine/peripheral');
    await stop();
  });

  it('describes every device, and is unchanged afterwards', async () => {
    const { qmp, stop } = await start(machine);
    const trees = async () => [await qmp.hmp('info qom-tree'), await qmp.hmp('info qtree')];
    const before = await trees();
    const types: Listed[] = await qmp.run('qom-list-types', {
      implements: 'device',
      abstract: true,
    });
    expect(namesOf(types)).toContain('cmsdk-apb-timer');
    expect(await qmp.hmp('device_add help')).toContain('name "tmp105"');
    for (const { name, abstract } of [...types, { name: 'nonexistent', abstract: true }]) {
      const reply = await qmp.ask({
        execute: 'device-list-properties',
        arguments: { typename: name },
      });
      expect([name, 'error' in reply]).toEqual([name, abstract === true]);
      const help = await qmp.hmp(`device_add "${name},help"`);
      if (!abstract) expect(help).toMatch(/options/);
    }
    expect(await trees()).toEqual(before);
    await stop();
  });
});

it('lists types whose parents and abstract flags agree from one query to the next', async () => {
  const { qmp, stop } = await start('none');
  const list = (args: object): Promise<Listed[]> => qmp.run('qom-list-types', args);
  const all = await list({ abstract: true });
  const byName = new Map(all.map((type) => [type.name, type]));
  const ancestry = (name?: string): string[] =>
    name ? [name, ...ancestry(byName.get(name)!.parent)] : [];
  expect(await list({ abstract: false })).toEqual(all.filter(({ abstract }) => !abstract));
  for (const base of ['object', 'device']) {
    const below = await list({ implements: base, abstract: true });
    expect(below).toEqual(all.filter(({ name }) => ancestry(name).includes(base)));
  }
  // As in QEMU, this lists the types that implement an interface too.
  const related = await list({ implements: 'interface', abstract: true });
  const interfaces = related.filter(({ name }) => ancestry(name).includes('interface'));
  expect(namesOf(interfaces)).toContain('user-creatable');
  expect(interfaces.filter(({ abstract }) => !abstract)).toEqual([]);
  await stop();
});

describe('the protocol', () => {
  const errorOf = async (qmp: Session['qmp'], request: unknown) =>
    (await qmp.ask(request)).error?.class;

  /** Each gives one error, and then the next request is understood. */
  const MALFORMED = [
    '{]',
    '{\xff',
    '{\x01',
    "{'bad \xff",
    "{'execute': 'nonexistent', 'id':'\n",
    '%p',
    'null',
    '{}',
    "{'execute': true}",
    "{'execute': 'no-such-cmd', 'arguments': []}",
    "{'execute': 'no-such-cmd', 'extra': true}",
  ];

  async function sendMalformed(qmp: Session['qmp']) {
    for (const text of MALFORMED) {
      qmp.send(Buffer.from(text, 'latin1'));
      // A word needs a next byte to end it.
      if (/[a-z]$/.test(text)) qmp.send('\n');
      expect([text, (await qmp.reply()).error?.class]).toEqual([text, 'GenericError']);
      const next = await errorOf(qmp, { execute: 'no-such-cmd' });
      expect([text, next]).toEqual([text, 'CommandNotFound']);
    }
  }

  it('recovers from malformed input, before negotiation and after', async () => {
    const { qmp, greeting, stop } = await start('none', { negotiate: false });
    expect(await errorOf(qmp, { execute: 'query-version' })).toBe('CommandNotFound');
    await sendMalformed(qmp);
    expect(await qmp.run('qmp_capabilities')).toEqual({});
    expect(await errorOf(qmp, { execute: 'qmp_capabilities' })).toBe('CommandNotFound');
    expect(await qmp.run('query-version')).toEqual(greeting.QMP.version);
    await sendMalformed(qmp);
    expect(await qmp.ask({ execute: 'query-name', id: 'a' })).toEqual({ return: {}, id: 'a' });
    expect(await qmp.ask({ execute: 'human-monitor-command', id: 2 })).toMatchObject({
      error: { class: 'GenericError' },
      id: 2,
    });
    await stop();
  });
});

it('steps the timer to its interrupt', async () => {
  const { qtest, stop } = await start('mps2-an385');
  const status = async () => Number((await qtest.ask('readl 0x4000000c'))[0]!.slice(3));
  await qtest.ask('writel 0x40000008 1000');
  await qtest.ask('writel 0x40000000 9');
  expect([await qtest.ask('clock_step 20001'), await status()]).toEqual([['OK 20001'], 0]);
  expect([await qtest.ask('clock_step'), await status()]).toEqual([['OK 40000'], 1]);
  await stop();
});

it('plugs a card in and out of the hotplug sample', async () => {
  const { qmp, qtest, stop } = await start('rack', { sample: 'hotplug' });
  await qmp.run('device_add', { driver: 'memory-card', id: 'c', slot: 2, size: '1M' });
  expect(await qtest.ask('readl 0x40000000')).toEqual(['OK 0x0000000000000004']);
  await qmp.run('device_del', { id: 'c' });
  expect(await qmp.message()).toMatchObject({
    event: 'DEVICE_DELETED',
    data: { device: 'c', path: '/machine/peripheral/c' },
  });
  await stop();
});
