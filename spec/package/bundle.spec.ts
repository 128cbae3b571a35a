import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { listTypes } from 'typeqom';
import { Project, outputOf } from '../cli/project';
import { linkPackages } from './link-packages';

const pages = {
  core: `
    import { Device, Machine, child, create, link, property, qomType, resetPhase, startMachine } from 'typeqom';
    @qomType('lamp') class Lamp extends Device {
      @property('uint8') level = 3;
      @link(() => Machine) board?: Machine;
      shown = 0;
      @resetPhase('hold') protected show() { this.shown = this.level; }
    }
    @qomType('desk-machine') class Desk extends Machine {
      @child() readonly lamp = create(Lamp, { level: 7 });
      protected override realize() { this.lamp.board = this; }
    }
    const desk = startMachine(Desk);
    console.log(desk.lamp.shown, desk.lamp.board === desk);`,
  unimported: `
    import { Device, Machine, child, create, link, property, qomType, startMachine } from 'typeqom';
    @qomType('lamp') class Lamp extends Device {
      static override busType = 'System';
      @property('size') level = 3;
      @link('lamp') twin?: Lamp;
    }
    @qomType('desk-machine') class Desk extends Machine {
      static override compatProps = [{ type: 'lamp', property: 'level', value: '1K' }];
      @child() readonly lamp = create(Lamp);
      protected override realize() {
        console.log(this.lamp.level, create(Lamp, { twin: 'lamp' }).twin === this.lamp);
      }
    }
    startMachine(Desk);
    for (const mistake of [() => create(Lamp, { level: -1 }), () => create('irk')]) {
      try { mistake(); } catch (error) { console.log(error.message); }
    }`,
  features: `
    import { Device, addClassProperty, alias, child, create, getProperty, qomInterface, qomType } from 'typeqom';
    @qomInterface('dimmable', { required: ['dim'] }) abstract class Dimmable { darkest() { return 1; } }
    @qomType('bulb', { classInit: (bulb) => addClassProperty(bulb, { name: 'watts', kind: 'uint8', default: 40 }) })
    class Bulb extends Device {}
    @qomType('lamp', { interfaces: [Dimmable] }) class Lamp extends Device {
      @child() readonly bulb = create(Bulb);
      @alias('bulb') watts!: number;
      dim() {}
    }
    console.log(getProperty(create(Lamp), 'watts'), create(Lamp).darkest());
    try { qomType('candle', { interfaces: [Dimmable] })(class extends Device {}); } catch (error) { console.log(error.code); }`,
  metadata: `
    import { Device, create, getProperty, property, qomType } from 'typeqom';
    class Lamp extends Device { on = true; }
    // What a compiler writes for emitDecoratorMetadata.
    Reflect.metadata('design:type', Boolean)(Lamp.prototype, 'on');
    property()(Lamp.prototype, 'on');
    qomType('lamp')(Lamp);
    const nameOf = (qomClass) => Reflect.getOwnMetadata('qom:typeinfo', qomClass)?.name;
    class Sub extends Lamp {}
    console.log(getProperty(create(Lamp), 'on'), nameOf(Lamp), nameOf(Sub), Reflect.getMetadata('qom:typeinfo', Sub).name);`,
  builtInMetadata: `
    import { Device } from 'typeqom';
    console.log(Reflect.getOwnMetadata('qom:typeinfo', Device).name);`,
  peripheral: `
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
  names: `
    import { System, listTypes, onTrace } from 'typeqom';
    console.log(listTypes().map(({ name }) => name).join());
    for (const event of ['create', 'realize', 'reset', 'reset-phase', 'guest-error', 'host-event']) onTrace(new System(), event, () => {});`,
  plain: `
    import { SysBusDevice, create, listRegisters, registerType } from 'typeqom';
    import { realized } from './required.cjs';
    class Plain extends SysBusDevice { count = 1; }
    registerType({ name: 'plain', class: Plain, registers: [{ member: 'count', offset: 4 }] });
    registerType({ name: 'bare', parent: 'plain', instanceInit: (bare) => (bare.count = 2) });
    console.log(listRegisters(create(Plain)).length, realized(create('plain')), create('bare').count);`,
};
type Page = keyof typeof pages;

// Bundling is slow, so pages share bundles. `lean` imports little, so it shows what tree shaking loses.
const bundles = {
  lean: { prelude: '', holds: ['core', 'unimported', 'names', 'metadata'] },
  libraryFirst: {
    prelude: `import 'reflect-metadata';`,
    holds: ['metadata', 'features', 'peripheral'],
  },
  libraryLast: {
    prelude: `import 'typeqom'; import 'reflect-metadata';`,
    holds: ['metadata', 'builtInMetadata', 'plain'],
  },
};

/** Puts all that follows the imports in a function, so that the page runs only when it is chosen. */
const deferred = (page: string) =>
  `${page.replace(/^(\s*import [^;]+;)+/, '$& export default () => {')} };`;

const project = new Project({
  ...Object.fromEntries(
    Object.entries(pages).map(([name, page]) => [`${name}.ts`, deferred(page)]),
  ),
  ...Object.fromEntries(
    Object.entries(bundles).map(([name, { prelude, holds }]) => [
      `${name}.ts`,
      `${prelude} ${holds.map((page) => `import ${page} from './${page}';`).join(' ')}
      ({ ${holds} })[chosenPage]();`,
    ]),
  ),
  'required.cjs': `exports.realized = (device) => require('typeqom').isRealized(device);`,
  'esbuild.mjs': `import { build } from 'esbuild';
    const entryPoints = process.argv.slice(2);
    await build({ entryPoints, outdir: 'esbuild', bundle: true, minify: true, target: 'es2022' });`,
  'vite.mjs': `import { build } from 'vite';
    for (const input of process.argv.slice(2)) {
      const rollupOptions = { input, output: { dir: 'vite', entryFileNames: '[name].js', format: 'iife' } };
      await build({
        logLevel: 'error',
        esbuild: { target: 'es2022' },
        build: { target: 'es2022', emptyOutDir: false, rollupOptions, commonjsOptions: { include: [/node_modules/, /cjs$/] } },
      });
    }`,
});

beforeAll(() => linkPackages(project, 'esbuild', 'vite', 'reflect-metadata'));

describe.each(['esbuild', 'vite'])('a page that %s bundles for the browser', (bundler) => {
  beforeAll(async () => {
    const entries = Object.keys(bundles).map((name) => `${name}.ts`);
    await outputOf(project.node(`${bundler}.mjs`, ...entries));
  });

  /** Runs one page of a bundle, with a fresh registry and none of Node's globals. */
  function run(chosenPage: Page, bundle: keyof typeof bundles = 'lean') {
    const code = readFileSync(join(project.folder, bundler, `${bundle}.js`), 'utf8');
    const printed: string[] = [];
    const log = (...words) => printed.push(words.join(' '));
    runInNewContext(code, { chosenPage, console: { log } });
    return { printed, bytes: code.length };
  }

  it('runs a board, and holds none of the tools', () => {
    const { printed, bytes } = run('core');
    expect(printed).toEqual(['7 true']);
    // Far above the library's size, and far below the compiler's.
    expect(bytes).toBeLessThan(400_000);
  });

  it('has the same features and checks as in Node', () => {
    expect(run('unimported').printed).toEqual([
      '1024 true',
      expect.stringContaining("Property 'level' of a detached 'lamp' is of type size: expected"),
      "Unknown type 'irk'. Did you mean 'irq'?",
    ]);
  });

  it('has interfaces, aliases and class hooks', () => {
    expect(run('features', 'libraryFirst').printed).toEqual(['40 1', 'missing-method']);
  });

  it('has metadata, whether it imports reflect-metadata first, last or never', () => {
    const line = 'true lamp  lamp';
    expect(run('metadata').printed).toEqual([line]);
    expect(run('metadata', 'libraryFirst').printed).toEqual([line]);
    expect(run('metadata', 'libraryLast').printed).toEqual([line]);
    expect(run('builtInMetadata', 'libraryLast').printed).toEqual(['device']);
  });

  it('has registers and lines', () => {
    const { printed } = run('peripheral', 'libraryFirst');
    expect(printed).toEqual(['7 false', '8 true', '1']);
  });

  it('knows events and every built-in type by name', () => {
    const names = listTypes().map(({ name }) => name);
    expect(run('names').printed).toEqual([names.join()]);
  });

  it('has registers without decorators, and one registry for import and require', () => {
    expect(run('plain', 'libraryLast').printed).toEqual(['1 false 2']);
  });
});
