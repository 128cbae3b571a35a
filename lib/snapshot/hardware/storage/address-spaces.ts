import type { AccessResult } from '../../../hardware/memory/region/access-result';
import { BYTE_ORDERS } from '../../../hardware/memory/region/address';
import { regionOf } from '../../../hardware/memory/region/memory-region';
import { AddressSpace, rootOf } from '../../../hardware/memory/space/address-space';
import { BusMaster, setLastResult, spaceOf } from '../../../hardware/memory/space/bus-master';
import { systemMemoryOf } from '../../../hardware/memory/space/system-memory';
import type { Data } from '../../core/data';
import type { Commit, Loading, Saving, ValueKind } from '../../core/parts';
import { Reader } from '../../core/reader';
import { nameOf, regionNamed } from './region-names';

const RESULTS: readonly AccessResult[] = ['ok', 'unmapped', 'refused'];

/** The system's own space is saved with the memory map, so here it has no root. */
function saveSpace(space: AddressSpace, saving: Saving): Record<string, Data> {
  if (space === systemMemoryOf(saving.system)) return {};
  return { root: nameOf(rootOf(space), saving), byteOrder: space.byteOrder };
}

function isSameSpace(live: AddressSpace, saved: Reader, loading: Loading): boolean {
  if (live === systemMemoryOf(loading.system)) return !saved.has('root');
  return saved.has('root') && rootOf(live) === regionNamed(saved.string('root'), loading);
}

function makeSpace(saved: Reader, loading: Loading): AddressSpace {
  if (!saved.has('root')) return systemMemoryOf(loading.system);
  return new AddressSpace(regionOf(regionNamed(saved.string('root'), loading)));
}

function prepareSpace(live: AddressSpace, saved: Reader): Commit {
  const byteOrder = saved.has('root') && saved.choice('byteOrder', BYTE_ORDERS);
  return () => {
    if (byteOrder) live.byteOrder = byteOrder;
  };
}

const read = (data: Data, loading: Loading): Reader =>
  new Reader(data, 'an address space', loading);

export const addressSpaceKind: ValueKind<AddressSpace> = {
  name: 'address-space',
  matches: (value) => value instanceof AddressSpace,
  save: saveSpace,
  fits: (live, data, loading) => isSameSpace(live, read(data, loading), loading),
  prepare: (live, data, loading) => prepareSpace(live, read(data, loading)),
  make: (data, loading) => makeSpace(read(data, loading), loading),
};

export const busMasterKind: ValueKind<BusMaster> = {
  name: 'bus-master',
  matches: (value) => value instanceof BusMaster,
  save: (master, saving) => ({ ...saveSpace(spaceOf(master), saving), result: master.result }),
  fits: (live, data, loading) => isSameSpace(spaceOf(live), read(data, loading), loading),
  prepare(live, data, loading) {
    const saved = read(data, loading);
    const result = saved.choice('result', RESULTS);
    const commitSpace = prepareSpace(spaceOf(live), saved);
    return () => {
      commitSpace();
      setLastResult(live, result);
    };
  },
  make: (data, loading) => new BusMaster(makeSpace(read(data, loading), loading)),
};
