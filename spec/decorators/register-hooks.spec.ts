import { create, Device, hook, onRead, onWrite, register, reset } from 'typeqom';
import { resetPhase, systemOf } from 'typeqom';
import { expectQomError } from '../support/errors';
import { anyType, rig } from '../support/registers';

@anyType()
class Base extends Device {
  seen = [];
  @register(0x0, { mask: 0xffff }) data = 1;
  @register(0x4, { access: 'write-1-to-clear' }) flags = 0xf0f;
  @register(0x8, { access: 'clear-on-read' }) events = 6;
  @register(0x10) readonly table = [0, 0];
  @register(0x18) wide = 0n;

  @onWrite('data', 'flags', 'table', 'wide')
  written(value, previous, index) {
    this.seen.push([value, previous, index]);
  }

  @onRead('events', 'table')
  taken(value, index) {
    this.seen.push([value, index, this.events]);
  }
}

describe('@onWrite', () => {
  it('gets what the guest wrote, what was there, and the index', () => {
    const { device, guest } = rig(Base);
    for (const value of [0x8001_0002, 3]) guest.write(0, value);
    guest.write(4, 1);
    guest.write(0x14, 0xffff_ffff);
    guest.write64(0x18, 5n);
    expect(device.seen).toEqual([
      [2, 1, 0],
      [3, 2, 0],
      [1, 0xf0f, 0],
      [0xffff_ffff, 0, 1],
      [5n, 0n, 0],
    ]);
  });

  it('sees a narrow write as a whole one that leaves the other bytes alone', () => {
    const { device, guest } = rig(Base);
    guest.write(1, 0xab, 1);
    guest.write(5, 0x01, 1);
    expect(device.seen.map(([value]) => value)).toEqual([0xab01, 0x100]);
  });

  it("runs after the store, ancestors' hooks first, and stacks with the other decorators", () => {
    @anyType()
    class Stacked extends Base {
      @onWrite('data')
      @onRead('data')
      @resetPhase('hold')
      update() {
        this.seen.push(this.data);
      }
    }
    const { device, guest } = rig(Stacked);
    device.seen = [];
    guest.write(0, 9);
    guest.read(0);
    reset(device);
    expect(device.seen).toEqual([[9, 1, 0], 9, 9, 1]);
  });

  it('is extended through super, and runs once if the override names the register again', () => {
    @anyType()
    class Extended extends Base {
      @onWrite('data')
      override written(value, previous, index) {
        super.written(value + 1, previous, index);
        this.seen.push('after');
      }
    }
    const { device, guest } = rig(Extended);
    guest.write(0, 4);
    expect(device.seen).toEqual([[5, 1, 0], 'after']);
  });

  it('reports an override that forgets super, unless it replaces the hook', () => {
    @anyType()
    class Forgetful extends Base {
      override written() {}
    }
    @anyType()
    class Replacing extends Base {
      @onWrite('events')
      @hook({ parent: 'replace' })
      override written(value) {
        this.seen.push(value);
      }
    }
    expectQomError(() => rig(Forgetful).guest.write(0, 1), 'missing-super', 'super.written()');
    const { device, guest } = rig(Replacing);
    guest.write(0, 1);
    guest.write(8, 2);
    expect(device.seen).toEqual([1, 2]);
  });

  it('gives a getter with no setter its writes', () => {
    @anyType()
    class Split extends Base {
      @register(0x20) get status() {
        return this.data;
      }
      @onWrite('status') clear(value) {
        this.data &= ~value;
      }
    }
    const { guest, log } = rig(Split);
    guest.write(0x20, 1);
    expect([guest.read(0x20), log]).toEqual([0, []]);
  });

  it('leaves the device usable after it throws, and creates in the system of its device', () => {
    @anyType()
    class Touchy extends Base {
      @onWrite('data') check(value) {
        if (value === 13) throw new Error('unlucky');
        this.made = create('container');
      }
    }
    const { device, guest, system } = rig(Touchy);
    expect(() => guest.write(0, 13)).toThrow('unlucky');
    guest.write(0, 14);
    expect([guest.read(0), systemOf(device.made) === system]).toEqual([14, true]);
  });

  it('must be synchronous', () => {
    @anyType()
    class Waiting extends Base {
      @onWrite('data') wait() {
        return Promise.resolve();
      }
    }
    expectQomError(() => rig(Waiting).guest.write(0, 1), 'async-hook', 'wait()');
  });
});

describe('@onRead', () => {
  it('gets the value that was read and the index, once the read has had its effect', () => {
    const { device, guest } = rig(Base);
    expect([guest.read(8), guest.read(0x14)]).toEqual([6, 0]);
    expect(device.seen).toEqual([
      [6, 0, 0],
      [0, 1, 0],
    ]);
  });

  it('answers the guest if it returns a value, but never runs for a peek', () => {
    @anyType()
    class Fifo extends Base {
      fifo = [0x1234, -1, 0x5678];
      @onRead('data') pop() {
        return this.fifo.shift();
      }
    }
    const { guest } = rig(Fifo);
    const values = [guest.peek(0), guest.read(0), guest.read(0), guest.read(1, 1), guest.read(0)];
    expect(values).toEqual([1, 0x1234, 0xffff_ffff, 0x56, 1]);
  });
});

describe('a mistaken hook', () => {
  it('fails at the definition of its class if it names no register', () => {
    const following = (...names) => {
      @anyType()
      class Wrong extends Base {
        @onWrite(...names) update() {}
      }
      return Wrong;
    };
    expectQomError(() => following('flag'), 'unknown-register', "Did you mean 'flags'?");
    expectQomError(() => following('seen'), 'unknown-register', 'a member that has @register');
    expectQomError(() => following(), 'invalid-argument', "as in @onWrite('ctrl')");
  });

  it('fails at create if it could never run', () => {
    @anyType()
    class Idle extends Base {
      @register(0x20, { access: 'read-only' }) id = 0;
      @onWrite('id') update() {}
    }
    expectQomError(() => create(Idle), 'invalid-register', 'read-only, so update() would never');
  });
});
