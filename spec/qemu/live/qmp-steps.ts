import fc from 'fast-check';
import { mix, oneOf, qmp } from './steps';

const PROPERTIES: Record<string, string[]> = {
  '/machine/timer0': ['pclk', 'sysbus-irq[0]', 'parent_bus', 'hotplugged'],
  '//machine//dualtimer/': ['TIMCLK', 'sysbus-irq[1]', 'hotpluggable'],
  watchdog: ['WDOGCLK', 'sysbus-irq[0]'],
  fpgaio: ['prescale-clk', 'num-leds', 'has-switches', 'userled1'],
  '/machine/scc': ['scc-id', 'len-oscclk', 'oscclk[1]'],
  'scc/scc-led3': ['color', 'description', 'gpio-active-high'],
  '/machine/unattached/device[11]': ['num-lines', 'unnamed-gpio-out[0]'],
  '/machine/unattached/device[13]': ['pclk-frq', 'chardev'],
  '/machine/peripheral/temp0': ['temperature', 'address'],
  'temp0/parent_bus': ['child[0]', 'child[1]'],
  leds0: ['led0', 'led15', 'address'],
  '/objects/s0': ['data', 'format', 'loaded', 'iv'],
  '/objects/m0': ['size', 'dump', 'merge', 'prealloc-threads'],
  'mps.ram': ['size', 'mps.ram[0]'],
  '/machine/SYSCLK': [],
  '/machine/peripheral': ['temp0'],
  '/objects': ['s0', 'm0'],
  '/machine/..': [],
  pclk: [],
  nope: [],
  '': [],
};
const TYPES = [
  ...['cmsdk-apb-timer', 'cmsdk-apb-dualtimer', 'cmsdk-apb-watchdog', 'cmsdk-apb-uart'],
  ...['mps2-fpgaio', 'mps2-scc', 'or-irq', 'led', 'tmp105', 'pca9552', 'pca955x'],
  ...['secret', 'memory-backend-ram', 'clock', 'i2c-bus', 'nope'],
];

const path = oneOf(...Object.keys(PROPERTIES));
const target = path.chain((path) =>
  fc.record({ path: oneOf(path), property: oneOf('type', 'nope', ...PROPERTIES[path]!) }),
);
const value = oneOf<unknown>(
  0,
  1,
  -1,
  25_125,
  2 ** 32,
  1.5,
  true,
  null,
  [],
  {},
  'on',
  'base64',
  '',
);
const type = oneOf(...TYPES);
// QEMU has a subtype of the watchdog, for another board.
const family = type.filter((name) => name !== 'cmsdk-apb-watchdog');
// QEMU gives len-oscclk a default.
const described = type.filter((name) => name !== 'mps2-scc');
const badId = oneOf('0a', '', 'a/b', 5);
const some = (model: Record<string, fc.Arbitrary<unknown>>, ...requiredKeys: string[]) =>
  fc.record(model, { requiredKeys });
const command = (execute: string, args: fc.Arbitrary<object>) =>
  args.map((args) => qmp(execute, args));

const secret = some(
  {
    'qom-type': oneOf('secret'),
    id: fc.oneof(oneOf('s0'), badId),
    data: oneOf<unknown>('aGk=', 'é!', '', 1),
    format: oneOf('raw', 'base64', 'x'),
  },
  'qom-type',
);
const backend = some(
  {
    'qom-type': oneOf('memory-backend-ram', 'memory-backend'),
    id: fc.oneof(oneOf('m0'), badId),
    size: oneOf<unknown>(4096, 2 ** 20, 0, '1M'),
  },
  'qom-type',
);
// QEMU aborts if it is asked to delete a device that is on no bus, so none is named here.
const deletable = oneOf('temp0', '/machine/timer0', '/machine/SYSCLK', 'nope');
const hmpLine = fc.oneof(
  target.filter(({ path }) => path !== '').map((to) => `qom-get ${to.path} ${to.property}`),
  oneOf('0x10', '-5', '010', '1k', 'x').map((text) => `qom-set temp0 temperature ${text}`),
  oneOf('fpgaio', 'scc', 'timer1', 'peripheral').map((name) => `info qom-tree /machine/${name}`),
  deletable.map((id) => `device_del ${id}`),
  oneOf('device_add tmp105', 'system_reset', 'nope'),
);

export const qmpSteps = mix(
  [8, command('qom-get', target)],
  [
    8,
    command(
      'qom-set',
      fc.tuple(target, value).map(([to, value]) => ({ ...to, value })),
    ),
  ],
  [3, command('qom-list', fc.record({ path }))],
  [1, command('qom-list-properties', fc.record({ typename: type }))],
  [1, command('device-list-properties', fc.record({ typename: described }))],
  [
    1,
    command('qom-list-types', some({ implements: family, abstract: fc.boolean() }, 'implements')),
  ],
  [4, command('object-add', fc.oneof(secret, backend))],
  [1, command('object-del', some({ id: oneOf('s0', 'm0', 'mps.ram', 'nope') }))],
  [1, command('device_add', some({ driver: type, id: oneOf('d', '1'), bus: oneOf('i2c', 'x') }))],
  [1, command('device_del', some({ id: deletable }))],
  [3, command('human-monitor-command', fc.record({ 'command-line': hmpLine }))],
  [2, oneOf('query-status', 'query-name', 'stop', 'system_reset', 'nope').map((name) => qmp(name))],
);
