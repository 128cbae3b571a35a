import { checkChoice, checkOptionTypes } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { ObjectState } from '../../object/core/state';
import { warn } from '../../object/system/trace';
import type { Type } from '../../type/core/type';
import { checkInteger, hex } from '../common/integers';
import { SysBusDevice } from '../common/sys-bus-device';
import { BYTE_ORDERS } from '../memory/region/address';
import { FastPaths } from './dispatch/fast-path';
import type { RegisterMap } from './dispatch/register-file';
import type { Statics } from './dispatch/register-io';
import type { Banks } from './layout/banks';
import { declarationsOfType, type Declarations } from './layout/declarations';
import { idleDeclarations } from './layout/idle-declarations';
import { Layout } from './layout/layout';
import { MAX_OFFSET } from './layout/register-info';
import { isPropertyMember } from './layout/register-member';

/** A `RegisterMap`, with the positions in its layout of the registers that need looking after. */
export interface SharedMap extends RegisterMap {
  /** Those with `resetFrom`, and those that are themselves a property. */
  readonly configured: readonly number[];
  /** The first item of each stored array. */
  readonly arrays: readonly number[];
}

/** What the objects of one type share: a map of their registers for each set of array lengths. */
export class TypeRegisters {
  readonly declared: Declarations;
  /** Whether it has a `realize` hook that may set registers, and no reset method to do so again. */
  readonly mayLoseValues: boolean;
  private readonly maps = new Map<string, SharedMap>();

  constructor(private readonly type: Type) {
    this.declared = declarationsOfType(type);
    const own = type.lineage.filter(({ builtIn }) => !builtIn);
    const defines = (method: string): boolean =>
      own.some((each) => each.class && Object.hasOwn(each.class.prototype as object, method));
    const resets = [...type.hooks].some(([method, { phase }]) => phase && defines(method));
    this.mayLoseValues = defines('realize') && !resets;
  }

  /** Widths and lengths come from initializers, so a map waits for the first object to need it. */
  mapFor(state: ObjectState, banks: Banks): SharedMap {
    const { shape } = banks;
    const known = this.maps.get(shape);
    if (known) return known;
    const layout = new Layout(this.declared, banks);
    if (this.maps.size === 0) this.checkFirst(state, layout, banks);
    const [configured, arrays]: [number[], number[]] = [[], []];
    layout.registers.forEach(({ member, item, key, location }, index) => {
      if (member.isComputed) return;
      const isProperty = isPropertyMember(banks.list[location.bank]!, key);
      if (isProperty || member.info.resetFrom !== undefined) configured.push(index);
      if (item === 0) arrays.push(index);
    });
    const map = { ...registerMapOf(this.type, layout), configured, arrays };
    this.maps.set(shape, map);
    return map;
  }

  private checkFirst({ object, system }: ObjectState, layout: Layout, banks: Banks): void {
    const { className } = this.type;
    const statics = this.type.class as Statics;
    const hasRegion = object instanceof SysBusDevice;
    if (hasRegion && banks.shape !== '' && statics.mmioSize === undefined) {
      throw new QomError(
        'invalid-register',
        `${className} has a register with countFrom, so the size of its region is not known. ` +
          'Give it a static mmioSize with room for the longest array.',
      );
    }
    for (const message of idleDeclarations(layout, banks.list)) warn(system, message);
    const idle = (['mmioName', 'reentrant'] as const).find((key) => statics[key]);
    if (hasRegion || !idle) return;
    warn(
      system,
      `${className}.${idle} does nothing, as only a SysBusDevice has a region of registers. Extend that class.`,
    );
  }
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
