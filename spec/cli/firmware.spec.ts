import { join } from 'node:path';
import { BackEndTable } from '../../lib/cli/options/back-end-table';
import { readLoader } from '../../lib/cli/firmware/loader-device';
import { readSemihosting } from '../../lib/cli/options/semihosting';
import { ECHO, elfImage, halves, HEX_END, hexRecord, rawImage } from '../cortex-m/images/files';
import { checkout, outputOf, Project } from './project';
import { start } from './running';

const MPS2 = [join(checkout, 'samples/mps2/index.ts'), '-M', 'mps2-an385'];
const project = new Project({
  'echo.bin': ECHO,
  'echo.hex': hexRecord(0, 0, ...ECHO) + HEX_END,
  'echo.elf': elfImage([{ address: 0, bytes: ECHO }]),
  'undefined.bin': rawImage(halves(0xde00)),
  'own.ts': `
    import { Device, Machine, property, qomType } from 'typeqom';
    @qomType('own-machine') class Own extends Machine {}
    @qomType('loader') class Loader extends Device { @property('str') file = ''; }`,
});
const run = (input: string, args: string) =>
  project.pipe(input, 'run', ...MPS2, ...args.split(' '));

it.each(['-kernel echo.elf -cpu cortex-m3', '-device loader,file=echo.hex -nographic'])(
  'runs firmware on standard input until it exits, with %s',
  (args) => {
    expect(run('héllo\n', `-semihosting ${args}`)).toMatchObject({
      status: 42,
      stdout: '',
      stderr: 'héllo\n',
    });
  },
);

it('gives the console a back end of its own, and writes data over the image', () => {
  const data = `-device loader,addr=${ECHO.length - 4},data=7,data-len=1`;
  const console = '-chardev stdio,id=own -semihosting-config chardev=own';
  expect(run('text', `-kernel echo.bin ${data} ${console}`)).toMatchObject({
    status: 7,
    stdout: 'text',
    stderr: '',
  });
});

it('goes on running while firmware waits for input', async () => {
  const { stdio, stderr, child, status } = start(
    project,
    `${MPS2.join(' ')} -semihosting -kernel echo.bin`,
  );
  for (const word of ['one', 'two']) {
    stdio.send(word);
    await stderr.take(new RegExp(word));
  }
  child.stdin.end();
  expect(await status).toBe(42);
});

it('ends with status 1 and the cause at a lock-up', () => {
  const { status, stderr } = run('', '-kernel undefined.bin');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/lock/i)]);
});

it.each([
  ['-kernel missing.elf', /-kernel missing.elf: Cannot read .* does not exist/],
  ['-cpu cortex-m4', /-cpu cortex-m4: This board can only be used with the CPU cortex-m3/],
  ['-kernel echo.elf -device loader,file=echo.hex', /echo.hex: The image overlaps echo.elf/],
])('refuses %s', (args, cause) => {
  const { status, stderr } = run('', args);
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});

it("leaves -device loader to a user's type of that name", async () => {
  const tree = await outputOf(project.typeqom('run', 'own.ts', '-device', 'loader,file=mine'));
  expect(tree).toMatch(/\(loader\)[^]*file = mine/);
});

it('reads the forms of -device loader', () => {
  expect(readLoader('{"driver":"loader","file":"a","addr":16,"force-raw":true}')).toEqual({
    file: 'a',
    address: 16,
    raw: true,
  });
  expect(readLoader('loader,addr=0x10,data=0x102,data-len=3,data-be=on').data).toEqual(
    Uint8Array.of(0, 1, 2),
  );
  expect(() => readLoader('loader')).toThrow("'file' is missing");
  expect(() => readLoader('loader,addr=0,data=256,data-len=1')).toThrow('does not fit');
  expect(() => readLoader('loader,file=a,addr=0x100000000')).toThrow("'addr' cannot be");
});

it('makes the command line from arg, or else from -kernel and -append', () => {
  const read = (options: object) => readSemihosting(options, new BackEndTable([]));
  const kernel = { kernel: 'app', append: 'a  b', semihosting: true };
  expect(read(kernel)?.commandLine).toBe('app a b');
  expect(read({ ...kernel, semihostingConfig: ['arg=x,arg=y,,z', 'arg=w'] })?.commandLine).toBe(
    'x y,z w',
  );
  expect(read({ semihostingConfig: ['enable=off'] })).toBeUndefined();
  expect(() => read({ append: 'a' })).toThrow('needs -kernel');
  expect(() => read({ semihostingConfig: ['chardev=none'] })).toThrow('No -chardev');
});
