import { bitFields, create, Device, listRegisters, register, reset, resetPhase } from 'typeqom';
import { expectQomError } from '../support/errors';
import { anyType, rig } from '../support/registers';

const Ctrl = bitFields({ enable: 0, mode: [5, 4] });

@anyType()
class Stored extends Device {
  @register(0x00) plain = 7;
  @register(0x04) readonly ctrl = new Ctrl(0x30);
  @register(0x08) wide = 1n << 40n;
  @register(0x10) readonly table = [1, 2];
  @register(0x20, { count: 2, stride: 8 }) readonly ctrls = [new Ctrl(1), new Ctrl(0x10)];
  @register(0x24) between = 9;
  @register(0x30, { reset: false }) kept = 3;
}
const OFFSETS = [0x00, 0x04, 0x08, 0x0c, 0x10, 0x14, 0x20, 0x24, 0x28, 0x30];

describe('@register', () => {
  it('shows the guest a number, bit fields, a bigint or an array', () => {
    const { guest } = rig(Stored);
    expect(OFFSETS.map((at) => guest.read(at))).toEqual([7, 0x30, 0, 0x100, 1, 2, 1, 9, 0x10, 3]);
  });

  it("stores the guest's writes in the member, unsigned", () => {
    const { device, guest } = rig(Stored);
    for (const at of OFFSETS) guest.write(at, 0xffff_ffff);
    expect([device.plain, device.between, ...device.table]).toEqual(Array(4).fill(0xffff_ffff));
    expect([device.ctrl.value, device.ctrls[1].value]).toEqual([0x31, 0x31]);
    expect(device.wide).toBe(2n ** 64n - 1n);
  });

  it('restores the initializers at reset, in place, unless told not to', () => {
    const { device, guest } = rig(Stored);
    const { ctrl, table } = device;
    for (const at of OFFSETS) guest.write(at, 0x21);
    reset(device);
    expect(OFFSETS.map((at) => guest.read(at))).toEqual([7, 48, 0, 256, 1, 2, 1, 9, 16, 0x21]);
    expect(device.ctrl).toBe(ctrl);
    expect(device.table).toBe(table);
  });

  it("resets before the class's own enter methods", () => {
    @anyType()
    class Strapped extends Stored {
      @resetPhase('enter') strap() {
        this.plain += 1;
      }
    }
    const { device } = rig(Strapped);
    device.plain = 100;
    reset(device);
    expect(device.plain).toBe(8);
  });

  it('lets a subclass change a reset value, or declare the register anew', () => {
    @anyType()
    class Revised extends Stored {
      override plain = 0x55;
      @register(0x40, { access: 'read-only' }) override kept = 4;
    }
    const { device, guest } = rig(Revised);
    guest.write(0, 1);
    guest.write(0x40, 1);
    reset(device);
    expect([0, 0x30, 0x40].map((at) => guest.read(at))).toEqual([0x55, 0, 4]);
    expect(rig(Stored).guest.read(0x30)).toBe(3);
  });

  it('follows a member that the device has replaced', () => {
    const { device, guest } = rig(Stored);
    guest.read(4);
    device.ctrl = new Ctrl(1);
    expect(guest.read(4)).toBe(1);
  });

  it('keeps the registers of two devices apart', () => {
    const [one, other] = [rig(Stored), rig(Stored)];
    one.guest.write(0, 1);
    one.guest.write(0x10, 5);
    expect([other.guest.read(0), other.guest.read(0x10)]).toEqual([7, 1]);
  });
});

describe('a computed register', () => {
  @anyType()
  class Computed extends Device {
    state = { flags: 0xf, sent: [], reads: 0 };
    @register(0x0, { access: 'write-1-to-clear' })
    get flags() {
      this.state.reads++;
      return this.state.flags;
    }
    set flags(value) {
      this.state.flags = value | 0;
    }
    @register(0x4) get inverse() {
      return ~this.state.flags;
    }
    @register(0x8, { mask: 0xff }) set send(byte) {
      this.state.sent.push(byte);
    }
    @register(0x10, { count: 2 }) get id() {
      return [0xa, 0xb];
    }
    @register(0x18) get fields() {
      return new Ctrl(this.state.flags);
    }
    set fields(ctrl) {
      this.state.sent.push(ctrl.mode);
    }
  }

  it('gives its setter the result of the access rules', () => {
    const { guest } = rig(Computed);
    guest.write(0, 0b0101);
    expect([0, 4, 0x14].map((at) => guest.read(at))).toEqual([0b1010, 0xffff_fff5, 0xb]);
  });

  it('is read-only with no setter, and write-only with no getter', () => {
    const { device, guest, log } = rig(Computed);
    guest.write(4, 1);
    guest.write(8, 0x1234);
    expect([guest.read(8), device.state.sent]).toEqual([0, [0x34]]);
    expect(log).toEqual([
      'guest-error: Write of inverse, which is read-only.',
      'guest-error: Read of send, which is write-only.',
    ]);
    expect(listRegisters(device).map(({ access }) => access[0])[1]).toBe('read-only');
  });

  it('may be bit fields', () => {
    const { device, guest } = rig(Computed);
    guest.write(0x18, 0x20);
    expect(device.state.sent).toEqual([2]);
  });

  it('is left alone by create and reset', () => {
    const { device } = rig(Computed);
    device.state.flags = 1;
    reset(device);
    expect(device.state).toEqual({ flags: 1, sent: [], reads: 0 });
  });
});

describe('a mistaken register', () => {
  it('fails at the definition of its class if it overlaps another', () => {
    const define = () => {
      @anyType()
      class Clash extends Stored {
        @register(0x2) late = 0;
      }
      return Clash;
    };
    expectQomError(define, 'register-overlap', 'plain (32 bits at 0x0) and late (at 0x2)');
  });

  it('fails at create if only its initializer shows the overlap', () => {
    @anyType()
    class Clash extends Stored {
      @register(0x0c) high = 0;
    }
    expectQomError(() => create(Clash), 'register-overlap', 'wide (64 bits at 0x8) and high');
  });

  it('is refused on a method, without parentheses, or with a misspelt option', () => {
    const onMethod = () => {
      class Wrong {
        @register(0) read() {}
      }
      return Wrong;
    };
    const bare = () => {
      class Wrong {
        @register value = 0;
      }
      return Wrong;
    };
    expectQomError(onMethod, 'bad-decorator', 'not on the method read');
    expectQomError(bare, 'bad-decorator', 'must be called');
    expectQomError(() => register(0, { acess: 'read-only' }), 'invalid-argument', "'access'?");
  });
});
