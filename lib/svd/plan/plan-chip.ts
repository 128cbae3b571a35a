// The third step of an import: it chooses the names that one generated file must know of another.
import { groupBy } from '../../base/group-by';
import type { Chip, Peripheral, PeripheralType } from '../read/chip';
import { CaselessScope, classNameOf, memberNameOf, RESERVED, Scope, slugOf } from './identifiers';
import type { OnRename } from './identifiers';

export const PERIPHERALS_FOLDER = 'peripherals';

/** An interrupt output of a class. In each instance, output N drives its Nth interrupt. */
export interface IrqOutput {
  readonly member: string;
  readonly description: string;
}

/** One generated class, which serves all the peripherals of a type. */
export interface ClassPlan {
  readonly type: PeripheralType;
  readonly className: string;
  readonly typeName: string;
  /** The path of its file within the output folder, without the extension. */
  readonly module: string;
  readonly size: number;
  readonly outputs: readonly IrqOutput[];
}

/** One peripheral, as a child of the generated machine. */
export interface InstancePlan {
  readonly peripheral: Peripheral;
  /** The name of the machine's field that holds it. */
  readonly member: string;
  readonly class: ClassPlan;
}

export interface ChipPlan {
  readonly chip: Chip;
  readonly className: string;
  /** Starts the name of each QOM type, so that two chips can be loaded together. */
  readonly prefix: string;
  readonly classes: readonly ClassPlan[];
  readonly instances: readonly InstancePlan[];
  /** What a relative import ends in. */
  readonly extension: string;
  readonly onRename: OnRename;
}

const OWN_TYPES = new Set(['machine', 'peripheral', 'interrupts']);
/** Matches a chip name that starts with 0, or could clash with a type such as `sys-bus-device`. */
const UNUSABLE_PREFIX = /^(?=0|(chardev|hotplug|memory|none|reset|resettable|sys|sys-bus|user)$)/;

export function planChip(chip: Chip, extension: string, onRename: OnRename): ChipPlan {
  const prefix = slugOf(chip.name).replace(UNUSABLE_PREFIX, 'chip-');
  const classNames = new Scope(RESERVED.module, onRename);
  const className = classNames.claim(`${classNameOf(chip.name)}Machine`);
  const slugs = new Scope(new Set([...RESERVED.file, ...OWN_TYPES]));
  const classes = new Map<PeripheralType, ClassPlan>();
  for (const [type, peripherals] of groupBy(chip.peripherals, (each) => each.type)) {
    const slug = slugs.claim(slugOf(type.name));
    classes.set(type, {
      type,
      className: classNames.claim(classNameOf(type.name), type),
      typeName: `${prefix}-${slug}`,
      module: `${PERIPHERALS_FOLDER}/${slug}`,
      // The smallest instance still holds every register, and is least likely to overlap another.
      size: peripherals.reduce((least, { size }) => Math.min(least, size), 2 ** 32),
      outputs: outputsOf(peripherals),
    });
  }
  const members = new CaselessScope(RESERVED.machine, onRename);
  const instances = chip.peripherals.map((peripheral) => ({
    peripheral,
    member: members.claim(memberNameOf(peripheral.name), peripheral),
    class: classes.get(peripheral.type)!,
  }));
  return {
    chip,
    className,
    prefix,
    classes: [...classes.values()],
    instances,
    extension,
    onRename,
  };
}

/** Names a sole output `irq`. Of several, UART0_RX and UART1_RX give `rxIrq`, or else `irq0`. */
function outputsOf(peripherals: readonly Peripheral[]): IrqOutput[] {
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
