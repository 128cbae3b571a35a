import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { bench } from './board';
import { Project, bin } from './project';
import { Peer, dial, listen, start } from './running';

const project = new Project({
  'bench.ts': bench,
  'chatty.ts': `console.log('loading');`,
  'bomb.ts': `process.on('SIGUSR2', () => { throw new Error('late'); });`,
  'parent.js': `
    const child = require('child_process').spawn(process.execPath, process.argv.slice(2));
    child.stderr.once('data', () => process.exit());`,
});
const inFolder = (name: string) => join(project.folder, name);
const textOf = (name: string) => readFileSync(inFolder(name), 'utf8');
const run = (args: string) => start(project, `bench.ts ${args}`);
const now = { path: '/machine', property: 'now' };

describe('typeqom run with a monitor', () => {
  it("serves the command line of QEMU's test programs, and exits 0 on SIGTERM", async () => {
    const [tests, monitor] = [await listen(project, 't.sock'), await listen(project, 'm.sock')];
    const { child, status, stdio, stderr } = run(
      '-qtest unix:t.sock -qtest-log /dev/null -chardev socket,path=m.sock,id=char0 ' +
        '-mon chardev=char0,mode=control -display none -audio none ' +
        '-run-with exit-with-parent=on -nodefaults -machine bench -accel qtest',
    );
    const [qtest, qmp] = [await tests.peer, await (await monitor.peer).negotiate()];
    expect(await qtest.qtest('clock_step 40')).toBe('OK 40');
    expect(await qmp.qmp('qom-get', now)).toBe(40);
    expect(await qmp.qmp('query-status')).toMatchObject({ status: 'running' });
    child.kill('SIGTERM');
    await qmp.take(/"SHUTDOWN".*"host-signal"/);
    expect([await status, stdio.text, stderr.text]).toEqual([0, '', '']);
  });

  it("serves an inherited socket, as QEMU's Python library asks", async () => {
    const { child, status } = run('-vga none -chardev socket,id=m,fd=3 -mon m,mode=control');
    const socket = child.stdio[3] as Duplex;
    expect(await (await new Peer(socket, socket).negotiate()).qmp('quit')).toEqual({});
    expect(await status).toBe(0);
  });

  it.each(['-qmp-pretty stdio', '-chardev stdio,id=m -mon m,mode=control,pretty=on'])(
    'indents its JSON under %s',
    async (args) => {
      const { stdio } = run(args);
      stdio.send('{"execute": "qmp_capabilities", "id": "a\\nb"}');
      const [reply] = await stdio.take(/\{\s*"return"[^]*\n\}\r\n/);
      expect(reply).toBe('{\r\n    "return": {\r\n    },\r\n    "id": "a\\nb"\r\n}\r\n');
    },
  );

  it('holds time still under -S, until cont', async () => {
    const { stdio, status } = run('-S -qmp stdio -name guest=rig -object note,id=n,size=1k');
    await stdio.negotiate();
    expect(await stdio.qmp('query-name')).toEqual({ name: 'rig' });
    expect(await stdio.qmp('qom-get', { path: '/objects/n', property: 'size' })).toBe(1024);
    expect(await stdio.qmp('qom-get', now)).toBe(0);
    await stdio.qmp('cont');
    expect(await stdio.qmp('qom-get', now)).toBeGreaterThan(0);
    expect(await stdio.qmp('quit')).toEqual({});
    expect(await status).toBe(0);
  });

  it('keeps traces and console output out of a protocol on stdio', async () => {
    const { stdio, stderr } = run('chatty.ts -qmp stdio -trace reset');
    expect((await stdio.take(/^[^\n]*\n/))[0]).toMatch(/^\{"QMP"/);
    expect((await stderr.take(/^[^]*greet/))[0]).toMatch(/^loading\nreset cold exit/);
  });

  it('serves the human monitor', async () => {
    const { stdio, status } = run('-monitor stdio');
    stdio.send('qom-get /machine slot-count\nquit\n');
    expect(await status).toBe(0);
    expect(stdio.text).toMatch(/\b1\r\n/);
  });

  it('ends with a piped qtest script, if there is no other way in', async () => {
    const { child, stdio, status } = run('-qtest stdio');
    child.stdin.end('endianness\n'.repeat(20_000));
    expect(await status).toBe(0);
    expect(stdio.text).toBe('OK little\n'.repeat(20_000));
  });

  it('serves qtest on a chardev, and logs it', async () => {
    const { stdio } = run('-chardev stdio,id=t -qtest chardev:t -qtest-log qtest.log');
    expect(await stdio.qtest('endianness')).toBe('OK little');
    expect(textOf('qtest.log')).toMatch(/endianness\n.*OK little\n$/);
  });

  it('listens on loopback unless a host is named, and tells the port that it was given', async () => {
    const { stderr } = run('-qmp tcp::0,server,nowait');
    const [, port] = await stderr.take(/^typeqom: listening on tcp:127.0.0.1:(\d+)\n/);
    const qmp = await dial({ host: '127.0.0.1', port: Number(port) }).negotiate();
    expect(await qmp.qmp('query-status')).toMatchObject({ running: true });
  });

  it('outlives the reader of its stdio while it has a socket', async () => {
    const { child, stdio } = run('-qmp stdio -qmp unix:other.sock,server=on,wait=off');
    await stdio.negotiate();
    child.stdout.destroy();
    const qmp = await dial({ path: inFolder('other.sock') }).negotiate();
    await qmp.qmp('stop');
    expect(await qmp.qmp('query-status')).toMatchObject({ status: 'paused' });
  });

  it('quits when its parent ends, under exit-with-parent', async () => {
    const { peer } = await listen(project, 'orphan.sock');
    const args = '-qmp unix:orphan.sock -qmp tcp::0,server,nowait -run-with exit-with-parent=on';
    const { status } = await project.node('parent.js', bin, 'run', 'bench.ts', ...args.split(' '));
    expect(status).toBe(0);
    // It may quit before there is time to negotiate, so the end of the connection is the proof.
    await (
      await peer
    ).ended;
  });
});

describe('socket files', () => {
  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
    'go on %s, even while waiting',
    async (name) => {
      const { child, status, stderr } = run('-qmp unix:wait.sock,server=on');
      await stderr.take(/waiting for a connection on unix:wait.sock/);
      child.kill(name);
      expect([await status, existsSync(inFolder('wait.sock'))]).toEqual([0, false]);
    },
  );

  it("go when the user's code crashes", async () => {
    const { child, status, stderr } = run('bomb.ts -qmp unix:crash.sock,server=on');
    await stderr.take(/waiting/);
    child.kill('SIGUSR2');
    expect([await status, existsSync(inFolder('crash.sock'))]).toEqual([1, false]);
  });

  it.each(['-device ecoh', '-qtest unix:absent.sock', '-qtest unix:kept.txt,server=on'])(
    'go, and files are left alone, when %s fails the start',
    async (args) => {
      project.write({ 'kept.txt': 'mine' });
      const { status } = run(`-serial file:kept.txt -qmp unix:fail.sock,server=on ${args}`);
      expect([await status, existsSync(inFolder('fail.sock'))]).toEqual([1, false]);
      expect(textOf('kept.txt')).toBe('mine');
    },
  );

  it('do not take with them a file that has replaced them', async () => {
    const { child, status, stderr } = run('-qmp unix:lost.sock,server=on');
    await stderr.take(/waiting/);
    rmSync(inFolder('lost.sock'));
    project.write({ 'lost.sock': 'mine' });
    child.kill('SIGTERM');
    expect([await status, textOf('lost.sock')]).toEqual([0, 'mine']);
  });

  it('are taken over only once their owner is dead', async () => {
    const args = '-qmp unix:own.sock,server=on';
    const first = run(args);
    await first.stderr.take(/waiting/);
    expect([await run(args).status, existsSync(inFolder('own.sock'))]).toEqual([1, true]);
    first.child.kill('SIGKILL');
    await first.status;
    const heir = run(args);
    await heir.stderr.take(/waiting/);
    await (await dial({ path: inFolder('own.sock') }).negotiate()).qmp('quit');
    expect([await heir.status, existsSync(inFolder('own.sock'))]).toEqual([0, false]);
  });
});

describe('serial ports', () => {
  it('lose nothing on stdio, from the first reset on', async () => {
    const { stdio } = run('-serial stdio');
    const text = 'abcdefghij'.repeat(20_000);
    stdio.send(`${text}.`);
    expect((await stdio.take(/^[a-z]*\./))[0]).toBe(`hi${text}.`);
  });

  it('wait for the client of a chardev that a device names', async () => {
    const { stderr } = run('-chardev socket,id=s,path=s.sock,server=on -device echo,chardev=s');
    await stderr.take(/waiting/);
    const line = dial({ path: inFolder('s.sock') });
    line.send('ho');
    expect((await line.take(/^.{4}/))[0]).toBe('hiho');
  });

  it('share a stream with the human monitor under mon:', async () => {
    const { stdio, status } = run('-serial mon:stdio');
    stdio.send('a\x01\x01b\x01');
    expect((await stdio.take(/^[^]*b/))[0]).toBe('hia\x01b');
    stdio.send('cinfo status\n');
    await stdio.take(/VM status: running\r\n\(qemu\) /);
    stdio.send('\x01cz\x01x');
    expect([await status, stdio.text]).toEqual([0, '\r\nz']);
  });

  it('go on after a device throws', async () => {
    const { stdio, stderr } = run('-serial stdio');
    stdio.send('!');
    await stderr.take(/too loud/);
    stdio.send('a');
    expect((await stdio.take(/^.{3}/))[0]).toBe('hia');
  });

  it('have written a file by the time of the reply', async () => {
    const { stdio } = run('-qmp stdio -serial file:out.txt');
    await (await stdio.negotiate()).qmp('system_reset');
    expect(textOf('out.txt')).toBe('hihi');
  });
});
