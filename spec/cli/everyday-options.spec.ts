import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bench } from './board';
import { Project, outputOf } from './project';
import { start } from './running';

const project = new Project({
  'bench.ts': bench,
  'boards.ts': `
    import { Machine, addRam, mapRegion, property, qomType, requestReset } from 'typeqom';
    @qomType('fixed-machine') class Fixed extends Machine {
      @property('bool') get bite() { return false; }
      set bite(_: boolean) { requestReset(this); }
      protected override realize() {
        mapRegion(addRam(this, 'sram', 0x4000), 0);
        mapRegion(addRam(this, 'ram', 16 << 20), 0x20000000);
      }
    }
    @qomType('sized-machine') class Sized extends Machine {
      @property('size') ramSize = 4096;
      protected override realize() { mapRegion(addRam(this, 'ram', this.ramSize), 0); }
    }`,
});
const run = (args: string) => start(project, `bench.ts boards.ts ${args}`);
const typeqom = (args: string) =>
  project.typeqom('run', 'bench.ts', 'boards.ts', ...args.split(' '));
const bite = { execute: 'qom-set', arguments: { path: '/machine', property: 'bite', value: true } };

/** Runs QMP commands to the emulator's end, and gives each later event and reply without its time. */
async function transcript(args: string, ...commands: (string | object)[]) {
  const { stdio, status } = run(`-M fixed -qmp stdio ${args}`);
  await stdio.negotiate();
  for (const it of commands)
    stdio.send(JSON.stringify(typeof it === 'string' ? { execute: it } : it));
  expect(await status).toBe(0);
  const lines = stdio.text.trim().split('\n');
  return lines.map((line) => ({ ...(JSON.parse(line) as object), timestamp: undefined }));
}
const done = { return: {} };
const shutdown = (guest: boolean, reason: string) => ({
  event: 'SHUTDOWN',
  data: { guest, reason },
});

describe('-no-reboot', () => {
  it.each([
    ['host', 'system_reset', shutdown(false, 'host-qmp-system-reset')],
    ['guest', bite, shutdown(true, 'guest-reset')],
  ])("ends the process in place of the %s's reset", async (_, command, event) => {
    expect(await transcript('-no-reboot', command)).toEqual([event, done]);
  });

  it('stops the machine for good under -no-shutdown, and goes on serving it', async () => {
    expect(
      await transcript('-no-reboot -no-shutdown', bite, 'query-status', 'cont', 'quit'),
    ).toEqual([
      shutdown(true, 'guest-reset'),
      { event: 'STOP' },
      done,
      { return: { status: 'shutdown', singlestep: false, running: false } },
      { error: { class: 'GenericError', desc: 'Resetting the Virtual Machine is required' } },
      shutdown(false, 'host-qmp-quit'),
      done,
    ]);
  });
});

it('merges repeats of -name and -smp, and takes bare keys for a socket', async () => {
  const args =
    '-name rig -name debug-threads=on -smp 2 -smp cpus=1,cores=1 -no-shutdown ' +
    '-monitor tcp::0,server,nowait,nodelay,ipv4';
  expect((await transcript(args, 'query-name', 'quit'))[0]).toEqual({ return: { name: 'rig' } });
});

describe('a shared back end', () => {
  it.each([
    '-nographic',
    '-chardev stdio,id=serial0,mux=on,signal=off -mon serial0 -serial chardev:serial0',
  ])('starts at the serial port, and obeys Ctrl-A, under %s', async (args) => {
    const { stdio, status } = run(`-M bench ${args}`);
    stdio.send('a');
    expect((await stdio.take(/^.{3}/))[0]).toBe('hia');
    stdio.send('\x01t\x01cinfo status\n');
    await stdio.take(/\[00:00:\d\d\.\d{3}\] VM status: running/);
    stdio.send('\x01x');
    expect(await status).toBe(0);
  });

  it.each(['-M none -nographic', '-M fixed -nographic', '-M bench -nographic -serial null'])(
    'starts at the monitor if no device listens, under %s',
    async (args) => {
      const { stdio, status } = run(args);
      stdio.send('info status\nquit\n');
      expect([await status, stdio.text]).toEqual([
        0,
        expect.stringContaining('VM status: running'),
      ]);
    },
  );
});

it.each([
  ['-M none -m 2', '1fffff'],
  ['-M none -m size=1g -m 1k', '001fff'],
  ['-M sized -m 1.5M', '17ffff'],
  ['-M sized -m 0', '000fff'],
  ['-M fixed -m 16', '003fff'],
])('%s gives RAM from 0 to %s', async (args, end) => {
  expect(await outputOf(typeqom(`${args} --memory-map`))).toMatch(
    new RegExp(`0{16}-0{10}${end} \\(prio 0, ram`),
  );
});

it('holds a pid file against others while it runs, in place of a stale one', async () => {
  const file = join(project.folder, 'pid');
  writeFileSync(file, 'stale, and longer than an id\n');
  const { child, stdio, status } = run('-M none -qmp stdio -pidfile pid');
  await stdio.negotiate();
  expect((await typeqom('-M none -pidfile pid')).stderr).toContain(`Process ${child.pid} holds it`);
  expect(readFileSync(file, 'utf8')).toBe(`${child.pid}\n`);
  child.kill('SIGTERM');
  expect([await status, existsSync(file)]).toEqual([0, false]);
});

it.each([
  ['-M fixed -m 128M', `-m 128M: 'fixed-machine' has a fixed RAM size of 16 MiB.`],
  ['-M bench -m 1', `'bench-machine' has no RAM.`],
  ['-m 1MB', 'Expected a size such as'],
  ['-m 2G,maxmem=1G', 'maxmem must be at least the size.'],
  ['-smp 1,maxcpus=2', 'at most 1 CPU'],
  ['-M bench -nographic -qmp stdio', 'Add -serial none.'],
  ['-M bench -nographic -serial stdio', 'Add -monitor none.'],
  ['-M none -pidfile no/such', '-pidfile no/such: Cannot write it'],
])('refuses %s with the reason', async (args, message) => {
  expect(await typeqom(args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message) as string,
  });
});
