import { EventEmitter } from 'node:events';
import { Socket } from 'node:net';
import {
  addChild,
  addDevice,
  addLink,
  addressSpaceOf,
  afterLoad,
  beforeSave,
  bitFields,
  child,
} from 'typeqom';
import {
  create,
  Device,
  getProperty,
  link,
  loadSnapshot,
  Machine,
  mapDevice,
  onTrace,
  onWrite,
} from 'typeqom';
import {
  property,
  qomType,
  register,
  registerSnapshotClass,
  resetPhase,
  saveSnapshot,
} from 'typeqom';
import {
  setProperty,
  snapshotClass,
  startMachine,
  SysBusDevice,
  systemOf,
  transient,
} from 'typeqom';
import { unregisterType } from 'typeqom';
import { Fifo } from 'typeqom/devices';

let count = 0;

/** Gives a function that starts a machine with one device of this class, and the machine's device. */
function boardOf(Class, name = `odd-${count++}`) {
  qomType(name)(Class);
  class Board extends Machine {
    device = addChild(this, 'device', create(Class));
  }
  qomType(`${name}-machine`)(Board);
  return () => startMachine(Board) as Machine & { device };
}

/** Changes a device, and gives the device of a fresh machine that has loaded the result. */
function moved(Class, change) {
  const start = boardOf(Class);
  const [first, second] = [start(), start()];
  change(first.device);
  const bytes = saveSnapshot(first);
  loadSnapshot(second, bytes);
  expect(saveSnapshot(second)).toEqual(bytes);
  return second.device;
}

const holding = (value) =>
  moved(
    class extends Device {
      value: unknown = 0;
    },
    (device) => (device.value = value),
  ).value;

describe('the values in fields', () => {
  it.each([
    NaN,
    -0,
    -Infinity,
    1n,
    -(2n ** 99n),
    undefined,
    null,
    '\ud800',
    Symbol.for('x'),
    Symbol('y'),
  ])('keeps %p exactly', (value) => expect(holding(value)).toBe(value));

  it.each([
    [Object.assign(new Array(9), { 3: undefined, 5: 1 })],
    [new Map([[{ a: 1 }, new Set([1, 'x'])]])],
    [new BigInt64Array([-1n])],
    [Buffer.from('pooled')],
    [new Date(5)],
    [/a/g],
    [Object.create(null)],
  ])('makes %p anew', (value) => expect(holding(value)).toStrictEqual(value));

  it('keeps sharing, cycles and overlapping views', () => {
    const words = new Uint32Array(2);
    const ring = { words, bytes: new Uint8Array(words.buffer, 4), self: {} };
    ring.self = ring;
    const copy = holding(ring);
    copy.words[1] = -1;
    expect(copy.self).toBe(copy);
    expect(copy.bytes[0]).toBe(255);
  });

  it('takes a list deeper than the stack', () => {
    const start = boardOf(
      class extends Device {
        list: unknown = undefined;
      },
    );
    const [first, second] = [start(), start()];
    for (let at = 0; at < 20_000; at++) first.device.list = { next: first.device.list };
    loadSnapshot(second, saveSnapshot(first));
    let length = 0;
    for (let at = second.device.list; at; at = at.next) length++;
    expect(length).toBe(20_000);
  });

  it('treats __proto__ as an ordinary key', () => {
    const copy = holding(
      JSON.parse('{"__proto__":{"polluted":1},"constructor":{"prototype":{"a":1}}}'),
    );
    expect(Object.keys(copy)).toEqual(['__proto__', 'constructor']);
    expect(copy.polluted).toBeUndefined();
    expect({}).not.toHaveProperty('polluted');
  });

  it('writes into the helpers that closures hold, and makes those that are missing', () => {
    const Ctrl = bitFields({ on: 0, mode: [2, 1] });
    class Packet {
      constructor(readonly size: number) {}
      double() {
        return this.size * 2;
      }
    }
    const device = moved(
      class extends Device {
        readonly fifo = new Fifo<Packet>(4);
        readonly peek = (
          (fifo) => () =>
            fifo.peek()
        )(this.fifo);
        readonly events = new EventEmitter();
        ctrl = new Ctrl();
        accessor hidden = 1;
      },
      (it) => {
        it.fifo.push(new Packet(4));
        it.ctrl.mode = it.hidden = 3;
      },
    );
    expect([device.peek().double(), device.ctrl.mode, device.hidden]).toEqual([8, 3, 3]);
  });

  it.each([Object.freeze, (it) => it])(
    'points at a constant again, and overwrites none',
    (seal) => {
      const MODES = [seal({ divide: 1 }), seal({ divide: 8 })];
      const device = moved(
        class extends Device {
          mode = MODES[0];
          select(index) {
            this.mode = MODES[index];
          }
        },
        (it) => it.select(1),
      );
      expect(device.mode).toBe(MODES[1]);
      expect(MODES).toEqual([{ divide: 1 }, { divide: 8 }]);
    },
  );

  it('moves a pointer among its own helpers, and among its methods', () => {
    const device = moved(
      class extends Device {
        current: object | undefined = undefined;
        channels = [{ n: 0 }, { n: 1 }];
        step = this.idle;
        idle() {}
        busy() {
          this.current = this.channels[1];
          this.step = this.busy;
        }
      },
      (it) => it.busy(),
    );
    expect(device.current).toBe(device.channels[1]);
    expect(device.step).toBe(device.busy);
  });

  it('restores links', () => {
    @qomType('linking')
    class Linking extends Device {
      @child() readonly other = create(Leaf);
      @link(Device, { mutable: true }) accessor peer: Device | undefined;
      constructor() {
        super();
        addLink(this, 'added', Device);
      }
    }
    const device = moved(class extends Linking {}, (it) => {
      it.peer = it.other;
      setProperty(it, 'added', it.other);
    });
    expect(device.peer).toBe(device.other);
    expect(getProperty(device, 'added')).toBe(device.other);
  });
});

@qomType('leaf')
class Leaf extends Device {
  @property('uint8') size = 1;
  total = 0;
}

describe('what cannot be stored', () => {
  it.each([Promise.resolve(), new WeakMap(), new Socket(), [].values()])(
    'names the member that holds %#',
    (value) => {
      expect(() => holding({ inner: [value] })).toThrow(
        /'value.inner\[0\]' of \/machine\/device holds .*@transient/,
      );
    },
  );

  it('refuses a function that a register write made', () => {
    @qomType('deferring')
    class Deferring extends SysBusDevice {
      @register(0) data = 0;
      next: (() => number) | undefined = undefined;
      @onWrite('data') written() {
        const { data } = this;
        this.next = () => data + 1;
      }
    }
    const machine = boardOf(class extends Deferring {})();
    mapDevice(machine.device, 0);
    addressSpaceOf(machine).write32(0, 1);
    expect(() => saveSnapshot(machine)).toThrow(/'next'.*function that written\(\) made/);
  });

  it('leaves out a transient member, and runs the hooks around the reset', () => {
    class Base extends Device {
      @transient() pending = Promise.resolve();
      @transient() calls: string[] = [];
      #secret = 0;
      copy = 0;
      secret(value = this.#secret) {
        return (this.#secret = value);
      }
      @resetPhase('enter') clear(type) {
        this.calls.push(type);
      }
      @beforeSave() store() {
        this.copy = this.#secret;
      }
      @afterLoad() rebuild() {
        this.#secret = this.copy;
        this.calls.push('loaded');
      }
    }
    const device = moved(class extends Base {}, (it) => it.secret(7));
    expect([device.secret(), device.calls]).toEqual([7, ['cold', 'snapshot-load', 'loaded']]);
  });
});

describe('versions', () => {
  function upgrade(Old, New) {
    const name = `versioned-${count++}`;
    const bytes = saveSnapshot(boardOf(Old, name)());
    unregisterType(`${name}-machine`);
    unregisterType(name);
    const machine = boardOf(New, name)();
    const warnings: string[] = [];
    onTrace(systemOf(machine), 'warning', ({ message }) => void warnings.push(message));
    loadSnapshot(machine, bytes);
    return { device: machine.device, warnings };
  }
  const old = () =>
    class extends Device {
      ticks = 3;
    };

  it('warns of a field that the snapshot lacks', () => {
    const { device, warnings } = upgrade(
      old(),
      class extends Device {
        ticks = 0;
        added = 9;
      },
    );
    expect([device.ticks, device.added]).toEqual([3, 9]);
    expect(warnings).toEqual([expect.stringMatching(/'added'.*reset value/)]);
  });

  it('says how to migrate a field that the class lacks', () => {
    expect(() => upgrade(old(), class extends Device {})).toThrow(/'ticks'.*version: 2, migrate/);
  });

  it('migrates from an older version, and refuses a newer one', () => {
    @snapshotClass({
      version: 2,
      migrate(fields) {
        fields.time = { ticks: fields.ticks };
        delete fields.ticks;
      },
    })
    class New extends Device {
      time = { ticks: 0 };
    }
    expect(upgrade(old(), New).device.time).toEqual({ ticks: 3 });
    const Newer = old();
    registerSnapshotClass(Newer, { version: 3 });
    expect(() => upgrade(Newer, old())).toThrow(/saved by version 3/);
  });
});

describe('a different machine', () => {
  @qomType('plugged-machine')
  class Plugged extends Machine {}
  const start = (...sizes) =>
    startMachine(
      Plugged,
      {},
      {
        setup: (it) =>
          sizes.forEach((size, at) => addDevice(it, Leaf, { size }, { id: `leaf${at}` })),
      },
    );

  it.each([
    [[1], /lacks \/machine\/peripheral\/leaf1, a 'leaf'/],
    [[1, 1, 1], /extra \/machine\/peripheral\/leaf2/],
    [[1, 2], /'size' set to 2, but was saved with 1/],
  ])('is refused, and stays as it was: %j', (sizes, message) => {
    const machine = start(...sizes);
    const before = saveSnapshot(machine);
    expect(() => loadSnapshot(machine, saveSnapshot(start(1, 1)))).toThrow(message);
    expect(saveSnapshot(machine)).toEqual(before);
  });
});
