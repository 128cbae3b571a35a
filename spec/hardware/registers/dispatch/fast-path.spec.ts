const USES = 12_000;

afterEach(() => jest.restoreAllMocks());

/** A mapped device from a fresh copy of the library, which has yet to try compiling anything. */
function board() {
  jest.resetModules();
  const qom = jest.requireActual('typeqom');
  const Ctrl = qom.bitFields({ enable: 0, mode: [5, 4] });
  class Part extends qom.SysBusDevice {
    data = 0;
    ctrl = new Ctrl();
    flags = 0;
    table = [0, 0];
    writes: number[][] = [];
    invert(value) {
      return ~value;
    }
    note(value, previous) {
      this.writes = [[value, previous]];
    }
    noteAgain(value) {
      this.writes.push([value]);
    }
  }
  qom.registerType({
    name: 'part',
    class: Part,
    registers: [
      { member: 'data', offset: 0 },
      { member: 'ctrl', offset: 4 },
      { member: 'flags', offset: 8, access: 'write-1-to-clear' },
      { member: 'table', offset: 12, count: 2 },
    ],
    registerHooks: [
      { method: 'invert', on: 'read', registers: ['data'] },
      { method: 'note', on: 'write', registers: ['data'] },
      { method: 'noteAgain', on: 'write', registers: ['data'] },
    ],
  });
  const system = new qom.System();
  const [part, twin] = [0, 0x100].map((address) => {
    const device = qom.create(Part, {}, { system });
    qom.realize(device);
    qom.mapDevice(device, address);
    return device;
  });
  const bus = qom.addressSpaceOf(system);
  for (let use = 0; use < USES; use++) {
    for (const offset of [0, 4, 8, 16]) bus.write32(offset, bus.read32(offset) & 0);
  }
  return { qom, system, bus, part, twin };
}

const RealFunction = Function;
const refuse = () => {
  throw new EvalError('Refused by the content security policy');
};

describe.each([
  ['where code may be compiled', (text) => new RealFunction(text), 11],
  ['under a content security policy', refuse, 1],
])('a much-used register, %s', (_, compile, attempts) => {
  let compiler;
  beforeEach(() => {
    compiler = jest.spyOn(globalThis, 'Function').mockImplementation(compile);
  });

  it('compiles each fast path and hook once, and stops asking if refused', () => {
    board();
    expect(compiler).toHaveBeenCalledTimes(attempts);
  });

  it('keeps its access rules, for every device of the type', () => {
    const { bus, part, twin } = board();
    twin.flags = 0xf000_000f;
    bus.write32(0x104, 0xffff_ffff);
    bus.write32(0x108, 0x1000_0001);
    bus.write32(0x110, 0x8000_0000);
    expect([0x104, 0x108, 0x110].map((at) => bus.read32(at))).toEqual([0x31, 0xe000_000e, 2 ** 31]);
    expect([twin.ctrl.mode, twin.flags, twin.table]).toEqual([3, 0xe000_000e, [0, 2 ** 31]]);
    expect([part.ctrl.mode, part.flags, part.table]).toEqual([0, 0, [0, 0]]);
  });

  it('runs its hooks in order, with unsigned values', () => {
    const { bus, part } = board();
    bus.write32(0, 0x8000_0000);
    bus.write32(0, 0x7fff_fffe);
    expect(part.writes).toEqual([[0x7fff_fffe, 0x8000_0000], [0x7fff_fffe]]);
    expect(bus.read32(0)).toBe(0x8000_0001);
  });

  it('honours a spy on a hook, and works on after one throws', () => {
    const { bus, part } = board();
    jest.spyOn(part, 'invert').mockImplementationOnce(() => {
      throw new Error('hook failed');
    });
    expect(() => bus.read32(0)).toThrow('hook failed');
    expect(bus.read32(0)).toBe(0xffff_ffff);
  });

  it('refuses an access from its own hook', () => {
    const { qom, system, bus, part } = board();
    const log = [];
    qom.onTrace(system, 'guest-error', ({ message }) => log.push(message));
    jest.spyOn(part, 'note').mockImplementation(() => bus.write32(4, 1));
    bus.write32(0, 1);
    expect(part.ctrl.enable).toBe(false);
    expect(log).toEqual([expect.stringContaining('not reentrant')]);
  });
});
