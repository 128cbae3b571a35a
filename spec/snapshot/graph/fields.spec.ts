import { EventEmitter } from 'node:events';
import {
  addLink,
  bitFields,
  child,
  create,
  Device,
  getProperty,
  link,
  loadSnapshot,
  qomType,
  saveSnapshot,
  setProperty,
} from 'typeqom';
import { Fifo } from 'typeqom/devices';
import { boardOf, moved, holding, Leaf } from './rig';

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
