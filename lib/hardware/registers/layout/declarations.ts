import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { didYouMean } from '../../../base/suggest';
import type { Type } from '../../../type/core/type';
import type { QomClass } from '../../../type/core/type-info';
import { chainGroupHooks, groupLineage, listsOf, type Lists } from './group-classes';
import {
  checkRegisterHookInfo,
  checkRegisterInfo,
  type RegisterHookInfo,
  type RegisterInfo,
} from './register-info';

/** The names of one register's hook methods: ancestors' first, then in declaration order. */
type HookNames = Readonly<Record<RegisterHookInfo['on'], Set<string>>>;

/** The registers and hooks that a device or group class declares or inherits, once checked. */
export class Declarations {
  readonly className: string;
  readonly members = new Map<string, RegisterInfo>();
  /** The inherited members that are registers no longer. */
  readonly removed = new Map<string, RegisterInfo>();
  /** The hooks of each register, by its path from this class, such as `channels.ctrl`. */
  readonly hooks = new Map<string, HookNames>();

  constructor(className: string, lineage: readonly (readonly [string, Lists])[]) {
    this.className = className;
    for (const [name, lists] of lineage) {
      this.removeRegisters(name, lists);
      this.addRegisters(name, lists);
      this.refuseHooksOnRemoved(name, lists);
    }
    for (const [name, lists] of lineage) this.addHooks(name, lists);
  }

  private removeRegisters(className: string, { removedRegisters = [] }: Lists): void {
    for (const member of new Set(removedRegisters)) {
      const info = this.members.get(member);
      if (!info) {
        const hint = String(member).includes('.')
          ? " Remove it in a subclass of the group's class."
          : didYouMean(String(member), [...this.members.keys()]) ||
            ' Name a member that has @register.';
        throw new QomError(
          'unknown-register',
          `${className} removes ${show(member)}, but inherits no such register.${hint}`,
        );
      }
      this.members.delete(member);
      this.removed.set(member, info);
    }
  }

  /** An ancestor's hook goes quietly with its register, but a later one could never run. */
  private refuseHooksOnRemoved(className: string, { registerHooks = [] }: Lists): void {
    for (const info of registerHooks) {
      checkRegisterHookInfo(info, className);
      const path = info.registers.find((each) => this.isRemoved(each));
      if (path !== undefined) throw this.unknown(path, `${className}.${info.method}()`);
    }
  }

  private isRemoved(path: string): boolean {
    const [first = '', ...rest] = path.split('.');
    const outer = this.members.get(first);
    if (!outer) return this.removed.has(first);
    return 'group' in outer && declarationsOfGroup(outer.group).isRemoved(rest.join('.'));
  }

  private addRegisters(className: string, { registers = [] }: Lists): void {
    const own = new Set<string>();
    for (const info of registers) {
      checkRegisterInfo(info, className);
      if (own.has(info.member)) {
        throw new QomError(
          'bad-decorator',
          `${className}.${info.member} is declared as a register twice. Keep one, and give the ` +
            'other offset a getter and a setter.',
        );
      }
      own.add(info.member);
      this.members.set(info.member, info);
      this.removed.delete(info.member);
    }
  }

  private addHooks(className: string, { registerHooks = [] }: Lists): void {
    for (const info of registerHooks) {
      for (const path of info.registers) {
        if (this.isRemoved(path)) continue;
        if (!this.has(path)) throw this.unknown(path, `${className}.${info.method}()`);
        const hooks = this.hooks.get(path) ?? {
          read: new Set(),
          write: new Set(),
          'before-write': new Set(),
        };
        hooks[info.on].add(info.method);
        this.hooks.set(path, hooks);
      }
    }
  }

  private has(path: string): boolean {
    const own = this.members.get(path);
    if (own) return !('group' in own);
    const dot = path.indexOf('.');
    const outer = dot < 0 ? undefined : this.members.get(path.slice(0, dot));
    return !!outer && 'group' in outer && declarationsOfGroup(outer.group).has(path.slice(dot + 1));
  }

  private paths(): string[] {
    return [...this.members].flatMap(([member, info]) => {
      if (!('group' in info)) return [member];
      const inner = declarationsOfGroup(info.group).paths();
      return inner.map((path) => `${member}.${path}`);
    });
  }

  private unknown(path: string, hook: string): QomError {
    const paths = this.paths();
    const inner = paths.find((other) => other.startsWith(`${path}.`));
    const hint = inner
      ? ` Name a register in that group, such as '${inner}'.`
      : didYouMean(path, paths) || ' Name a member that has @register.';
    return new QomError(
      'unknown-register',
      `${hook} follows '${path}', which is no register of ${this.className}.${hint}`,
    );
  }
}

const cache = new WeakMap<Type | QomClass, Declarations | 'unfinished'>();

export function declarationsOfType(type: Type): Declarations {
  if (!cache.has(type)) {
    const lineage = type.lineage.map(({ className, info }) => [className, info] as const);
    cache.set(type, new Declarations(type.className, lineage));
  }
  return cache.get(type) as Declarations;
}

export function declarationsOfGroup(group: QomClass): Declarations {
  const known = cache.get(group);
  if (known === 'unfinished') {
    throw new QomError('cycle', `The group ${group.name} contains itself. Remove that group.`);
  }
  if (known) return known;
  cache.set(group, 'unfinished');
  try {
    const lineage = groupLineage(group).map((each) => [each.name, listsOf(each)] as const);
    const declared = new Declarations(group.name, lineage);
    for (const info of declared.members.values())
      if ('group' in info) declarationsOfGroup(info.group);
    chainGroupHooks(group);
    cache.set(group, declared);
    return declared;
  } catch (error) {
    cache.delete(group);
    throw error;
  }
}
