import { Device, Machine, child, create, property, qomType, startMachine } from 'typeqom';
import { Emulator, runHmp } from 'typeqom/monitor';
import { connect } from './client';

@qomType('hooked')
class Hooked extends Device {
  @property({ name: 'callback', check: (value: unknown) => value }) hook: unknown = () => 1;
  @property('uint8') level = 3;
}

@qomType('plain-machine')
class Plain extends Machine {
  @child() hooked = create(Hooked);
}

let emulator: Emulator;
let client: ReturnType<typeof connect>;

beforeEach(async () => {
  emulator = new Emulator(startMachine(Plain), { clock: 'manual' });
  client = connect(emulator);
  await client.ask('qmp_capabilities');
});
afterEach(() => emulator.quit());

it('leaves the tree as it was, on a machine that maps nothing', () => {
  const before = runHmp(emulator, 'info qom-tree /');
  for (const line of ['info mtree', 'info qtree', 'device_add hooked,help']) runHmp(emulator, line);
  expect(runHmp(emulator, 'info qom-tree /')).toBe(before);
});

it('lists the other properties where JSON cannot hold one', async () => {
  const hook = { name: 'hook', type: 'callback' };
  const level = { name: 'level', type: 'uint8' };
  const [{ properties }] = await client.ask('qom-list-get', { paths: ['hooked'] });
  expect(properties).toEqual(expect.arrayContaining([hook, { ...level, value: 3 }]));
  expect(await client.ask('device-list-properties', { typename: 'hooked' })).toEqual([
    hook,
    { ...level, 'default-value': 3 },
  ]);
  expect(runHmp(emulator, 'device_add hooked,help')).toContain('(default: 3)');
});

it.each([
  ['device_add', { driver: 'container' }, "'container' is not a type of device"],
  ['device-list-properties', { typename: 'resettable' }, "'resettable' is not a type of device"],
  ['qom-list-properties', { typename: 'resettable' }, "'resettable' is an interface"],
  ['device_del', { id: '/machine' }, "'/machine' is a 'plain-machine', not a device"],
])('has %s refuse the wrong sort of thing in plain words', async (command, args, text) => {
  expect(await client.all(command, args)).toEqual([
    { error: { class: 'GenericError', desc: expect.stringContaining(text) } },
  ]);
});

it.each([
  ['/nothing/i2c', 'DeviceNotFound'],
  ['nothing', 'GenericError'],
])('classes the bus %s as QEMU does', async (bus, errorClass) => {
  expect(await client.ask('device_add', { driver: 'hooked', bus })).toBe(errorClass);
});
