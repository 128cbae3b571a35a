import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { advanceTime, onTrace, resetMachine, systemOf, type SemihostingHost } from 'typeqom';
import { HostFolder } from '../../../lib/cli/firmware/host-folder';
import { Project } from '../../cli/project';
import { RAM, RAM_BYTES, startBoard } from '../images/board';
import { elfImage, words } from '../images/files';

const [OPEN, CLOSE, WRITEC, WRITE0, WRITE, READ, READC] = [1, 2, 3, 4, 5, 6, 7] as const;
const [SEEK, FLEN, REMOVE, RENAME, CLOCK, TIME] = [0x0a, 0x0c, 0x0e, 0x0f, 0x10, 0x11] as const;
const [SYSTEM, ERRNO, CMDLINE, HEAPINFO, EXIT] = [0x12, 0x13, 0x15, 0x16, 0x18] as const;
const [EXIT_EXTENDED, ELAPSED] = [0x20, 0x30] as const;
const [EPERM, E2BIG, EBADF, EACCES, EFAULT, EMFILE] = [1, 7, 9, 13, 14, 24] as const;
const BUFFER = RAM + 0x1000;

function start(changes: Partial<SemihostingHost> = {}) {
  const board = startBoard();
  const printed = { console: '', stdout: '', stderr: '' };
  const retry = board.firmware.enableSemihosting({
    commandLine: 'app é',
    epoch: 1000,
    userspace: false,
    read: () => words(),
    write: (stream, bytes) =>
      typeof (printed[stream] += Buffer.from(bytes).toString()) === 'string',
    ...changes,
  });
  const direct = (operation: number, r1 = 0) =>
    board.firmware.breakpoint(0xab, operation, r1, true);
  /** Makes a call with a block of arguments. Text is put in memory, and passed by its address. */
  const call = (operation: number, ...args: (number | string)[]) => {
    const block = args.map((arg, index) => {
      if (typeof arg === 'number') return arg;
      board.space.write(RAM + 0x100 * (index + 1), Buffer.from(`${arg}\0`));
      return RAM + 0x100 * (index + 1);
    });
    board.space.write(RAM, words(...block));
    return direct(operation, RAM) as number;
  };
  const open = (path: string, mode: number) => call(OPEN, path, mode, Buffer.byteLength(path));
  const text = (length: number) => Buffer.from(board.space.read(BUFFER, length)).toString();
  return { ...board, printed, retry, direct, call, open, text, errno: () => direct(ERRNO) };
}

it('prints on the console, on standard output and on standard error', () => {
  const { space, printed, direct, call, open } = start();
  space.write(BUFFER, Buffer.from('long'.repeat(100)));
  direct(WRITEC, BUFFER);
  direct(WRITE0, BUFFER);
  expect(call(WRITE, open(':tt', 4), 'out', 3)).toBe(0);
  call(WRITE, open(':tt', 8), 'err', 3);
  expect(printed).toEqual({ console: `l${'long'.repeat(100)}`, stdout: 'out', stderr: 'err' });
});

it('waits for input, and reports its end', () => {
  const input = [undefined, Buffer.from('a'), Buffer.from('bc'), words(), words()];
  const { cpu, retry, direct, call, open, text } = start({ read: () => input.shift() });
  retry();
  expect([direct(READC), cpu.wake.mock.calls.length]).toEqual(['wait', 0]);
  retry();
  expect([direct(READC), cpu.wake.mock.calls.length]).toEqual([0x61, 1]);
  expect([call(READ, open(':tt', 0), BUFFER, 5), text(2)]).toEqual([3, 'bc']);
  expect([direct(READC), call(READ, open(':tt', 0), BUFFER, 5)]).toEqual([-1, 5]);
});

it('tells the time, the command line, its features and the free memory', () => {
  const { machine, space, firmware, direct, call, open, text, errno } = start();
  advanceTime(machine, 5_250_000_000);
  direct(ELAPSED, BUFFER);
  expect([direct(CLOCK), direct(TIME), space.read64(BUFFER)]).toEqual([525, 1005, 5_250_000_000n]);
  expect([call(CMDLINE, BUFFER, 6), errno()]).toEqual([-1, E2BIG]);
  expect([call(CMDLINE, BUFFER, 7), text(7), space.read32(RAM + 4)]).toEqual([0, 'app é\0', 6]);
  const features = open(':semihosting-features', 0);
  expect([call(READ, features, BUFFER, 8), text(5)]).toEqual([3, 'SHFB\x03']);
  firmware.loadImage(elfImage([{ address: 0, runsAt: RAM, bytes: words(1), size: 0x101 }]));
  call(HEAPINFO, BUFFER);
  const [low, high] = [RAM + 0x108, RAM + RAM_BYTES];
  expect(Buffer.from(space.read(BUFFER, 16))).toEqual(words(low, high, high, low));
});

it('reports the exit status, which is 1 for any abnormal reason', () => {
  const { machine, direct, call } = start();
  const statuses: unknown[] = [];
  onTrace(systemOf(machine), 'processor-stop', (it) => statuses.push('status' in it && it.status));
  direct(EXIT, 0x2_0026);
  direct(EXIT, 0x2_0023);
  call(EXIT_EXTENDED, 0x2_0026, 42);
  expect(call(EXIT_EXTENDED, 0x2_0023, 42)).toBe('wait');
  expect(statuses).toEqual([0, 1, 42, 1]);
});

it('serves only BKPT 0xAB, and unprivileged code only if asked', () => {
  expect(start().firmware.breakpoint(0, ERRNO, 0, true)).toBeUndefined();
  expect(start().firmware.breakpoint(0xab, ERRNO, 0, false)).toBeUndefined();
  expect(start({ userspace: true }).firmware.breakpoint(0xab, ERRNO, 0, false)).toBe(0);
});

it('runs no command, and keeps lengths and pointers within bounds', () => {
  const { printed, call, open, errno } = start();
  expect([call(SYSTEM, 'true', 4), errno()]).toEqual([-1, EPERM]);
  expect([open('file', 0), errno()]).toEqual([-1, EACCES]);
  expect([call(WRITE, 2, 0x4000_0000, 4), errno()]).toEqual([4, EFAULT]);
  expect([call(READ, 1, 0, 4), errno()]).toEqual([4, EFAULT]);
  expect([call(CLOSE, 99), errno()]).toEqual([-1, EBADF]);
  expect(call(WRITE, 2, RAM, 0xffff_ffff)).toBe(0xffff_ffff - 2 ** 20);
  expect(printed.stdout).toHaveLength(2 ** 20);
});

it('answers any call without throwing', () => {
  const { direct, call } = start({ write: () => true });
  const word = fc.oneof(fc.nat(12), fc.nat(0xffff_ffff), fc.constantFrom(RAM, RAM + RAM_BYTES - 2));
  const property = fc.property(
    fc.nat(0x32),
    fc.tuple(word, word, word, word),
    (operation, args) => {
      for (const result of [call(operation, ...args), direct(operation, args[0])]) {
        expect(Number.isInteger(result) || result === 'wait').toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 17, numRuns: 1000 });
});

describe("a host's folder", () => {
  function startIn() {
    const { folder } = new Project({ 'root/sub/data': 'inside', 'root-2/other': 'outside' });
    const root = join(folder, 'root');
    const links = { near: 'sub', far: '../root-2', file: '../root-2/other', new: '../root-2/new' };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
    const refused: string[] = [];
    const files = new HostFolder(root, (path) => refused.push(path));
    return { ...start({ files }), root, outside: join(folder, 'root-2'), refused };
  }

  it('has files to read, write, append to, rename and remove', () => {
    const { root, call, open, text } = startIn();
    const data = open('near/data', 2);
    expect([call(FLEN, data), call(SEEK, data, 2), call(READ, data, BUFFER, 9)]).toEqual([6, 0, 5]);
    expect(text(4)).toBe('side');
    call(WRITE, open('é', 4), 'one', 3);
    call(WRITE, open(join(root, 'é'), 8), 'two', 3);
    // This is how picolibc opens a file for `r+`.
    call(WRITE, open('é', 10), 'O', 1);
    expect([call(RENAME, 'é', 2, 'sub/log', 7), call(REMOVE, 'sub/data', 8)]).toEqual([0, 0]);
    expect(readdirSync(join(root, 'sub'))).toEqual(['log']);
    expect(readFileSync(join(root, 'sub/log'), 'utf8')).toBe('Onetwo');
  });

  it('is never left, by dots, by an absolute path or by a symbolic link', () => {
    const { outside, refused, call, open, errno } = startIn();
    const paths = ['../root-2/other', join(outside, 'other'), 'far/other', 'far/none/x'];
    for (const path of [...paths, 'file', 'new']) {
      for (const mode of [0, 4]) expect([open(path, mode), errno()]).toEqual([-1, EACCES]);
      expect(refused).toContain(path);
    }
    for (const path of paths) {
      const length = Buffer.byteLength(path);
      expect(call(REMOVE, path, length)).toBe(-1);
      expect(call(RENAME, 'sub/data', 8, path, length)).toBe(-1);
      expect(call(RENAME, path, length, 'taken', 5)).toBe(-1);
    }
    expect(readdirSync(outside)).toEqual(['other']);
    expect(readFileSync(join(outside, 'other'), 'utf8')).toBe('outside');
  });

  it('has at most 64 files open, which a reset closes', () => {
    const { machine, call, open, errno } = startIn();
    const handles = Array.from({ length: 65 }, () => open('sub/data', 0));
    expect([handles[63], handles[64], errno()]).toEqual([67, -1, EMFILE]);
    resetMachine(machine);
    expect(call(CLOSE, 4)).toBe(-1);
  });
});
