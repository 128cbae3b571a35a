import { afterLoad, beforeSave, loadSnapshot, Machine, property, qomType } from 'typeqom';
import { saveSnapshot, snapshotClass, startMachine, transient } from 'typeqom';

it('takes the snapshot decorators on a helper class, and restores an accessor', () => {
  @snapshotClass({ name: 'cache' })
  class Cache {
    @transient() lookup = new WeakMap();
    calls = '';

    @beforeSave() store(): void {
      this.calls += 'save ';
    }

    @afterLoad() rebuild(): void {
      this.calls += 'load';
    }
  }
  @qomType('caching-machine')
  class Board extends Machine {
    @property('uint8', { mutable: true }) level = 0;
    readonly cache = new Cache();
  }
  const [first, second] = [startMachine(Board), startMachine(Board)];
  first.level = 5;
  loadSnapshot(second, saveSnapshot(first));
  expect([second.level, second.cache.calls]).toEqual([5, 'save load']);
});
