import { Socket } from 'node:net';
import {
  addDevice,
  addressSpaceOf,
  afterLoad,
  beforeSave,
  Device,
  loadSnapshot,
  Machine,
  mapDevice,
  onTrace,
  onWrite,
  qomType,
  register,
  registerSnapshotClass,
  resetPhase,
  saveSnapshot,
  snapshotClass,
  startMachine,
  SysBusDevice,
  systemOf,
  transient,
  unregisterType,
} from 'typeqom';
import { boardOf, moved, holding, Leaf } from './rig';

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
  let count = 0;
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
