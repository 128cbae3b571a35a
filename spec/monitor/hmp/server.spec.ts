import { Duplex } from 'node:stream';
import { setImmediate as settle } from 'node:timers/promises';
import { runHmp, serveHmp } from 'typeqom/monitor';
import { completeHmp } from '../../../lib/monitor/hmp/completion';
import { startDesk } from './board';

let emulator;
beforeEach(() => ({ emulator } = startDesk()));

/** Returns a function that sends each chunk in turn, and gives what came back. */
function connect(isTTY) {
  let output = '';
  const stream = new Duplex({
    read() {},
    write(chunk, _encoding, done) {
      output += chunk;
      done();
    },
  });
  serveHmp(emulator, Object.assign(stream, { isTTY }));
  return async (...chunks) => {
    output = '';
    for (const chunk of chunks) {
      await settle();
      stream.push(chunk);
    }
    await settle();
    return output;
  };
}

describe('on a pipe', () => {
  it('answers each line, however it is cut, and prompts again', async () => {
    expect(await connect(false)('qom-get one ', 'slot\r\n\nqom-get one lit\n')).toBe(
      '\r\n-1\r\n(qemu) \r\n(qemu) \r\nfalse\r\n(qemu) ',
    );
  });

  it('refuses a long line once, and recovers', async () => {
    const send = connect(false);
    expect(await send('x'.repeat(70_000))).toMatch('Error: A line has at most 65536');
    expect(await send('more\nqom-get one slot\n')).toBe('\r\n-1\r\n(qemu) ');
  });

  it('runs nothing after quit', async () => {
    expect(await connect(false)('quit\ninfo status\n')).toBe('\r\n');
  });
});

describe('on a terminal', () => {
  it('completes at Tab, and recalls a line at Up', async () => {
    const send = connect(true);
    expect(await send('qom-g', '\t', '/m', '\t', ' le', '\t', '\r')).toMatch(/\r\n4\r\n\(qemu\) $/);
    expect(await send('\x1b[A', '\r')).toMatch(/qom-get \/machine\/ legs [^]*\r\n4\r\n/);
  });

  it('answers each pasted line before it echoes the next', async () => {
    expect(await connect(true)('qom-get one slot\rqom-get one lit\rc\r')).toBe(
      'qom-get one slot\r\n-1\r\n(qemu) qom-get one lit\r\nfalse\r\n(qemu) c\r\n(qemu) ',
    );
  });

  it.each(['\x03', '\x04'])('quits at %j', async (key) => {
    await connect(true)(key);
    expect(emulator.status).toBe('shutdown');
  });
});

it.each([
  ['qom-', ['qom-get ', 'qom-list ', 'qom-set ']],
  ['info q', ['qom-tree ', 'qtree ']],
  ['help info m', ['migrate ', 'mtree ']],
  ['qom-list ', ['/']],
  ['info qom-tree /machine/per', ['/machine/peripheral-anon ', '/machine/peripheral/']],
  ['qom-list one/parent', ['one/parent_bus ']],
  ['qom-get hu', ['hub', 'hub[0]']],
  ['qom-set -j one l', ['label ', 'lit ']],
  ['qom-set one lit o', ['off', 'on']],
  ['qom-set one note /objects/', ['/objects/memo ']],
  ['device_add ', ['card']],
  ['device_add card,id=a,s', ['card,id=a,size=', 'card,id=a,slot=', 'card,id=a,speed=']],
  ['device_del ', ['one']],
  ['object_add note,t', ['note,text=']],
  ['object_del ', ['memo']],
  ['qom-get /nope/', []],
  ['qom-get nope ', []],
  ['stop ', []],
])('completes %j', (line, candidates) => {
  runHmp(emulator, 'object_add note,id=memo');
  expect(completeHmp(emulator.system, line)[0]).toEqual(candidates);
});
