import { ObjectSlot } from '../../object/core/slots';
import type { ObjectState } from '../../object/core/state';
import { stateOf } from '../../object/core/state';
import { checkChoice, checkOptionTypes } from '../../base/arguments';
import { QomError } from '../../base/error';
import { addExtension } from '../../type/core/extensions';
import type { ExtensionSteps } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import { checkInteger, hex } from '../common/integers';
import { BYTE_ORDERS } from '../memory/region/address';
import { exposeMmioFirst } from '../memory/map/mmio';
import { SysBusDevice } from '../common/sys-bus-device';
import { typeBlock } from './layout/declarations';
import { Layout, makeHosts } from './layout/layout';
import { RegisterFile } from './dispatch/register-file';
import type { RegisterPlan } from './dispatch/register-file';
import { MAX_OFFSET } from './layout/register-info';
import { addRegisterRegion } from './dispatch/register-io';
import { Routes } from './dispatch/fast-path';

type Statics = Partial<typeof SysBusDevice>;

const files = new ObjectSlot<RegisterFile>();

export function registerFileOf(object: object): RegisterFile | undefined {
  return files.get(stateOf(object));
}

function planRegisters(type: Type, layout: Layout): RegisterPlan {
  const statics = type.class as Statics;
  const { partialAccess = 'lanes', byteOrder = 'little' } = statics;
  const { mmioSize: size = Math.max(4, 4 * Math.ceil(layout.end / 4)) } = statics;
  checkChoice(partialAccess, ['lanes', 'whole'], `a partialAccess for ${type.className}`);
  checkChoice(byteOrder, BYTE_ORDERS, `a byteOrder for ${type.className}`);
  checkInteger(size, `The mmioSize of ${type.className}`, 1, MAX_OFFSET + 1);
  checkOptionTypes(statics, 'string', ['mmioName'], type.className);
  checkOptionTypes(statics, 'boolean', ['reentrant'], type.className);
  const outside = layout.slots.find(({ end }) => end > size);
  if (outside) {
    throw new QomError(
      'invalid-register',
      `The register ${outside.name} (at ${hex(outside.offset)}) of ${type.className} is beyond ` +
        `its mmioSize of ${hex(size)}. Correct one of them.`,
    );
  }
  return { layout, routes: new Routes(), size, partialAccess, isBigEndian: byteOrder === 'big' };
}

function prepare(type: Type): ExtensionSteps<ObjectState> {
  const block = typeBlock(type);
  let plan: RegisterPlan | undefined;
  return {
    constructed(state): void {
      const { object } = state;
      const hosts = makeHosts(block, object);
      // Only an object shows the widths and lengths that its initializers give.
      plan ??= planRegisters(type, new Layout(block, hosts));
      const file = new RegisterFile(object, hosts, plan);
      files.set(state, file);
      if (!(object instanceof SysBusDevice)) return;
      const statics = type.class as Statics;
      exposeMmioFirst(object, addRegisterRegion(file, statics.mmioName ?? type.name, statics));
    },
    entering: (state) => files.get(state)?.reset(),
  };
}

addExtension({ key: 'registers', check: (type) => void new Layout(typeBlock(type)), prepare });
// The steps of the registers run their hooks too.
addExtension({ key: 'registerHooks', check: (type) => void typeBlock(type), prepare: () => ({}) });
