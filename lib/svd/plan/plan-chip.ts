import type { Chip, Peripheral, PeripheralType } from '../read/chip';
import { CaselessScope, type OnRename, RESERVED, Scope } from './identifiers';
import { classNameOf, memberNameOf, slugOf } from './identifiers';

export const PERIPHERALS_FOLDER = 'peripherals';

/** An interrupt output of a class. Each peripheral wires these to its own interrupts, in order. */
export interface Output {
  readonly member: string;
  readonly description: string;
}

export interface ClassPlan {
  readonly type: PeripheralType;
  readonly className: string;
  readonly typeName: string;
  /** Within the output folder, without its extension. */
  readonly module: string;
  readonly size: number;
  readonly outputs: readonly Output[];
}

export interface PartPlan {
  readonly peripheral: Peripheral;
  /** The machine's field. */
  readonly member: string;
  readonly class: ClassPlan;
}

/** The names that one generated module needs to know of another. */
export interface ChipPlan {
  readonly chip: Chip;
  readonly className: string;
  /** Starts the name of each QOM type, so that two chips can be loaded together. */
  readonly prefix: string;
  readonly classes: readonly ClassPlan[];
  readonly parts: readonly PartPlan[];
  /** What a relative import ends in. */
  readonly extension: string;
  readonly onRename: OnRename;
}

const OWN_TYPES = new Set(['machine', 'peripheral', 'interrupts']);
/** Those of the library's types, such as `sys-bus-device`. And no type's name starts with 0. */
const UNUSABLE_PREFIX = /^(?=0|(chardev|hotplug|memory|none|reset|resettable|sys|sys-bus|user)$)/;

export function planChip(chip: Chip, extension: string, onRename: OnRename): ChipPlan {
  const prefix = slugOf(chip.name).replace(UNUSABLE_PREFIX, 'chip-');
  const classNames = new Scope(RESERVED.module, onRename);
  const className = classNames.claim(`${classNameOf(chip.name)}Machine`);
  const slugs = new Scope(new Set([...RESERVED.file, ...OWN_TYPES]));
  const users = new Map<PeripheralType, Peripheral[]>();
  for (const each of chip.peripherals) {
    if (!users.get(each.type)?.push(each)) users.set(each.type, [each]);
  }
  const classes = new Map<PeripheralType, ClassPlan>();
  for (const [type, peripherals] of users) {
    const slug = slugs.claim(slugOf(type.name));
    classes.set(type, {
      type,
      className: classNames.claim(classNameOf(type.name), type),
      typeName: `${prefix}-${slug}`,
      module: `${PERIPHERALS_FOLDER}/${slug}`,
      // Even the smallest holds every register, and it overlaps no neighbour needlessly.
      size: peripherals.reduce((least, { size }) => Math.min(least, size), 2 ** 32),
      outputs: outputsOf(peripherals),
    });
  }
  const members = new CaselessScope(RESERVED.machine, onRename);
  const parts = chip.peripherals.map((peripheral) => ({
    peripheral,
    member: members.claim(memberNameOf(peripheral.name), peripheral),
    class: classes.get(peripheral.type)!,
  }));
  return { chip, className, prefix, classes: [...classes.values()], parts, extension, onRename };
}

/** One is `irq`. Of several, UART0_RX and UART1_RX give `rxIrq`, and names that differ a number. */
function outputsOf(peripherals: readonly Peripheral[]): Output[] {
  const count = peripherals.reduce((most, each) => Math.max(most, each.interrupts.length), 0);
  const scope = new Scope();
  return Array.from({ length: count }, (_, index) => {
    const users = peripherals.filter(({ interrupts }) => index < interrupts.length);
    const names = users.map(({ interrupts }) => interrupts[index]!.name);
    const roles = new Set(users.map(({ name }, user) => names[user]!.replace(name, '')));
    const [role = ''] = roles;
    const named = roles.size === 1 && /[a-z]/i.test(role.replace(/irq/i, ''));
    const wanted = named ? memberNameOf(`${role.replace(/irq/i, '_')}_irq`) : `irq${index}`;
    return {
      member: scope.claim(count === 1 ? 'irq' : wanted),
      description: `Drives the interrupt ${[...new Set(names)].join(' or ')}.`,
    };
  });
}
