// Registers turn a class's `@register` members into an I/O region. This file adds them to the type
// system: as an object is constructed, it gets a `RegisterFile`, which every reset restores.
// - `bits/` has bit fields and the access words. To add a word, see `bits/access-words.ts`.
// - `layout/` works out, once for each type, which register is at which offset.
// - `dispatch/` carries out the guest's reads and writes, and runs the hooks.
// Each folder imports only those above it. QEMU: `include/hw/register.h`.

import { checkChoice, checkOptionTypes } from '../../base/arguments';
import { QomError } from '../../base/error';
import { ObjectSlot } from '../../object/core/slots';
import { stateOf, type ObjectState } from '../../object/core/state';
import { addExtension, type ExtensionSteps } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import { checkInteger, hex } from '../common/integers';
import { SysBusDevice } from '../common/sys-bus-device';
import { addMmio } from '../memory/map/mmio';
import { BYTE_ORDERS } from '../memory/region/address';
import { FastPaths } from './dispatch/fast-path';
import { RegisterFile, type RegisterMap } from './dispatch/register-file';
import { addRegisterRegion, type Statics } from './dispatch/register-io';
import { declarationsOfType } from './layout/declarations';
import { Layout, makeBanks } from './layout/layout';
import { MAX_OFFSET } from './layout/register-info';

const files = new ObjectSlot<RegisterFile>();

export function registerFileOf(object: object): RegisterFile | undefined {
  return files.get(stateOf(object));
}

function registerMapOf(type: Type, layout: Layout): RegisterMap {
  const statics = type.class as Statics;
  const { partialAccess = 'lanes', byteOrder = 'little' } = statics;
  const { mmioSize: size = Math.max(4, 4 * Math.ceil(layout.end / 4)) } = statics;
  checkChoice(partialAccess, ['lanes', 'whole'], `a partialAccess for ${type.className}`);
  checkChoice(byteOrder, BYTE_ORDERS, `a byteOrder for ${type.className}`);
  checkInteger(size, `The mmioSize of ${type.className}`, 1, MAX_OFFSET + 1);
  checkOptionTypes(statics, 'string', ['mmioName'], type.className);
  checkOptionTypes(statics, 'boolean', ['reentrant'], type.className);
  const outside = layout.registers.find(({ end }) => end > size);
  if (outside) {
    throw new QomError(
      'invalid-register',
      `The register ${outside.name} (at ${hex(outside.offset)}) of ${type.className} is beyond ` +
        `its mmioSize of ${hex(size)}. Correct one of them.`,
    );
  }
  const isBigEndian = byteOrder === 'big';
  return { layout, fastPaths: new FastPaths(), size, partialAccess, isBigEndian };
}

function prepare(type: Type): ExtensionSteps<ObjectState> {
  const declared = declarationsOfType(type);
  let map: RegisterMap | undefined;
  return {
    constructed(state): void {
      const { object } = state;
      const banks = makeBanks(declared, object);
      // Widths and array lengths come from initializers, so the layout waits for the first object.
      map ??= registerMapOf(type, new Layout(declared, banks));
      const file = new RegisterFile(object, banks, map);
      files.set(state, file);
      if (!(object instanceof SysBusDevice)) return;
      addMmio(object, addRegisterRegion(file, type.class as Statics), 'unshift');
    },
    entering: (state) => files.get(state)?.reset(),
  };
}

/** Refuses bad declarations as soon as the class is defined, before it has any object. */
function check(type: Type): void {
  new Layout(declarationsOfType(type));
}

addExtension({ key: 'registers', check, prepare });
// Hooks need only be checked: the `RegisterFile` runs them.
addExtension({ key: 'registerHooks', check: declarationsOfType, prepare: () => ({}) });
