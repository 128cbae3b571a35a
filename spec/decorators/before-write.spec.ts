import { SysBusDevice, beforeWrite, create, hook, onWrite, qomType, register } from 'typeqom';
import { freshSystem, testBus } from 'typeqom/testing';
import { expectQomError } from '../support/errors';

@qomType('vetting')
class Vetting extends SysBusDevice {
  verdict = (_value, _previous?, _index?) => undefined;
  stored = [];

  @register(0x0) plain = 0x1122_3344;
  @register(0x4, { mask: 0xff }) masked = 0;
  @register(0x8, { access: 'write-once' }) once = 0;
  @register(0xc, { access: 'write-1-to-clear' }) flags = 0xff;
  @register(0x10) wide = 0n;
  @register(0x18) items = [0, 0];

  @beforeWrite('plain', 'masked', 'once', 'flags', 'wide', 'items')
  vet(value, previous, index) {
    return this.verdict(value, previous, index);
  }

  @onWrite('plain')
  note(value) {
    this.stored.push(value);
  }
}

function rig(verdict, Type = Vetting) {
  const device = create(Type, {}, { system: freshSystem() });
  device.verdict = verdict;
  return { device, bus: testBus(device) };
}

it.each([
  [false, 0x1122_3344, []],
  [true, 5, [5]],
  [undefined, 5, [5]],
  [0, 0, [0]],
  [-1, 0xffff_ffff, [0xffff_ffff]],
])('obeys the verdict %s, on the first write and on later ones', (verdict, held, stored) => {
  const { device, bus } = rig(() => verdict);
  bus.write32(0, 5);
  bus.write32(0, 5);
  expect([device.plain, device.stored]).toEqual([held, [...stored, ...stored]]);
});

it('shows the hook all that the guest wrote, what the register holds, and its index', () => {
  const verdict = jest.fn();
  const { device, bus } = rig(verdict);
  bus.write32(4, 0x05fa_0001);
  bus.write32(4, 0x85fa_0002);
  bus.write8(1, 0xff);
  bus.write64(0x10, 1n << 40n);
  bus.write32(0x1c, 9);
  expect(verdict.mock.calls).toEqual([
    [0x05fa_0001, 0, 0],
    [0x85fa_0002, 1, 0],
    [0x1122_ff44, 0x1122_3344, 0],
    [1n << 40n, 0n, 0],
    [9, 0, 1],
  ]);
  expect(device.masked).toBe(2);
});

it('applies the access rules to an altered value, in bytes that the guest left out too', () => {
  const { device, bus } = rig(() => 0x10f);
  for (const offset of [0, 4, 0xc]) bus.write8(offset, 0);
  expect([device.plain, device.masked, device.flags]).toEqual([0x10f, 0xf, 0xf0]);
});

it('does not spend write-once bits on a vetoed write', () => {
  const { device, bus } = rig((value) => value > 1);
  for (const value of [1, 2, 3]) bus.write32(8, value);
  expect(device.once).toBe(2);
});

it("hands a subclass's hook the parent's value, and skips it after a veto", () => {
  @qomType('doubly-vetting')
  class Doubly extends Vetting {
    @beforeWrite('plain')
    double(value) {
      return 2 * value;
    }
  }
  const { device, bus } = rig((value) => value !== 7 && value + 1, Doubly);
  for (const value of [1, 7, 2]) bus.write32(0, value);
  expect(device.stored).toEqual([4, 6]);
});

it('reports an override that skips super, and stores nothing', () => {
  @qomType('careless-vetting')
  class Careless extends Vetting {
    override vet() {}
  }
  const { device, bus } = rig(() => true, Careless);
  expectQomError(() => bus.write32(0, 1), 'missing-super');
  expect(device.plain).toBe(0x1122_3344);
});

it('refuses a hook on a read-only register', () => {
  @qomType('vetting-nothing')
  class Idle extends SysBusDevice {
    @register(0, { access: 'read-only' }) id = 0;
    @beforeWrite('id')
    vet() {}
  }
  expectQomError(() => create(Idle), 'invalid-register');
});

it("refuses to have the runtime call a parent's hook, whose verdict would be lost", () => {
  @qomType('deaf-vetting')
  class Deaf extends Vetting {
    @hook({ parent: 'first' })
    override vet() {}
  }
  expectQomError(() => create(Deaf), 'bad-decorator', 'return super.vet');
});
