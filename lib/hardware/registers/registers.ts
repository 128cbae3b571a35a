// Registers turn a class's `@register` members into an I/O region. This file adds them to the type
// system: as an object is constructed, it gets a `RegisterFile`, which every reset restores.
// - `bits/` has bit fields and the access words. To add a word, see `bits/access-words.ts`.
// - `layout/` works out, once for each type, which register is at which offset.
// - `dispatch/` carries out the guest's reads and writes, and runs the hooks.
// `type-registers.ts` has what a type's objects share, and `object-registers.ts` what each has alone.
// Each folder imports only those above it. QEMU: `include/hw/register.h`.

import { QomError } from '../../base/error';
import { ObjectSlot } from '../../object/core/slots';
import { stateOf, type ObjectState } from '../../object/core/state';
import { addExtension, type ExtensionSteps } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import type { RegisterFile } from './dispatch/register-file';
import { declarationsOfType } from './layout/declarations';
import { Layout } from './layout/layout';
import { ObjectRegisters } from './object-registers';
import { TypeRegisters } from './type-registers';

const slot = new ObjectSlot<ObjectRegisters>();

/** An object's registers, in line with its properties. `isGuest` says that accesses will follow. */
export function registerFileOf(object: object, isGuest: boolean = false): RegisterFile | undefined {
  const registers = slot.get(stateOf(object));
  registers?.refresh(isGuest);
  return registers?.file;
}

function prepare(type: Type): ExtensionSteps<ObjectState> {
  const shared = new TypeRegisters(type);
  return {
    constructed: (state) => slot.set(state, new ObjectRegisters(state, shared)),
    realizing: (state) => slot.get(state)?.beforeRealize(),
    realized: (state) => slot.get(state)?.afterRealize(),
    entering: (state) => slot.get(state)?.reset(),
  };
}

/** Refuses bad declarations as soon as the class is defined, before it has any object. */
function check(type: Type): void {
  new Layout(declarationsOfType(type));
}

/** When the runtime calls the inherited method, its result goes nowhere, so a veto would be lost. */
function refuseLostVerdicts({ lineage }: Type): ExtensionSteps<ObjectState> {
  const registerHooks = lineage.flatMap(({ info }) => info.registerHooks ?? []);
  for (const { info, className } of lineage) {
    for (const { method, parent } of info.hooks ?? []) {
      if (parent !== 'first' && parent !== 'last') continue;
      if (!registerHooks.some((hook) => hook.method === method && hook.on === 'before-write'))
        continue;
      throw new QomError(
        'bad-decorator',
        `${className}.${method}() has { parent: '${parent}' }, which would drop what the inherited ` +
          `@beforeWrite returns. Remove the option, and return super.${method}(…).`,
      );
    }
  }
  return {};
}

addExtension({ key: 'registers', check, prepare });
// Hooks need only be checked: the `RegisterFile` runs them.
addExtension({ key: 'registerHooks', check: declarationsOfType, prepare: refuseLostVerdicts });
addExtension({ key: 'removedRegisters', check: declarationsOfType, prepare: () => ({}) });
