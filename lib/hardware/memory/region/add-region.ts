import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { stateOf } from '../../../object/core/state';
import { build } from '../../../object/create/build';
import { readyType } from '../../../type/registry/class-init';
import { logUnimplemented } from '../../common/guest-log';
import { checkedBigInt, hex } from '../../common/integers';
import { newInitiator } from './access-result';
import { describeAccess, WHOLE_SPACE, type Address } from './address';
import { isBytes } from './backing';
import { Io } from './io';
import {
  checkBlockHandlers,
  checkedRules,
  type IoBlockHandlers,
  type IoHandlers,
} from './io-handlers';
import { checkSameSystem, MemoryRegion, regionStateOf, regionOf } from './memory-region';
import { Ram } from './ram';
import type { RegionKind, RegionState } from './region-state';

/** The limit for RAM, ROM and I/O, whose offsets are numbers and so exact only up to 2 ** 53. */
const MAX_BACKED_SIZE = 2n ** 53n;
const BACKGROUND_PRIORITY = -1000;

/** Gives `owner` zeroed RAM, allocated only where it is written. QEMU: `memory_region_init_ram`. */
export function addRam(owner: object, name: string, size: Address): MemoryRegion {
  const region = addRegion(owner, name, 'ram', size);
  region.backing = new Ram(region);
  return regionOf(region);
}

/** Gives `owner` ROM: a copy of some bytes, or so many zeros. QEMU: `memory_region_init_rom`. */
export function addRom(owner: object, name: string, contents: Address | Uint8Array): MemoryRegion {
  const region = addRegion(owner, name, 'rom', isBytes(contents) ? contents.length : contents);
  region.backing = new Ram(region);
  if (isBytes(contents)) region.backing.writeBytes(0, contents, newInitiator(true), 'host');
  return regionOf(region);
}

/**
 * Gives `owner` a region whose accesses go to `handlers`. With `blocks`, a bulk copy such as DMA
 * arrives there in one piece. QEMU: `memory_region_init_io`.
 */
export function addIo(
  owner: object,
  name: string,
  size: Address,
  handlers: IoHandlers,
  blocks?: IoBlockHandlers,
): MemoryRegion {
  const label = `The I/O region ${show(name)}`;
  const rules = checkedRules(handlers, label);
  if (blocks !== undefined) checkBlockHandlers(blocks, label);
  const region = addRegion(owner, name, 'io', size);
  region.backing = new Io(region, handlers, rules, blocks);
  return regionOf(region);
}

/** Gives `owner` a region to map others into. Its gaps hide nothing. QEMU: `memory_region_init`. */
export function addContainerRegion(owner: object, name: string, size: Address): MemoryRegion {
  return regionOf(addRegion(owner, name, 'container', size));
}

/**
 * Gives `owner` a window on `size` bytes of `target` (by default all the rest), from `offset`.
 * QEMU: `memory_region_init_alias`.
 */
export function addAliasRegion(
  owner: object,
  name: string,
  target: MemoryRegion,
  offset: Address = 0,
  size?: Address,
): MemoryRegion {
  const original = regionStateOf(target);
  const label = `alias ${show(name)} into ${original.label()}`;
  const start = checkedBigInt(offset, `The offset of the ${label}`, 0, original.size - 1n);
  const room = original.size - start;
  const length = checkedBigInt(size ?? room, `The size of the ${label}`, 1, room);
  checkSameSystem(stateOf(owner), original);
  const region = addRegion(owner, name, 'alias', length);
  region.target = original;
  region.targetOffset = start;
  (original.aliases ??= new Set()).add(region);
  return regionOf(region);
}

/**
 * Gives `owner` a stand-in for hardware that is not modelled. It reads as zeros and logs each
 * access as unimplemented. Its priority is -1000 by default, so that real devices can be mapped
 * over it. QEMU: `create_unimplemented_device`.
 */
export function addUnimplemented(owner: object, name: string, size: Address): MemoryRegion {
  const log = (verb: 'Read' | 'Write', offset: number, size: number, value?: Address): 0 => {
    const access = describeAccess(verb, size) + (value === undefined ? '' : ` (${hex(value)})`);
    logUnimplemented(region.deviceOrSelf.object, `${access} at ${hex(offset)} in '${name}'.`);
    return 0;
  };
  const region: RegionState = regionStateOf(
    addIo(owner, name, size, {
      read: (offset, size) => log('Read', offset, size),
      write: (offset, value, size) => log('Write', offset, size, value),
      read64: (offset) => BigInt(log('Read', offset, 8)),
      write64: (offset, value) => log('Write', offset, 8, value),
      accessSizes: { unaligned: 'pass' },
      reentrant: true,
    }),
  );
  region.defaultPriority = BACKGROUND_PRIORITY;
  return regionOf(region);
}

/** Creates a region with no contents yet, as a child of `owner`. */
export function addRegion(
  owner: object,
  name: string,
  kind: RegionKind,
  size: Address,
): RegionState {
  const parent = stateOf(owner);
  if (typeof name !== 'string' || name === '') {
    throw new QomError('invalid-name', `${show(name)} cannot name a region. Use some text.`);
  }
  const max = kind === 'container' || kind === 'alias' ? WHOLE_SPACE : MAX_BACKED_SIZE;
  const length = checkedBigInt(size, `The size of the region ${show(name)}`, 1, max);

  const options = { parent, name: `${escapeName(name)}[*]` };
  const region = regionStateOf(
    build(readyType(MemoryRegion), parent.system, options).object as MemoryRegion,
  );
  region.name = name;
  region.kind = kind;
  region.size = length;
  region.owner = parent;
  return region;
}

/** Escapes the characters that have a meaning in a QOM path, since a region's name is free text. */
function escapeName(name: string): string {
  return name.replace(/[/[\]\\]/g, (char) => `\\x${char.charCodeAt(0).toString(16)}`);
}
