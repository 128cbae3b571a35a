import { Clock, Machine, addProcessor, child, create, qomType, reportStop } from 'typeqom';
import { setClock, type ProcessorDebug, type ProcessorStop } from 'typeqom';
import { runHmp, type EmulatorOptions } from 'typeqom/monitor';
import { startRig } from '../rig';
import { GdbClient, hex, packet } from './client';

/** A CPU of no real kind. Each instruction adds 1 to the program counter, which wraps at 256. */
@qomType('toy-cpu-machine')
class Toy extends Machine implements ProcessorDebug {
  @child() readonly clock = create(Clock);
  readonly architecture = 'toy';
  readonly registers = [
    { name: 'pc', bits: 16, number: 0, feature: 'core', type: 'code_ptr' },
    { name: 'wide', bits: 64, number: 5, feature: '<extra>' },
  ];
  values = { pc: 0n, wide: 0x0102030405060708n };
  memory = new Uint8Array(0x4000);
  breakpoints = new Set<{ kind: string; address: number }>();
  nextStop?: ProcessorStop;
  isStepping = false;
  isAttached = false;

  get programCounter() {
    return Number(this.values.pc);
  }
  readRegister = (name) => this.values[name];
  writeRegister = (name, value) => void (this.values[name] = value);
  formatRegisters = () => [`PC=${this.values.pc}`];
  readMemory = (address, length) =>
    address + length <= 0x4000 ? this.memory.slice(address, address + length) : undefined;
  writeMemory(address, bytes) {
    if (address === 0xbad) throw new Error('The device is broken.');
    return address < 0x4000 && (this.memory.set(bytes, address), true);
  }
  addBreakpoint(kind, address) {
    const breakpoint = { kind, address };
    this.breakpoints.add(breakpoint);
    return () => void this.breakpoints.delete(breakpoint);
  }

  protected override realize() {
    setClock(this.clock, { hz: 1_000_000 });
    const run = () => {
      this.values.pc = (this.values.pc + 1n) % 256n;
      const isHit = [...this.breakpoints].some(({ address }) => address === this.programCounter);
      if (this.nextStop) reportStop(this, this.nextStop);
      else if (this.isStepping || isHit)
        reportStop(this, { reason: isHit ? 'breakpoint' : 'step' });
      return 1;
    };
    const { clock } = this;
    addProcessor(this, { clock, state: 'awake', cyclesRun: 0, run, endRun() {}, debug: this });
  }
}

function attach(options: EmulatorOptions = {}) {
  const rig = startRig({ paused: true, ...options }, 'toy-cpu-machine');
  return { ...rig, cpu: rig.machine as unknown as Toy, gdb: new GdbClient(rig.emulator) };
}

describe('framing', () => {
  it('acknowledges a packet however it is cut up, and ignores noise around it', async () => {
    expect(await attach().gdb.raw(...`+x\r\n${packet('qC')}+`)).toBe(`+${packet('QC01')}`);
  });

  it('asks again for a damaged packet, and does not obey it', async () => {
    const { gdb, cpu } = attach();
    expect(await gdb.raw('$M0,1:ff#00', '$M0,1:ff#zz')).toBe('--');
    expect(cpu.memory[0]).toBe(0);
  });

  it('drops half a packet when the next one starts', async () => {
    expect(await attach().gdb.raw('$M0,1:', '$g#6', packet('qC'))).toBe(`+${packet('QC01')}`);
  });

  it('answers once to a greeting that GDB repeated while the emulator started', async () => {
    const replies = await attach().gdb.raw(packet('qSupported:x').repeat(3));
    expect(replies).toMatch(/^\+\$PacketSize[^$]*$/);
  });

  it('repeats its last packet when asked', async () => {
    const { gdb } = attach();
    await gdb.ask('qC');
    expect(await gdb.raw('-')).toBe(packet('QC01'));
  });

  it('stops acknowledging when asked, and then answers damage with an error', async () => {
    const { gdb } = attach();
    expect(await gdb.raw(packet('QStartNoAckMode'))).toBe(`+${packet('OK')}`);
    expect(await gdb.raw('-', '$g#00', packet('qC'))).toBe(packet('E22') + packet('QC01'));
  });

  it('takes a packet of the size that it announces, and refuses a longer one', async () => {
    const { gdb, cpu } = attach();
    expect(await gdb.ask('qSupported')).toMatch(/^PacketSize=4000;/);
    expect(await gdb.ask(`X0,3ff8:${'a'.repeat(0x3ff8)}`)).toBe('OK');
    expect(await gdb.ask(`X0,3ff9:${'b'.repeat(0x3ff9)}`)).toBe('E22');
    expect(await gdb.ask('g'.repeat(1_000_000))).toBe('E22');
    expect([cpu.memory[0], await gdb.ask('qC')]).toEqual([0x61, 'QC01']);
  });

  it('refuses each malformed request, and changes nothing', async () => {
    const { gdb, cpu, emulator } = attach();
    const requests = `m m0 m0, m-1,1 mx,1 m0,2001 m0,ffffffffffffffff M0,2:ff M0,1:f M0,1:zz M0,1
      X0,1:} X0,2:a p pz P0 P0=1 P0=zzzz P0=010203 G G0100 G${'11'.repeat(11)} g0 Z0 Z0,1 Z0,z,2 z0
      cz sz vCont vCont;x qRcmd qRcmd,7 qXfer:features:read:target.xml:0 k1`;
    for (const request of requests.split(/\s+/)) {
      expect([request, await gdb.ask(request)]).toEqual([request, 'E22']);
    }
    expect([cpu.values.pc, cpu.memory[0], emulator.status]).toEqual([0n, 0, 'prelaunch']);
  });

  it('gives the empty reply to what it does not know', async () => {
    const { gdb } = attach();
    const requests = ['', 'vMustReplyEmpty', 'Z5,0,1', 'vFile:open:00,0,0', 'qXfer:auxv:read::0,1'];
    for (const request of requests) expect(await gdb.ask(request)).toBe('');
  });
});

describe('registers and memory', () => {
  it('describes the registers in as many pieces as are asked for, with names as text', async () => {
    const { gdb } = attach();
    const first = await gdb.ask('qXfer:features:read:target.xml:0,10');
    const rest = await gdb.ask('qXfer:features:read:target.xml:10,fff');
    expect([first, rest[0]]).toEqual(['m<?xml version="1', 'l']);
    expect(rest).toContain('<reg name="pc" bitsize="16" regnum="0" type="code_ptr"/>');
    expect(rest).toContain('<feature name="&}\x0360;extra&}\x0362;">');
    expect(await gdb.ask('qXfer:features:read:../other.xml:0,10')).toBe('E00');
  });

  it("reads and writes registers by their numbers, in the guest's byte order", async () => {
    const { gdb, cpu } = attach();
    expect([await gdb.ask('P0=3412'), cpu.values.pc]).toEqual(['OK', 0x1234n]);
    expect([await gdb.ask('p5'), await gdb.ask('p1')]).toEqual(['0807060504030201', 'E14']);
    expect(await gdb.ask('g')).toBe('34120807060504030201');
    await gdb.ask('G010000000000000000ff');
    expect(cpu.values).toEqual({ pc: 1n, wide: 0xffn << 56n });
  });

  it('writes memory from hex digits and from escaped bytes', async () => {
    const { gdb } = attach();
    await gdb.ask('M10,2:beef');
    await gdb.ask('X12,5:}\x03}\x04}]\xff\x03');
    expect(await gdb.ask('m10,7')).toBe('beef23247dff03');
  });

  it('fails where nothing answers, and warns of a device that throws', async () => {
    const { gdb, warnings } = attach();
    for (const request of ['m4000,1', 'M4000,1:00', 'Mbad,1:00']) {
      expect(await gdb.ask(request)).toBe('E14');
    }
    expect(warnings).toEqual(["A request of GDB's failed: The device is broken."]);
  });
});

describe('running', () => {
  it('stops a running machine when it connects', () => {
    expect(attach({ paused: false }).emulator.status).toBe('paused');
  });

  it('steps, from an address if one is given, and runs to a breakpoint', async () => {
    const { gdb, cpu, events, emulator } = attach();
    expect([await gdb.ask('vCont;s:1;c'), cpu.values.pc]).toEqual(['T05thread:01;', 1n]);
    expect([await gdb.ask('s10'), cpu.values.pc]).toEqual(['T05thread:01;', 0x11n]);
    await gdb.ask('Z0,40,2');
    expect([await gdb.ask('c'), cpu.values.pc]).toEqual(['T05thread:01;', 0x40n]);
    expect(events).toEqual(['RESUME', 'STOP', 'RESUME', 'STOP', 'RESUME', 'STOP']);
    expect(runHmp(emulator, 'info status')).toBe('VM status: paused (debug)\r\n');
  });

  it('sets a repeated breakpoint once, and no more than 4096', async () => {
    const { gdb, cpu } = attach();
    await gdb.raw(...['Z1,4,2', 'Z1,04,2', 'Z3,8,4', 'z1,4,2', 'z1,4,2'].map(packet));
    expect([...cpu.breakpoints]).toEqual([{ kind: 'read', address: 8 }]);
    await gdb.raw(Array.from({ length: 4095 }, (_, n) => packet(`Z0,${n},2`)).join(''));
    expect(await gdb.ask('Z0,ffff,2')).toBe('E28');
  });

  it.each<[ProcessorStop, string]>([
    [{ reason: 'watchpoint', access: 'write', address: 16 }, 'T05thread:p01.01;watch:10;'],
    [{ reason: 'watchpoint', access: 'read', address: 16 }, 'T05thread:p01.01;rwatch:10;'],
    [{ reason: 'watchpoint', access: 'access', address: 16 }, 'T05thread:p01.01;awatch:10;'],
    [{ reason: 'lockup', message: 'Stuck.' }, 'Stuck.\nT0bthread:p01.01;'],
    [{ reason: 'exit', status: 0x12a }, 'W2a;process:1'],
  ])('reports %j', async (stop, reply) => {
    const { gdb, cpu } = attach();
    await gdb.ask('qSupported:multiprocess+');
    cpu.nextStop = stop;
    expect(await gdb.ask('c')).toBe(reply);
  });

  it("reports Ctrl-C and a monitor's stop as an interrupt, but not a moment's pause", async () => {
    const { gdb, emulator } = attach();
    await gdb.raw(packet('c'));
    expect(await gdb.raw('\x03')).toBe(packet('T02thread:01;'));
    await gdb.raw(packet('c'));
    emulator.stop();
    emulator.resume();
    expect(await gdb.raw()).toBe('');
    emulator.stop();
    expect(await gdb.reply()).toBe('T02thread:01;');
  });

  it('says why a machine that has shut down cannot go on', async () => {
    const { gdb, emulator } = attach({ noReboot: true, noShutdown: true });
    await gdb.raw(packet('c'));
    emulator.reset();
    expect(await gdb.reply()).toBe('T02thread:01;');
    expect(await gdb.ask('c')).toMatch(/^Resetting .*\nT02/);
  });

  it("runs the human monitor's commands", async () => {
    const { gdb } = attach();
    expect(await gdb.ask(`qRcmd,${hex('info registers')}`)).toBe('\nCPU#0\nPC=0\nOK');
    expect(await gdb.ask(`qRcmd,${hex('é'.repeat(4000))}`)).toContain(`'${'é'.repeat(4000)}'\nOK`);
  });
});

describe('leaving', () => {
  it('runs on without its breakpoints after a detach', async () => {
    const { gdb, cpu, emulator } = attach();
    await gdb.ask('Z0,4,2');
    expect([cpu.isAttached, await gdb.ask('D;1')]).toEqual([true, 'OK']);
    expect([emulator.status, cpu.breakpoints.size, cpu.isAttached]).toEqual(['running', 0, false]);
  });

  it.each(['k', 'vKill;1'])('quits at %s', async (request) => {
    const { gdb, emulator } = attach();
    await gdb.raw(packet(request));
    expect([emulator.status, gdb.wire.writableEnded]).toEqual(['shutdown', true]);
  });

  it('tells a waiting debugger that the emulator has quit', async () => {
    const { gdb, emulator } = attach();
    await gdb.raw(packet('c'));
    emulator.quit();
    expect(await gdb.reply()).toBe('W00');
  });

  it('turns a second debugger away, until the first has vanished with its breakpoints', async () => {
    const { gdb, cpu, emulator, warnings } = attach();
    await gdb.ask('Z0,4,2');
    expect(new GdbClient(emulator).wire.destroyed).toBe(true);
    expect(warnings).toEqual([expect.stringContaining('second debugger')]);
    gdb.wire.destroy();
    await gdb.raw();
    expect([cpu.breakpoints.size, emulator.status]).toEqual([0, 'prelaunch']);
    expect(await new GdbClient(emulator).ask('qC')).toBe('QC01');
  });
});

it('refuses a machine with no CPU', () => {
  expect(() => new GdbClient(startRig().emulator)).toThrow('no CPU for GDB to debug');
});

describe('the human monitor', () => {
  it('takes registers in an address', () => {
    const { emulator, cpu } = attach();
    cpu.values.pc = 0x20n;
    expect(runHmp(emulator, 'x $pc+4')).toMatch(/^00000024:/);
    expect(runHmp(emulator, 'x $nope')).toMatch(/^unknown register/);
  });

  it('says when a CPU is not there', () => {
    expect(runHmp(attach().emulator, 'info registers 1')).toBe('CPU#1 not available\r\n');
    expect(runHmp(startRig().emulator, 'info registers')).toBe('No CPU available\r\n');
  });
});
