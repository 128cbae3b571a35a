import { childrenOf, Device, hook, listRegisters, onWrite, register } from 'typeqom';
import { registerGroup, RegisterGroup, reset, resetPhase } from 'typeqom';
import { expectQomError } from '../support/errors';
import { anyType, rig } from '../support/registers';

class Pointer extends RegisterGroup {
  @register(0x0) address = 0;
}

class Channel extends RegisterGroup {
  @register(0x0) id = this.owner.firstId + this.index;
  @register(0x4, { name: 'CTRL' }) ctrl = 0;
  @registerGroup(0x8, Pointer, { count: 2, stride: 4 }) readonly pointers!: Pointer[];

  @onWrite('ctrl') start(value) {
    this.owner.seen.push(`start ${this.index} with ${value}`);
  }
}

@anyType()
class Dma extends Device {
  seen = [];
  firstId = 10;
  @registerGroup(0x0, Pointer) readonly next!: Pointer;
  @registerGroup(0x100, Channel, { name: 'CH', count: 2, stride: 0x20 })
  readonly channels!: Channel[];
}

function deviceWith(group, offset = 0x200, options?) {
  @anyType()
  class Extended extends Dma {
    @registerGroup(offset, group, options) readonly extra!: RegisterGroup;
  }
  return Extended;
}

describe('@registerGroup', () => {
  it('repeats and nests registers, which it names by their place', () => {
    const rows = listRegisters(rig(Dma).device).map(({ name, offset }) => [name, offset]);
    expect(rows.slice(0, 1).concat(rows.slice(5))).toEqual([
      ['next.address', 0],
      ['CH[1].id', 0x120],
      ['CH[1].CTRL', 0x124],
      ['CH[1].pointers[0].address', 0x128],
      ['CH[1].pointers[1].address', 0x12c],
    ]);
  });

  it('gives each group its index and its device, and makes no QOM child', () => {
    const { device, guest } = rig(Dma);
    guest.write(0x12c, 5);
    const { index, owner, address } = device.channels[1].pointers[1];
    expect([index, owner === device, address]).toEqual([1, true, 5]);
    expect(childrenOf(device)).toHaveLength(0);
  });

  it('resets each group to its own initializers', () => {
    const { device, guest } = rig(Dma);
    for (const at of [0x100, 0x120]) guest.write(at, 0);
    reset(device);
    expect([guest.read(0x100), guest.read(0x120)]).toEqual([10, 11]);
  });

  it("runs the group's hooks, then the device's, whose index counts through the arrays", () => {
    @anyType()
    class Watched extends Dma {
      @onWrite('channels.ctrl', 'channels.pointers.address') note(_value, _previous, index) {
        this.seen.push(index);
      }
    }
    const { device, guest } = rig(Watched);
    guest.write(0x124, 7);
    guest.write(0x128, 7);
    expect(device.seen).toEqual(['start 1 with 7', 1, 2]);
  });

  it('lets a subclass put in a subclass of the group, whose hooks chain', () => {
    class Polite extends Channel {
      @hook({ parent: 'last' }) override start() {
        this.owner.seen.push('first');
      }
    }
    @anyType()
    class Revised extends Dma {
      @registerGroup(0x100, Polite, { count: 2, stride: 0x20 }) override channels: Polite[] = [];
    }
    const { device, guest } = rig(Revised);
    guest.write(0x104, 3);
    expect(device.seen).toEqual(['first', 'start 0 with 3']);
  });

  it('reports an override in a group that forgets super', () => {
    class Forgetful extends Channel {
      override start() {}
    }
    const { guest } = rig(deviceWith(Forgetful));
    expectQomError(() => guest.write(0x204, 1), 'missing-super', 'super.start()');
  });

  it('overlaps other registers only if it is shared', () => {
    expectQomError(() => deviceWith(Pointer, 0x124), 'register-overlap', 'CH[1].CTRL');
    const tight = { count: 2, stride: 8 };
    expectQomError(() => deviceWith(Channel, 0x200, tight), 'register-overlap', 'extra[1].id');
    const { device, guest } = rig(deviceWith(Pointer, 0x124, { shared: true }));
    guest.write(0x124, 2);
    expect([device.extra.address, device.channels[1].ctrl]).toEqual([2, 2]);
  });

  it('refuses what a group cannot be or have', () => {
    class Resetting extends RegisterGroup {
      @resetPhase('enter') clear() {}
    }
    expectQomError(() => deviceWith(Resetting), 'bad-decorator', '.clear has a decorator');
    expectQomError(() => deviceWith(Dma), 'invalid-argument', 'extends RegisterGroup');
    expectQomError(() => deviceWith(undefined), 'invalid-argument', 'defined earlier');
    expectQomError(() => deviceWith(Pointer, 8, { count: 2 }), 'invalid-argument', 'and stride');
    expectQomError(() => new Pointer(), 'direct-construction', '@registerGroup');
  });
});
