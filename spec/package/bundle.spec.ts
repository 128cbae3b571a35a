import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { listTypes } from 'typeqom';
import { traceEventNames } from '../../lib/object/trace';
import { Project, checkout, outputOf } from '../cli/project';

const pages = {
  'property.ts': `
    import { Device, Machine, child, create, property, qomType, startMachine } from 'typeqom';
    @qomType('lamp') class Lamp extends Device { @property('uint8') level = 3; }
    @qomType('desk-machine') class Desk extends Machine { @child() readonly lamp = create(Lamp, { level: 7 }); }
    const desk = startMachine(Desk);
    console.log(desk.lamp.level);`,
  'peripheral.ts': `
    import { Line, Machine, SysBusDevice, addressSpaceOf, child, create, gpioOut, mapDevice, onWrite,
      property, qomType, register, resetMachine, startMachine, systemOf } from 'typeqom';
    @qomType('alarm') class Alarm extends SysBusDevice {
      @property('uint8') limit = 3;
      @gpioOut() readonly irq = new Line();
      @register(0x4) count = 1;
      @onWrite('count') protected compare() { this.irq.set(this.count > this.limit); }
    }
    @qomType('desk-machine') class Desk extends Machine {
      @child() readonly alarm = create(Alarm, { limit: 7 });
      protected override realize() { mapDevice(this.alarm, 0x1000); }
    }
    const desk = startMachine(Desk), memory = addressSpaceOf(systemOf(desk));
    for (const count of [7, 8]) {
      memory.write32(0x1004, count);
      console.log(memory.read32(0x1004), Boolean(desk.alarm.irq.level));
    }
    resetMachine(desk);
    console.log(memory.read32(0x1004));`,
  'names.ts': `
    import { System, listTypes, onTrace } from 'typeqom';
    console.log(listTypes().map(({ name }) => name).join());
    for (const event of ${JSON.stringify(traceEventNames())}) onTrace(new System(), event, () => {});`,
  'plain.ts': `
    import { SysBusDevice, create, listRegisters, registerType } from 'typeqom';
    import { realized } from './required.cjs';
    class Plain extends SysBusDevice { count = 1; }
    registerType({ name: 'plain', class: Plain, registers: [{ member: 'count', offset: 4 }] });
    console.log(listRegisters(create(Plain)).length, realized(create('plain')));`,
};
const project = new Project({
  ...pages,
  'required.cjs': `exports.realized = (device) => require('typeqom').isRealized(device);`,
  'esbuild.mjs': `import { build } from 'esbuild';
    const [page, outfile] = process.argv.slice(2);
    await build({ entryPoints: [page], outfile, bundle: true, minify: true, target: 'es2022' });`,
  'vite.mjs': `import { build } from 'vite';
    const [input, entryFileNames] = process.argv.slice(2);
    const rollupOptions = { input, output: { dir: '.', entryFileNames, format: 'iife' } };
    await build({
      logLevel: 'error',
      esbuild: { target: 'es2022' },
      build: { target: 'es2022', emptyOutDir: false, rollupOptions, commonjsOptions: { include: [/node_modules/, /cjs$/] } },
    });`,
});

beforeAll(() => {
  const modules = join(project.folder, 'node_modules');
  mkdirSync(modules);
  symlinkSync(checkout, join(modules, 'typeqom'), 'junction');
  for (const name of ['esbuild', 'vite']) {
    symlinkSync(join(checkout, 'node_modules', name), join(modules, name), 'junction');
  }
});

describe.each(['esbuild', 'vite'])('a page that %s bundles for the browser', (bundler) => {
  /** Runs the bundle with none of Node's globals. */
  async function bundle(page: keyof typeof pages) {
    await outputOf(project.node(`${bundler}.mjs`, page, 'bundle.js'));
    const code = readFileSync(join(project.folder, 'bundle.js'), 'utf8');
    const printed: string[] = [];
    runInNewContext(code, { console: { log: (...words) => printed.push(words.join(' ')) } });
    return { printed, kilobytes: gzipSync(code).length / 1024 };
  }

  it('leaves out registers and address spaces when its device has only a property', async () => {
    const { printed, kilobytes } = await bundle('property.ts');
    expect(printed).toEqual(['7']);
    expect(kilobytes).toBeLessThan(37);
  });

  it('stays within its size with a property, a register and a line', async () => {
    const { printed, kilobytes } = await bundle('peripheral.ts');
    expect(printed).toEqual(['7 false', '8 true', '1']);
    expect(kilobytes).toBeLessThan(52);
  });

  it('knows every built-in type and event by name', async () => {
    const names = listTypes().map(({ name }) => name);
    expect((await bundle('names.ts')).printed).toEqual([names.join()]);
  });

  it('has registers without decorators, and one registry for import and require', async () => {
    expect((await bundle('plain.ts')).printed).toEqual(['1 false']);
  });
});
