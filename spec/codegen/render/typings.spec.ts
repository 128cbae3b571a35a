import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { renderTypes } from '../../../lib/codegen/render/typings';
import { Project, checkout, outputOf } from '../../cli/project';
import { awkward, versionOne } from './manifests';

const uart = `
import { Device, child, create, enumOf, link, listOf, property, qomType } from 'typeqom';
import { registerType, setProperty, structOf } from 'typeqom';
console.log('uart.ts');
@qomType('my-uart')
export class MyUart extends Device {
  @property('uint32') baudRate = 115200;
  @property('uint64') base = 0n;
  @property(enumOf('Parity', ['even', 'odd'])) parity: 'even' | 'odd' = 'even';
  @property(listOf('uint8')) taps = [1, 2];
  @property(structOf('Window', { size: 'size' })) window = { size: 0 };
  @property('uint8', { readonly: true }) level = 0;
  @link('spare') peer?: Device;
  @child() readonly led = create('led', { lit: true });
  slow(): void { setProperty(this, 'baud-rate', 300); }
}
registerType({ name: 'fast-uart', parent: 'my-uart' });`;

const led = `
import { Device, property, qomType } from 'typeqom';
console.log('led.ts');
@qomType('led') class Led extends Device { @property('bool') lit = false; }
void Led;`;

const spare = `
import { Device, qomType } from 'typeqom';
console.log('spare.ts');
@qomType('spare') export class Spare extends Device {}`;

const board = `
import { Machine, QomObject, UserCreatable, property, qomType } from 'typeqom';
@qomType('board') export class Board extends Machine { @property('uint8') cores = 1; }
@qomType('backend', { interfaces: [UserCreatable] })
export class Backend extends QomObject { @property('str') path = ''; }`;

const main = `
import './qom-types.js';
import { create, getProperty, loadTypes } from 'typeqom';
console.log('imported');
void loadTypes('fast-uart').then(() => {
  const uart = create('fast-uart', { 'baud-rate': 9600 });
  console.log(uart.baudRate, getProperty(getProperty(uart, 'led'), 'lit'));
});`;

// A line that starts with ! must not compile.
const uses = `
import { addDevice, addObject, cast, create, getProperty, isA, setProperty } from 'typeqom';
import { startMachine, systemOf, tryCast, type Device, type QomInstance } from 'typeqom';
import { Spare } from './spare.js';
import { MyUart } from './uart.js';
declare function is<T>(value: T): void;
declare const device: Device, text: string, index: number;
const uart = create('my-uart', { 'baud-rate': 1, base: 1, taps: [1] as const, peer: '/a' });
is<MyUart>(uart);
is<bigint>(getProperty(uart, 'base'));
is<'even' | 'odd'>(getProperty(uart, 'parity'));
is<{ size: number }>(getProperty(uart, 'window'));
is<boolean>(getProperty(getProperty(uart, 'led'), 'lit'));
is<QomInstance<'my-uart'>>(create('fast-uart'));
setProperty(uart, 'peer', create(Spare));
!is<QomInstance<'fast-uart'>>(uart);
!is<string>(getProperty(uart, 'baud-rate'));
!is<Spare>(getProperty(uart, 'peer'));
!create('my-uart', { 'baud-rat': 1 });
!create('my-uart', { 'baud-rate': 'fast' });
!create('my-uart', { level: 1 });
!create('fast-uart', { parity: 'none' });
!create('spare', { anything: 1 });
!getProperty(uart, 'baud');
!setProperty(uart, 'baud', 1);
!setProperty(uart, 'baud-rate', '1');
!setProperty(uart, 'parity', 'none');
!setProperty(uart, 'level', 1);
setProperty(uart, text, getProperty(uart, \`gpio[\${index}]\`));
setProperty(create('unheard-of', { any: 1 }), 'thing', create(text, { any: 1 }));
is<Device>(cast(device, 'unheard-of'));
is<number>(getProperty(cast(device, 'my-uart'), 'baud-rate'));
is<number>(getProperty(cast(create('spare'), 'my-uart'), 'baud-rate'));
is<number | undefined>(tryCast(device, 'my-uart')?.baudRate);
!is<MyUart>(tryCast(device, 'my-uart'));
if (isA(device, 'led')) is<boolean>(getProperty(device, 'lit'));
else is<string>(device.toString());
const byClass = create(MyUart);
is<number>(getProperty(byClass, 'baud-rate'));
setProperty(byClass, 'added-by-a-subclass', 1);
setProperty(device, 'baud-rate', 'of another type');
!setProperty(byClass, 'baud-rate', '1');
!setProperty(byClass, 'level', 1);
export const generic = <T extends object>(it: T) => setProperty(it, 'own', getProperty(it, 'own'));
const machine = startMachine('board', { cores: 2 }, { setup: (it) => is<number>(it.cores) });
is<MyUart>(addDevice(machine, 'my-uart', { parity: 'odd' }));
is<string>(addObject(systemOf(machine), 'backend', { path: 'a' }, { id: 'a' }).path);
!startMachine('board', { cores: '2' });
!addDevice(machine, 'my-uart', { cores: 2 });
!addObject(systemOf(machine), 'backend', { path: 1 }, { id: 'a' });
is<string>(getProperty(create('end'), ${JSON.stringify(awkward.properties[0].name)}));
`.replace(/^!/gm, '// @ts-expect-error\n');

const project = new Project({
  'uart.ts': uart,
  'led.ts': led,
  'spare.ts': spare,
  'board.ts': board,
  'main.ts': main,
  'uses.ts': uses,
  'plain.js': '',
  'qom-types.ts': renderTypes({ ...versionOne, types: [...versionOne.types, awkward] }),
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      noUnusedLocals: true,
      skipLibCheck: true,
      target: 'es2022',
      types: [],
      outDir: 'out',
    },
  },
});
mkdirSync(join(project.folder, 'node_modules'));
symlinkSync(checkout, join(project.folder, 'node_modules/typeqom'));

const tsc = (compiler, flags) =>
  project.node(join(checkout, 'node_modules', compiler, 'bin/tsc'), ...flags.split(' '));

it.each([
  ['typescript-5', '--module commonjs --moduleResolution node10 --experimentalDecorators'],
  ['typescript', '--module esnext --moduleResolution bundler'],
  ['typescript-7', '--module node16 --experimentalDecorators'],
])('%s %s refuses wrong uses of names, and no others', async (compiler, flags) => {
  expect(await tsc(compiler, `${flags} --noEmit`)).toEqual({ status: 0, stdout: '', stderr: '' });
});

describe('the table of types', () => {
  const expected = 'imported\nuart.ts\nled.ts\n9600 true\n';
  beforeAll(() => outputOf(tsc('typescript-7', '--module node16')));

  it("loads nothing until asked, and then only a type's module and its children's", async () => {
    expect(await outputOf(project.node('out/main.js'))).toBe(expected);
  });

  it('keeps a type that is used by name alone in a bundle', async () => {
    const flags = '--bundle --minify --platform=node --target=node20 --outfile=bundle.js';
    await project.exec(join(checkout, 'node_modules/.bin/esbuild'), 'main.ts', ...flags.split(' '));
    expect(await outputOf(project.node('bundle.js'))).toBe(expected);
  });

  it('loads the children of a type that was imported directly', async () => {
    const output = await outputOf(project.node('-r', './out/uart.js', 'out/main.js'));
    expect(output).toBe('uart.ts\nimported\nled.ts\n9600 true\n');
  });
});
