import { addressSpaceOf, bitFields, create, Device, extendBitFields, listRegisters } from 'typeqom';
import { mapDevice, onTrace, onWrite, property, realize, register, RegisterGroup } from 'typeqom';
import { registerGroup, registerSpaceOf, reset, setProperty, SysBusDevice } from 'typeqom';
import { System, withoutRegisters } from 'typeqom';
import { expectQomError } from '../support/errors';
import { anyType, rig } from '../support/registers';

const Ctrl = bitFields({ enable: 0, mode: [2, 1] });
const names = (device) => listRegisters(device).map(({ name }) => name);

function start(type, props = {}) {
  const system = new System();
  const warnings = [];
  onTrace(system, 'warning', ({ message }) => warnings.push(message));
  const device = create(type, props, { system });
  realize(device);
  return { device, warnings, guest: registerSpaceOf(device) };
}

class Channel extends RegisterGroup {
  @register(0) source = 7;
  @register(4) length = 0;
}

@anyType()
class Parent extends Device {
  writes = 0;
  @register(0) ctrl = new Ctrl(2);
  @register(4) spare = 9;
  @register(8) pair = [new Ctrl(0), new Ctrl(1)];
  @register(0x10) get status() {
    return new Ctrl(0x81);
  }
  @registerGroup(0x20, Channel, { count: 2, stride: 8 }) channels;
  @onWrite('ctrl', 'spare', 'channels.length') count() {
    this.writes++;
  }
}

describe('extendBitFields', () => {
  @anyType()
  class Extended extends Parent {
    ctrl = extendBitFields(this, Parent, 'ctrl', {
      lock: 7,
      mode: { bits: [2, 1], access: 'read-only' },
    });
    pair = extendBitFields(this, Parent, 'pair', { top: [31, 28] }, 0x1000_0000);
    get status() {
      return extendBitFields(this, Parent, 'status', { busy: 7 });
    }
  }

  it("adds and replaces fields, and keeps the parent's value, class and hooks", () => {
    const { device, guest } = rig(Extended);
    guest.write(0, 0xff);
    expect([guest.read(0), device.ctrl.lock, device.writes]).toEqual([0x83, true, 1]);
    expect(device.ctrl).toBeInstanceOf(Ctrl);
    reset(device);
    expect([guest.read(0), device.pair[1].top, device.status.busy]).toEqual([2, 1, true]);
    expect(listRegisters(device)[0].fields.map(({ name }) => name)).toEqual([
      'enable',
      'mode',
      'lock',
    ]);
    expect(create(Extended).ctrl.constructor).toBe(device.ctrl.constructor);
    expect(create(Parent).ctrl.lock).toBeUndefined();
  });

  it.each([
    ['ctrl', { other: 1 }, 'register-overlap', "'mode' and 'other'"],
    ['ctrl', { enable: [4, 3] }, 'invalid-register', 'must stay one bit'],
    ['spare', { other: 1 }, 'invalid-register', 'no bit fields to extend'],
  ])('refuses to extend %s with %j', (member, fields, code, text) => {
    expectQomError(() => extendBitFields(create(Parent), Parent, member, fields), code, text);
  });
});

describe('@withoutRegisters', () => {
  it("frees the offset and drops the hooks, but leaves the member for the parent's code", () => {
    @anyType()
    @withoutRegisters('spare', 'channels')
    class Small extends Parent {
      @register(4) other = 1;
    }
    const { device, guest } = rig(Small);
    guest.write(4, 5);
    expect(names(device)).toEqual(['ctrl', 'other', 'pair[0]', 'pair[1]', 'status']);
    expect([device.spare, device.writes, device.channels[1].source]).toEqual([9, 0, 7]);
  });

  it('removes a register of a group', () => {
    @withoutRegisters('length')
    class Short extends Channel {}
    @anyType()
    class Variant extends Parent {
      @registerGroup(0x20, Short, { count: 1, stride: 8 }) channels;
    }
    expect(names(create(Variant)).slice(5)).toEqual(['channels[0].source']);
  });

  it('refuses an unknown name, and a new hook on what it removed', () => {
    const misspelt = () => {
      @anyType()
      @withoutRegisters('spar')
      class Wrong extends Parent {}
      return Wrong;
    };
    const hooked = () => {
      @anyType()
      @withoutRegisters('spare')
      class Wrong extends Parent {
        @onWrite('spare') late() {}
      }
      return Wrong;
    };
    expectQomError(misspelt, 'unknown-register', "'spare'?");
    expectQomError(hooked, 'unknown-register', ".late() follows 'spare'");
  });
});

describe('a register that follows a property', () => {
  @anyType()
  class Box extends SysBusDevice {
    static mmioSize = 0x100;
    written = [];
    @property('uint8') slots = 2;
    @property('uint32', { mutable: true }) straps = 1;
    @property('uint32') @register(0) pins = 0;
    @register(4, { resetFrom: 'straps', bits: 8 }) mode = 0;
    @register(0x10, { countFrom: 'slots' }) data = [new Ctrl(4)];
    @register(0x20, { countFrom: 'slots' }) twice(index) {
      return 2 * this.data[index].value;
    }
    @registerGroup(0x40, Channel, { countFrom: 'slots', stride: 8 }) channels;
    @onWrite('twice') note(value, _previous, index) {
      this.written.push([value, index]);
    }
  }

  it('starts with the configured value, and resets to it', () => {
    const { device, guest, warnings } = start(Box, { pins: 0x5a, straps: 3 });
    expect([guest.read(0), guest.read(4)]).toEqual([0x5a, 3]);
    guest.write(0, 1);
    setProperty(device, 'straps', 4);
    expect(listRegisters(device)[1]).toMatchObject({ value: 3, resetValue: 4 });
    reset(device);
    expect([guest.read(0), guest.read(4), warnings]).toEqual([0x5a, 4, []]);
  });

  it('has a length of its own in each object, even one mapped before realize', () => {
    for (const slots of [4, 0, 1, 4, 3]) {
      const system = new System();
      const device = create(Box, { slots }, { system });
      mapDevice(device, 0);
      realize(device);
      const bus = addressSpaceOf(system);
      for (let round = 0; round < 2; round++) bus.write32(0x1c, 1);
      const read = [0x1c, 0x2c, 0x58].map((at) => bus.read32(at));
      expect(read).toEqual(slots === 4 ? [1, 2, 7] : [0, 0, 0]);
      reset(device);
      expect(device.data.map(({ value }) => value)).toEqual(Array(slots).fill(4));
      expect(names(device)).toHaveLength(2 + 4 * slots);
    }
  });

  it("is listed with the properties' values before realize", () => {
    const listed = listRegisters(create(Box, { slots: 3, pins: 6 }));
    expect([listed.length, listed[0].resetValue, listed[1].resetValue]).toEqual([14, 6, 1]);
  });

  it('hands the writes to an indexed register to its hook', () => {
    const { device, guest } = start(Box);
    guest.write(0x24, 9);
    expect(device.written).toEqual([[9, 1]]);
  });

  it('fails the realize, changing nothing, if a length or a value does not fit', () => {
    const device = create(Box, { slots: 5 });
    expectQomError(() => realize(device), 'register-overlap', 'data[4]');
    expect([device.data.length, device.channels.length]).toEqual([1, 1]);
    expectQomError(() => start(Box, { straps: 256 }), 'out-of-range', "from 'straps'");
  });

  it('refuses a name that is no member', () => {
    @anyType()
    class Wrong extends Box {
      @register(8, { resetFrom: 'strap' }) extra = 0;
    }
    expectQomError(() => create(Wrong), 'invalid-register', "'straps'?");
  });
});

describe('a declaration that cannot act', () => {
  it('warns, once for its type', () => {
    @anyType()
    class Idle extends Device {
      @register(0, { access: [] }) empty = 0;
      @register(4) field = new (bitFields({ low: { bits: 0, access: [] } }))();
      @register(8, { access: 'read-only', mask: 1 }) masked = 0;
      @register(0xc, { mask: 1 }) narrow = new (bitFields({
        top: { bits: 7, access: 'write-1-to-clear' },
      }))();
      @register(0x10, { access: 'write-1-to-clear' }) get flags() {
        return 0;
      }
      @register(0x14, { access: 'clear-on-read' }) get events() {
        return 0;
      }
    }
    const members = start(Idle).warnings.map(
      (message) => message.split(`${Idle.name}.`)[1].match(/\w+/)[0],
    );
    expect(members).toEqual(['empty', 'field', 'masked', 'narrow', 'flags', 'events']);
    expect(start(Idle).warnings).toEqual([]);
  });

  it.each([
    [(device) => device.data.push(0), 'countFrom'],
    [(device) => (device.data = []), 'countFrom'],
    [(device) => (device.data[0] = 5), 'resetFrom'],
  ])('warns if realize makes a change that the guest will not see: %#', (change, fix) => {
    @anyType()
    class Late extends Device {
      @register(0) data = [0];
      realize() {
        change(this);
      }
    }
    expect(start(Late).warnings).toEqual([expect.stringContaining(fix)]);
  });
});
