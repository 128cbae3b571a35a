import { Machine, SysBusDevice, addRam, addressSpaceOf, bitFields, child, create } from 'typeqom';
import { mapDevice, mapRegion, onRead, qomType, register, startMachine } from 'typeqom';
import { Emulator, addQmpCommand, runHmp } from 'typeqom/monitor';
import { freshSystem, traceGuestLog } from 'typeqom/testing';
import { connect } from '../qmp/client';

const Ctrl = bitFields({ on: 0, mode: { bits: [5, 4], values: { slow: 0, fast: 3 } } });

@qomType('probe')
class Probe extends SysBusDevice {
  @register(0x0) readonly ctrl = new Ctrl(0x31);
  @register(0x4) data = 7;
  @register(0x8) get fault(): number {
    throw new Error('on fire');
  }
  @onRead('data') take() {
    this.data = 0;
  }
}

@qomType('probe-machine')
class Board extends Machine {
  @child() readonly probe = create(Probe);
  protected override realize() {
    mapRegion(addRam(this, 'ram', 0x20), 0x100);
    mapDevice(this.probe, 0x1000);
  }
}

let board, emulator, log;
beforeEach(() => {
  const system = freshSystem();
  board = startMachine(Board, {}, { system });
  emulator = new Emulator(board, { paused: true, clock: 'manual' });
  addressSpaceOf(board).write(0x100, Uint8Array.of(0xff, 0x80, 0x41, 0x27, 0x5c, 10, 13, 0x89));
  log = traceGuestLog(system);
});
const run = (line) => runHmp(emulator, line).split('\r\n').slice(0, -1);

describe('x and xp', () => {
  it.each([
    ['xp 256', '0000000000000100: 0x274180ff'],
    ['x/2xh 0x80*2', '00000100: 0x80ff 0x2741'],
    ['x /3db 0400', '00000100: 255 128  65'],
    ['x /dg 0x100', `00000100: ${0x890d0a5c274180ffn - 2n ** 64n}`],
    ['x /3ob 0x106', '00000106: 015 0211   0'],
    ['x /7cb (1 + 1) * 128', String.raw`00000100: '\xff' '\x80' 'A' '\'' '\\' '\n' '\r'`],
  ])('print %s as QEMU does', (line, output) => expect(run(line)).toEqual([output]));

  it('keep the last format and size, but not the count', () => {
    run('x /4ub 0x100');
    expect(run('x 0x100')).toEqual(['00000100: 255']);
  });

  it('follow the byte order of the board', () => {
    addressSpaceOf(board).byteOrder = 'big';
    expect(run('x 0x100')).toEqual(['00000100: 0xff804127']);
  });

  it('stop at the first line with a gap, and neither log nor run a hook', () => {
    expect(run('x /99xg 0x108').slice(1)).toEqual(['00000118: Cannot access memory']);
    expect(run('x /w 0x1004')).toEqual(['00001004: 0x00000007']);
    expect([board.probe.data, log]).toEqual([7, []]);
  });

  it.each([
    ['x /2z 0', "invalid char in format: 'z'"],
    ['x', 'unexpected end of expression'],
    ['x 1/0', 'division by zero'],
    ['x 1 2', 'x: extraneous characters'],
    ['x 0x10000000000000000', 'number too large'],
    [`x ${'('.repeat(2000)}`, 'longer than 1024'],
    ['x /99999999999999999999x 0', 'at most 65536'],
  ])('refuse bad line %#', (line, complaint) => expect(run(line)[0]).toContain(complaint));
});

describe("a device's registers", () => {
  it('are decoded over HMP, with no hook run and none hidden by a getter that throws', () => {
    expect(run('info device-registers probe')).toEqual([
      '0x0000 ctrl  = 0x00000031',
      '      [0] on = 1',
      '    [5:4] mode = 3 (fast)',
      '0x0004 data  = 0x00000007',
      expect.stringMatching(/^0x0008 fault = <.*on fire/),
    ]);
    expect(board.probe.data).toBe(7);
    expect(run('info device-registers /machine')).toEqual(["'/machine' declares no registers."]);
  });

  it("are decoded over QMP, unless a user's command has taken the name", async () => {
    const client = connect(emulator);
    await client.ask('qmp_capabilities');
    const ask = () => client.ask('query-device-registers', { path: 'probe' });
    const remove = addQmpCommand('query-device-registers', { args: { path: 'str' }, run: () => 1 });
    expect(await ask()).toBe(1);
    remove();
    const [ctrl, data, fault] = await ask();
    expect(ctrl.fields[1]).toEqual({
      name: 'mode',
      highest: 5,
      lowest: 4,
      value: 3,
      'value-name': 'fast',
    });
    expect(data).toEqual({ name: 'data', offset: 4, bits: 32, value: 7, fields: [] });
    expect(fault.error).toContain('on fire');
  });
});
