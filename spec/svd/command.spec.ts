import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Project, checkout, outputOf } from '../cli/project';
import { start } from '../cli/running';

const tag = (name: string, ...content: unknown[]) => `<${name}>${content.join('')}</${name}>`;
const register = (name: string, offset: number, reset = 0, more = '') =>
  tag('register', tag('name', name), tag('addressOffset', offset), tag('resetValue', reset), more);
const peripheral = (name: string, base: number, registers: string[], more = '') =>
  tag(
    'peripheral',
    tag('name', name),
    tag('baseAddress', base),
    more,
    tag('registers', ...registers),
  );
const chip = (...peripherals: string[]) =>
  tag('device', tag('name', 'TOY'), tag('peripherals', ...peripherals));
const interrupt = tag('interrupt', tag('name', 'SERIAL'), tag('value', 5));

const SPI = peripheral('SPI', 0x100, [register('MODE', 0, 1), register('RATE', 8, 2)], interrupt);
const I2C = peripheral('I2C', 0x100, [register('MODE', 0, 3), register('OWN', 4, 4)], interrupt);
const BOARD = `import { create, qomType } from 'typeqom';
import { I2c, ToyMachine } from './toy/index';
@qomType('my-i2c')
class Mine extends I2c {
  protected override onWriteOwn(value: number, previous: number): void {
    super.onWriteOwn(value, previous);
    this.irq.set(value !== 0);
  }
}
@qomType('my-machine')
class Board extends ToyMachine {
  override readonly i2c = create(Mine);
}`;

const svd = (project: Project, ...args: string[]) =>
  project.typeqom('svd', 'toy.svd', '--out', 'toy', ...args);

async function imported(text: string) {
  const project = new Project({ 'toy.svd': text, 'board.ts': BOARD });
  expect((await svd(project)).status).toBe(0);
  return project;
}

function guestOf(project: Project, module: string) {
  const { stdio } = start(project, `${module} -qtest stdio`);
  const read = async (address: number, size = 'l') =>
    BigInt((await stdio.qtest(`read${size} ${address}`))!.slice(3));
  return { stdio, read };
}

function compile(project: Project, isLegacy = false) {
  const compilerOptions = {
    ...{ strict: true, noEmit: true, skipLibCheck: true, target: 'es2022', module: 'node16' },
    ...{ experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy },
    paths: { typeqom: [join(checkout, 'dist/index.d.ts')] },
  };
  project.write({ 'tsconfig.json': { compilerOptions } });
  return project.node(join(checkout, 'node_modules/typescript/bin/tsc'));
}

it('hides no register of peripherals that overlap', async () => {
  const { read } = guestOf(await imported(chip(SPI, I2C)), 'toy/index.ts');
  expect([await read(0x100), await read(0x104), await read(0x108)]).toEqual([1n, 4n, 2n]);
});

it("starts the author's machine, whose subclass answers reads and interrupts", async () => {
  const { read, stdio } = guestOf(await imported(chip(SPI, I2C)), 'board.ts');
  expect(await read(0x100)).toBe(3n);
  await stdio.qtest('writel 0x100 7');
  expect(await read(0x100)).toBe(7n);
  expect(await stdio.qtest('irq_intercept_in /machine/interrupts')).toBe('OK');
  expect(await stdio.qtest('writel 0x104 1')).toBe('IRQ raise 5');
});

it('makes a register that has gone a compile error', async () => {
  const project = await imported(chip(SPI, I2C));
  project.write({ 'toy.svd': chip(SPI, I2C.replace('OWN', 'ADDRESS')) });
  await outputOf(svd(project));
  expect((await compile(project)).stdout).toMatch(/board\.ts.*'onWriteOwn' does not exist/);
});

it('compiles and runs whatever the names and descriptions', async () => {
  const names = ['class', 'REALIZE', 'constructor', '__proto__', 'A_B', 'aB', '1st', "'\\", 'IRQ'];
  const more = tag('description', "*/ throw 1; /* '`${x}` @ts-expect-error");
  const field = tag('field', tag('name', 'VALUE'), tag('bitRange', '[39:0]'), more);
  const registers = [
    ...names.map((name, index) => register(name, 4 * index, index, more)),
    register('WIDE', 0x40, 2 ** 36, tag('size', 64) + tag('fields', field)),
    register('ON_WRITE_WIDE', 0x48),
  ];
  const odd = ['../../up', 'index', 'Object', 'PERIPHERAL', 'AUX', 'Toy_Machine', 'type'].map(
    (name, index) =>
      peripheral(name, 0x1000 * (index + 1), registers.slice(index), more + interrupt),
  );
  const project = await imported(chip(SPI, I2C, ...odd, peripheral('EMPTY', 0x9000, [])));
  expect((await svd(project)).stderr).toContain("toy.svd:1:1: warning: 'REALIZE' is realize_");
  expect(readdirSync(project.folder).sort()).toEqual(['board.ts', 'toy', 'toy.svd']);
  expect(await outputOf(compile(project))).toBe('');
  expect(await outputOf(compile(project, true))).toBe('');
  const { read } = guestOf(project, 'toy/index.ts');
  for (const index of names.keys()) expect(await read(0x1000 + 4 * index)).toBe(BigInt(index));
  expect(await read(0x1040, 'q')).toBe(2n ** 36n);
});

it("removes its own stale modules, but none of the author's, and nothing under --check", async () => {
  const project = await imported(chip(SPI, I2C));
  project.write({ 'toy/peripherals/mine.ts': 'export {};' });
  const modules = () => readdirSync(join(project.folder, 'toy/peripherals')).sort();
  expect((await svd(project, '--only', 'S*', '--check')).status).toBe(1);
  expect(modules()).toEqual(['i2c.ts', 'mine.ts', 'spi.ts']);
  await outputOf(svd(project, '--only', 'S*'));
  expect(modules()).toEqual(['mine.ts', 'spi.ts']);
  expect(await outputOf(svd(project, '--only', 'S*', '--check'))).toContain('up to date');
});

it('leaves earlier output whole when it refuses a file', async () => {
  const project = await imported(chip(SPI, I2C));
  project.write({ 'cut.svd': chip(SPI).slice(0, -20) });
  expect((await project.typeqom('svd', 'cut.svd', '--out', 'toy')).status).toBe(1);
  await outputOf(svd(project, '--check'));
});

it('gives imports an extension in an ES module package', async () => {
  const project = new Project({ 'toy.svd': chip(SPI), 'package.json': { type: 'module' } });
  await outputOf(svd(project));
  expect(readFileSync(join(project.folder, 'toy/index.ts'), 'utf8')).toContain("/spi.js'");
  expect(await guestOf(project, 'toy/index.ts').read(0x108)).toBe(2n);
});
