import { join } from 'node:path';
import { checkout, Project } from '../../cli/project';

const compiled = {
  'node_modules/watch-parts/package.json': {
    name: 'watch-parts',
    main: 'index.js',
    types: 'index.d.ts',
  },
  'node_modules/watch-parts/index.d.ts': `import { Device } from 'typeqom';
    export declare class Timer extends Device {
      period: number; ticks: number;
      expire(): void; start(): void; stop(): void; plain(): void;
    }`,
  'node_modules/watch-parts/index.js': `const { Device, hook, property, qomType } = require(${JSON.stringify(join(checkout, 'dist'))});
    class Timer extends Device {
      period = 1; ticks = 0;
      expire() {} start() {} stop() {} plain() {}
    }
    property('uint8')(Timer.prototype, 'period');
    for (const method of ['expire', 'start', 'stop']) hook()(Timer.prototype, method);
    qomType('package-timer')(Timer);
    exports.Timer = Timer;`,
};

/** Each line that must be warned about ends with the warning's code. */
const source = `import { Machine, SerialPort, addDevice, create as make, hook, property, qomType, serial } from 'typeqom';
import { Timer } from 'watch-parts';
@qomType('watchdog') export class Watchdog extends Timer {
  @property('bool', { name: 'armed' }) isOn = false;
  @serial() readonly port = new SerialPort();
  bites = 0;
  override expire() {} // missing-super
  override start() { super.start(); super.start(); } // repeated-super
  @hook({ parent: 'replace' }) override stop() {}
  @hook() override plain() {}
}
class Between extends Timer { override stop() {} } // missing-super
@qomType('kind') class Kind extends Between { override expire() { super.expire(); } }
export function build(machine: Machine) {
  make(Watchdog, { period: 2, isOn: true, port: 'serial0' });
  make(Watchdog, { bites: 1 }); // unknown-property
  addDevice(machine, Timer, { ticks: 1 }, { id: 'timer' }); // unknown-property
}`;

it('warns of broken chains and of fields given as props, across packages, and still writes', async () => {
  const project = new Project({ ...compiled, 'board.ts': source });
  const { status, stdout, stderr } = await project.typeqom('generate', 'board.ts');
  const marked = source.split('\n').flatMap((line, index) => {
    const code = /\/\/ ([a-z-]+)$/.exec(line)?.[1];
    return code ? `${index + 1} ${code}` : [];
  });
  const found = stderr.trim().split('\n');
  expect(
    found.map((line) => line.replace(/^board.ts:(\d+):\d+: warning: .*\[(.*)\]$/, '$1 $2')),
  ).toEqual(marked);
  expect(stderr).toContain('Watchdog.expire() never calls super.expire(), so Timer.expire() would');
  expect(stderr).toContain('Watchdog.bites is a field but no property');
  expect([status, stdout]).toEqual([0, expect.stringContaining('Wrote')]);
});
