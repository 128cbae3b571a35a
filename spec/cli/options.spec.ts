import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bench } from './board';
import { Project, outputOf } from './project';

const project = new Project({ 'bench.ts': bench, 'empty.ts': '' });
const typeqom = (args: string) => project.typeqom('run', ...args.split(' '));
const run = (args: string) => outputOf(typeqom(args));
const device = (tree: string, id: string) =>
  new RegExp(`^ {4}/${id} .*\n( {6}.*\n)*`, 'm').exec(tree)?.[0];

describe("QEMU's options", () => {
  it('take one dash or two, before or after the modules, and merge for -machine', async () => {
    const tree = await run('-M bench,owner=a bench.ts -machine slot_count=0x10 --machine=owner=b');
    expect(tree).toMatch(/^\/machine \(bench-machine\)\n {2}slot-count = 16\n {2}owner = b\n/);
  });

  it('leave alone a value that looks like an option', async () => {
    expect(await run('bench.ts -name -device')).toMatch(/^\/machine/);
  });

  it('start the machine none, even if the modules define no machine', async () => {
    expect(await run('empty.ts -machine none')).toMatch(/^\/machine \(none-machine\)/);
  });

  it('include those that mean nothing here', async () => {
    const idle =
      '-display none -vga none -audio none -nic none -nodefaults -qmp none -monitor none';
    expect(await run(`bench.ts ${idle} -serial none -serial null`)).toBe(await run('bench.ts'));
  });

  it('add devices from text and from JSON', async () => {
    const tree = await run(
      'bench.ts -device echo,id=a,level=1,level=0110,label=x,,y ' +
        '-device {"driver":"echo","id":"b","level":7}',
    );
    expect(device(tree, 'a')).toMatch(/level = 72\n *label = x,y\n/);
    expect(device(tree, 'b')).toContain('level = 7\n');
  });

  it('take a bare key for on, with a warning', async () => {
    const { stdout, stderr } = await typeqom('bench.ts -device echo,id=a,loud');
    expect(device(stdout, 'a')).toContain('loud = true');
    expect(stderr).toMatch(/^typeqom: warning: .*loud=on.\n$/);
  });

  it('apply the last global to subtypes, unless -device overrides it', async () => {
    const tree = await run(
      'bench.ts -device long-echo,id=a -device echo,id=b,level=3 -global echo.level=1 ' +
        '-global driver=echo,property=level,value=2 -global echo.label=x,y=z',
    );
    expect(device(tree, 'a')).toMatch(/level = 2\n *label = x,y=z\n/);
    expect(device(tree, 'b')).toContain('level = 3\n');
  });

  it('save what a port sent at reset, without a monitor', async () => {
    await run('bench.ts -serial file:boot.txt');
    await run('bench.ts -chardev file,id=f,path=boot.txt,append=on -serial chardev:f');
    expect(readFileSync(join(project.folder, 'boot.txt'), 'utf8')).toBe('hihi');
  });

  it("trace by pattern, and only warn of QEMU's own events", async () => {
    const { status, stdout, stderr } = await typeqom('bench.ts -trace enable=res* -trace nvic_irq');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^reset cold exit {2}\/machine\/uart/);
    expect(stderr).toContain('warning: -trace nvic_irq matches nothing.');
  });

  it.each([
    ['-M help', /^Supported machines are:\nbench\nnone +empty machine\n$/],
    ['-M bench,help', /^bench-machine options:\n[^]*slot-count=<uint8>/],
    ['-device help', /^name "echo", desc "Repeats its input"$/m],
    ['-device echo,?', /^echo options:\n[^]*level=<uint8> +- {2}\(default: 0\)/],
    ['-object help', /^List of user creatable objects:\n {2}note\n$/],
    ['-object note,help -qmp stdio', /^note options:\n {2}size=<size>.*\n$/],
    [
      '-trace help',
      /^reset\nguest-error\nunimplemented\nregisters\nio\nlines\nclocks\ntimers\nexceptions\n$/,
    ],
  ])('answer %s, and start nothing', async (args, expected) => {
    expect(await run(`bench.ts ${args}`)).toMatch(expected);
  });
});

describe('a bad option is named in one line, with status 1', () => {
  it.each([
    ['-enable-kvm', `unknown option '-enable-kvm'`],
    ['-devic echo', `unknown option '-devic'. Did you mean '-device'?`],
    ['-device note,help', `'note' is not a type of device.`],
    ['-chardev null,id=a -mon a,pretty=on', 'Only QMP can be pretty.'],
    ['-chardev socket,id=a,fd=999 -mon a', 'The descriptor 999 is not an open socket.'],
    ['-device ecoh', /^typeqom: -device ecoh: .*Did you mean 'echo'/],
    ['-device echo,level=256', /-device echo,level=256: .*0 to 255/],
    ['-device echo,id=a -device echo,id=a', `-device echo,id=a: The id 'a' is taken`],
    ['-device {"driver":"echo","level":"1"}', /-device \{.*: .*uint8/],
    ['-device {"driver"', '-device {"driver": '],
    ['-object note,id=n,sise=1', /-object note,id=n,sise=1: .*Did you mean 'size'/],
    ['-object note', `-object note: Parameter 'id' is missing.`],
    ['-global echo', '-global echo: Write TYPE.PROPERTY=VALUE'],
    ['-global long-echo.level=x -device long-echo', 'Cannot apply global long-echo.level=x.'],
    ['-M none,owner=a', /-machine owner=a: .*'none-machine' has no property 'owner'/],
    ['-M {"type":"none"}', 'It takes no JSON.'],
    ['-accel kvm', `There is no accelerator 'kvm'.`],
    ['-display gtk', '-display gtk: TypeQOM has no such back end.'],
    ['-run-with chroot=jail', `There is no parameter 'chroot'.`],
    ['-qmp pty', '-qmp pty: Expected stdio, unix:PATH'],
    ['-qmp tcp:4444', 'Write tcp:HOST:PORT'],
    ['-qmp tcp::x,server=on', `A port is a number, not 'x'.`],
    ['-qmp unix:q,sever=on', `Did you mean 'server'?`],
    ['-qmp unix:q,server=1', `'server' is on or off, not '1'.`],
    ['-qmp unix:absent.sock', '-qmp unix:absent.sock: Cannot connect'],
    ['-qmp stdio -serial stdio', '-serial stdio: stdio is in use by -qmp stdio.'],
    ['-chardev socket,id=a', 'A socket takes either path=PATH'],
    ['-chardev null', `The parameter 'id' is missing.`],
    ['-chardev null,id=a -chardev null,id=a', `The id 'a' is taken.`],
    ['-chardev null,id=char0 -mon char1', `No -chardev has the id 'char1'. Did you mean 'char0'?`],
    ['-chardev null,id=a -mon a -serial chardev:a', `'a' is in use by -mon a.`],
    ['-chardev null,id=serial0 -serial null', `The id 'serial0' is for -serial.`],
    ['-serial file:no/such', `-serial file:no/such: Cannot write 'no/such'`],
  ])('%s', async (args, message) => {
    const { status, stdout, stderr } = await typeqom(`bench.ts ${args}`);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/^typeqom: .*\n$/);
    expect(stderr).toMatch(message);
  });
});
