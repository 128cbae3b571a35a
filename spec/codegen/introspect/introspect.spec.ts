import { introspectionOf, header } from './scratch-project';

const uart = `${header}
/** A serial port. */
@qomType('base-uart', { abstract: true })
export default abstract class Base extends Device {
  /**
   * Bits per second,
   * on the wire.
   * @see nothing
   */
  @property('uint32', { min: 50 }) baudRate = 9600;
  /** Sends a byte. */
  @hook() send() {}
}
@qomType('ua' + 'rt', { description: 'Explicit' })
/** Implicit. */
class Uart extends Base {
  @property('uint64') /** Where it is. */ base = 0xffff_ffff_ffff_ffffn;
  @property(listOf(structOf('Pin', { id: 'int64' }))) pins = [{ id: 1n }];
  @property(enumOf('Parity', ['odd', 'even'])) parity = 'odd';
  @link('uart', { strong: false }) peer?: object;
}
export { Uart as Serial };
/** A board. */
@qomType('board')
export class Board extends Device {
  @child(Uart) uart!: Uart;
  @alias('uart') baudRate!: number;
}
for (const width of [8, 16]) {
  /** A port. */
  registerType({ name: 'port' + width, parent: 'device' });
}
`;
const propertyOf = (type: { properties: { name: string }[] }, name: string) =>
  type.properties.find((it) => it.name === name);

describe.each([{}, { experimentalDecorators: true }])('with the options %j', (compilerOptions) => {
  test('the manifest joins the registry to the comments and exports of the source', async () => {
    const { types, problems } = await introspectionOf({ 'uart.ts': uart }, { compilerOptions });
    expect(problems).toEqual([]);
    expect(Object.keys(types)).toEqual(Object.keys(types).sort());
    expect(types.machine).toBeUndefined();
    expect(types.device).toMatchObject({ module: 'typeqom', export: 'Device' });
    expect(types['base-uart']).toMatchObject({ description: 'A serial port.', export: 'default' });
    expect(types.uart).toMatchObject({
      description: 'Explicit',
      module: '../uart.ts',
      export: 'Serial',
    });
    expect(types.port16).toMatchObject({ description: 'A port.', module: '../uart.ts' });
    const baudRate = { default: 9600, description: 'Bits per second,\non the wire.' };
    expect(propertyOf(types['base-uart'], 'baud-rate')).toMatchObject({ ...baudRate, min: 50 });
    expect(propertyOf(types.board, 'baud-rate')).toMatchObject({ ...baudRate, role: 'alias' });
    expect(types.uart.properties.slice(-4)).toMatchObject([
      { default: '18446744073709551615', description: 'Where it is.' },
      { default: [{ id: '1' }], kind: { name: 'list', item: { name: 'Pin' } } },
      { default: 'odd', kind: { values: ['odd', 'even'] } },
      { target: 'uart', weak: true },
    ]);
    expect(types.uart.hooks).toContainEqual({
      method: 'send',
      declaredBy: 'base-uart',
      implementedBy: ['base-uart'],
      description: 'Sends a byte.',
    });
  });

  test('each failure is placed in its own module, and hides no other', async () => {
    const type = (name: string, body = '', options = '{}') =>
      `${header}@qomType('${name}', ${options})\nexport class T extends Device {\n${body}\n}`;
    const { problems, manifest } = await introspectionOf(
      {
        'a.ts': type('aa'),
        'b.ts': type('aa'),
        'c.ts': type('cc', "@link('nothing') to?: object;"),
        'd.ts': `${header}registerType({ name: 'dd', parent: 'nothing' });`,
        'e.ts': type('ee', 'constructor() { super();\nthrow new Error("no"); }'),
        'f.ts': `${type('ff')}\nconst = 1;`,
        'g.ts': `${type('gg')}\nprocess.exit(0);`,
        'h.ts': `${type('hh')}\nawait new Promise(() => {});`,
        'i.ts': `${type('ii')}\nimport './g';`,
        'j.ts': type(
          'jj',
          "@property('bool') on = true;\n@property('bool', { name: 'on' }) off = true;",
        ),
        'k.ts': `${type('kk', '', "{ interfaces: ['dim'] }")}\nregisterType({ name: 'dim', parent: 'interface', required: ['dim'] });`,
      },
      { compilerOptions },
    );
    expect(manifest).toBeUndefined();
    expect(problems.sort()).toEqual([
      expect.stringMatching(/^b.ts:[23]:\d+ duplicate-type$/),
      'c.ts:4:1 unknown-type',
      'd.ts:2:13 unknown-type',
      'e.ts:5:7 load-failed',
      'f.ts:6:7 syntax-error',
      'g.ts:6:9 bad-usage',
      'h.ts:1:1 async-module',
      expect.stringMatching(/^j.ts:[23]:\d+ duplicate-property$/),
      expect.stringMatching(/^k.ts:[23]:\d+ missing-method$/),
    ]);
  });
});

test('CRLF and UTF-16 give the same manifest', async () => {
  const wide = Buffer.from(`\uFEFF${uart.replaceAll('\n', '\r\n')}`, 'utf16le');
  const [plain, other] = await Promise.all(
    [uart, wide].map((it) => introspectionOf({ 'uart.ts': it })),
  );
  expect(plain!.problems).toEqual([]);
  expect(other!.manifest).toEqual(plain!.manifest);
});

test('timers and output of a module do not disturb the result', async () => {
  const noisy = `${header}setInterval(() => {}, 9); console.log('hi'); registerType({ name: 'aa' });`;
  expect((await introspectionOf({ 'a.ts': noisy })).types.aa).toMatchObject({ parent: 'object' });
});

test('a type made by a helper belongs to the module that calls the helper', async () => {
  const { types } = await introspectionOf({
    'make.ts': `${header}export function make(name: string) {
      /** Made. */ @qomType(name) class Made extends Device {}
      return Made;
    }`,
    'use.ts': "import { make } from './make'; export const One = make('one');",
  });
  expect(types.one).toMatchObject({ module: '../use.ts', export: 'One', description: 'Made.' });
});

test.each([
  ['missing', {}],
  [
    'stale',
    { 'generated/qom-types.ts': "// Generated by typeqom. Do not edit.\nimport '../gone';" },
  ],
])('a module can rely on the table of types when the output is %s', async (_, output) => {
  const needs = (name: string, parent: string) =>
    `${header}import './generated/qom-types.js'; await loadTypes('${parent}');
     @qomType('${name}') export class T extends classOf('${parent}') {}`;
  const { types, problems } = await introspectionOf({
    ...output,
    'a.ts': needs('aa', 'bb'),
    'b.ts': needs('bb', 'cc'),
    'c.ts': needs('cc', 'device'),
  });
  expect(problems).toEqual([]);
  expect(types.aa).toMatchObject({ parent: 'bb', module: '../a.ts' });
});
