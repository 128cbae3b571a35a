// The reply to `query-qmp-schema` is a flat list of commands, events and types, which refer to each
// other by name. As in QEMU, types other than the built-in ones are numbered.

import type { EnumKind, ListKind, StructKind } from '../../type/kinds/compound';
import { isBuiltInKind, isIntegerKind, originalKind, resolveKind } from '../../type/kinds/kind';
import type { PropertyKind } from '../../type/kinds/kind';
import type { QmpEvent } from '../control/declared-events';
import type { Handler } from './handler';
import { EMPTY, type ObjectShape, type Shape } from './shapes';

type AnyKind = PropertyKind &
  Partial<Pick<EnumKind & ListKind & StructKind, 'values' | 'item' | 'members'>>;

const JSON_TYPES = { str: 'string', bool: 'boolean', int: 'int', number: 'number', any: 'value' };

/** Describes commands, events and every type that they name. QEMU: `qmp_query_qmp_schema`. */
export function describeSchema(
  commands: ReadonlyMap<string, Handler>,
  events: ReadonlyMap<string, QmpEvent>,
): object[] {
  const types = new TypeTable(new Set([...commands.keys(), ...events.keys()]));
  const entries: object[] = [];
  for (const [name, { takes, returns }] of commands) {
    const signature = { 'arg-type': types.nameOf(takes), 'ret-type': types.nameOf(returns) };
    entries.push({ name, 'meta-type': 'command', ...signature });
  }
  for (const [name, { data, optionalData }] of events) {
    // A name stands for one entry, so a command hides an event of the same name.
    if (commands.has(name)) continue;
    const type = types.nameOf({ needed: data, optional: optionalData });
    entries.push({ name, 'meta-type': 'event', 'arg-type': type });
  }
  return [...entries, ...types.entries];
}

/** Gives each type a name and an entry, the first time that it is met. */
class TypeTable {
  readonly entries: object[] = [];
  private readonly names = new Map<object | string, string>();
  private numbered = 0;

  constructor(private readonly taken: Set<string>) {}

  nameOf(shape: Shape): string {
    if (Array.isArray(shape)) return this.array(shape[0]);
    if (typeof shape !== 'string' && !('check' in shape)) return this.object(shape, shape);
    const kind: AnyKind = originalKind(resolveKind(shape));
    if (isIntegerKind(kind)) return this.builtIn('int');
    if (isBuiltInKind(kind)) return this.builtIn(kind.name as keyof typeof JSON_TYPES);
    if (kind.item) return this.array(kind.item);
    if (kind.members) return this.object(kind, { needed: kind.members });
    const { values } = kind;
    // Only its `check` knows what a user's own kind accepts.
    if (!Array.isArray(values) || values.some((value) => typeof value !== 'string')) {
      return this.builtIn('any');
    }
    const members = values.map((name: string) => ({ name }));
    return this.define(kind, undefined, () => ({ 'meta-type': 'enum', members, values }));
  }

  private builtIn(name: keyof typeof JSON_TYPES): string {
    const entry = { 'meta-type': 'builtin', 'json-type': JSON_TYPES[name] };
    return this.define(name, name, () => entry);
  }

  private array(item: Shape): string {
    const element = this.nameOf(item);
    const name = `[${element}]`;
    return this.define(name, name, () => ({ 'meta-type': 'array', 'element-type': element }));
  }

  private object(key: object, { needed = {}, optional }: ObjectShape): string {
    const members = Object.entries({ ...needed, ...optional, ...needed });
    return this.define(members.length > 0 ? key : EMPTY, undefined, () => ({
      'meta-type': 'object',
      members: members.map(([name, shape]) => ({
        name,
        type: this.nameOf(shape),
        // A default of null marks a member as optional.
        default: Object.hasOwn(needed, name) ? undefined : null,
      })),
    }));
  }

  /** Names a type before describing it, since it may hold itself. */
  private define(key: object | string, wanted: string | undefined, describe: () => object): string {
    let name = this.names.get(key);
    if (name !== undefined) return name;
    name = wanted;
    while (name === undefined || this.taken.has(name)) name = String(this.numbered++);
    this.taken.add(name);
    this.names.set(key, name);
    this.entries.push({ name, ...describe() });
    return name;
  }
}
