import { listClocks } from '../../../hardware/clocks/declared-clocks';
import { listGpios, stemOf, type GpioGroup } from '../../../hardware/lines/find-gpio';
import type { ObjectState } from '../../../object/core/state';
import type { ManifestClock, ManifestLines, ManifestType } from '../../manifest/format';
import { manifestRegisters } from './registers';

export type Hardware = Pick<ManifestType, 'registers' | 'lines' | 'clocks'>;

/** An unrealized object's registers, GPIO lines and clocks. An empty list is left out. */
export function observeHardware(state: ObjectState): Hardware {
  const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);
  return {
    registers: unlessEmpty(manifestRegisters(state)),
    lines: unlessEmpty(listGpios(state.object).flatMap((group) => manifestLines(state, group))),
    clocks: unlessEmpty(manifestClocks(state)),
  };
}

/** The lines that one member declares. */
interface MemberLines {
  readonly declaredBy: string;
  readonly member: string;
  readonly count: number;
}

/** One entry for each member that declares lines, or one for the group if code has added more. */
function manifestLines(state: ObjectState, group: GpioGroup): ManifestLines[] {
  const { direction, lines } = group;
  const name = stemOf(direction, group.name);
  const members = linesByMember(state, group);
  if (members.reduce((sum, { count }) => sum + count, 0) !== lines.length) {
    return [{ name, direction, first: 0, count: lines.length }];
  }
  let next = 0;
  return members.map(({ count, ...declaration }) => {
    const first = next;
    next += count;
    return { name, direction, first, count, ...declaration };
  });
}

function linesByMember(
  { object, type }: ObjectState,
  { direction, name }: GpioGroup,
): MemberLines[] {
  return type.lineage.flatMap(({ name: declaredBy, info: { gpioIn = [], gpioOut = [] } }) => {
    const declared =
      direction === 'in'
        ? gpioIn.map((it) => ({ ...it, member: it.method, count: it.count ?? 1 }))
        : gpioOut.map((it) => ({ ...it, count: itemsOf(object, it.member).length }));
    return declared
      .filter((it) => stemOf(direction, it.name) === stemOf(direction, name) && it.count > 0)
      .map(({ member, count }) => ({ declaredBy, member, count }));
  });
}

function manifestClocks({ object, type }: ObjectState): ManifestClock[] {
  const declarations = new Map<unknown, Pick<ManifestClock, 'declaredBy' | 'member'>>();
  for (const { name: declaredBy, info } of type.lineage) {
    for (const entry of info.clocks ?? []) {
      if (!('member' in entry)) continue;
      const { member } = entry;
      for (const clock of itemsOf(object, member)) declarations.set(clock, { declaredBy, member });
    }
  }
  return listClocks(object).map(({ name, direction, clock }) => ({
    name,
    direction,
    ...declarations.get(clock),
  }));
}

function itemsOf(object: object, member: string): unknown[] {
  return [Reflect.get(object, member) as unknown].flat();
}
