// A bank is an object whose members are registers: the device itself, or one of its groups. This
// file creates a device's groups, and gives each array that has `countFrom` its length.

import { QomError } from '../../../base/error';
import type { QomObject } from '../../../object/core/qom-object';
import { checkInteger } from '../../common/integers';
import { BitFieldsBase } from '../bits/bit-fields';
import { declarationsOfGroup, type Declarations } from './declarations';
import { makeGroup } from './register-group';
import { MAX_REGISTERS, type GroupInfo, type RegisterInfo } from './register-info';
import { checkSource, isComputedIn, type Bank } from './register-member';

/** Copies of the items that initializers gave, by bank and member. Arrays grow by these. */
const firstItems = new WeakMap<Bank, Map<string, unknown>>();

/** The banks of one device, for one set of lengths. */
export class Banks {
  /** The device, then its groups, depth first. */
  readonly list: Bank[] = [];
  /** The length of each array that has `countFrom`, by the index of its bank and its member. */
  private readonly lengths = new Map<string, number>();
  private readonly undoSteps: (() => void)[] = [];

  /**
   * While a device is constructed its properties are not set yet, so `isConfigured` is false and
   * an array that follows one gets a single item.
   */
  constructor(
    private readonly owner: QomObject,
    private readonly isConfigured: boolean = false,
  ) {}

  /** The same text for any two devices of a type whose registers are at the same offsets. */
  get shape(): string {
    return this.lengths.size === 0 ? '' : [...this.lengths.values()].join();
  }

  lengthOf(bank: number, { member }: RegisterInfo): number | undefined {
    return this.lengths.get(`${bank}.${member}`);
  }

  /** Adds a bank and its groups. It keeps the groups and items that exist already. */
  fill(bank: Bank, declared: Declarations, isNew: boolean): void {
    const at = this.list.push(bank) - 1;
    for (const info of declared.members.values()) {
      const length =
        info.countFrom === undefined ? undefined : this.measure(bank, info, declared.className);
      if (length !== undefined) this.lengths.set(`${at}.${info.member}`, length);
      if ('group' in info) this.fillGroups(bank, info, length ?? info.count, isNew);
      else if (length !== undefined && !isComputedIn(bank, info)) {
        this.resize(bank, info.member, length, declared.className);
      }
    }
    if (!isNew) return;
    // A removed group is out of the guest's reach, but the parent's code may still use it.
    for (const info of declared.removed.values()) {
      if ('group' in info) {
        new Banks(this.owner).fillGroups(bank, info, info.countFrom ? 0 : info.count, true);
      }
    }
  }

  /** Gives each member back what it held before `fill`. */
  undo(): void {
    for (const step of this.undoSteps.splice(0).reverse()) step();
  }

  private measure(bank: Bank, { member, countFrom }: RegisterInfo, className: string): number {
    checkSource(countFrom, bank, `${className}.${member}`);
    if (!this.isConfigured) return 1;
    const given = bank[countFrom!];
    const length = typeof given === 'bigint' ? Number(given) : (given as number);
    checkInteger(length, `${className}.${countFrom}, the length of ${member},`, 0, MAX_REGISTERS);
    return length;
  }

  private fillGroups(bank: Bank, info: GroupInfo, count: number | undefined, isNew: boolean): void {
    const held = isNew ? [] : ([bank[info.member]].flat() as Bank[]);
    const groups = Array.from({ length: count ?? 1 }, (_, index) => {
      const group = held[index] ?? (makeGroup(info.group, this.owner, index) as Bank);
      this.fill(group, declarationsOfGroup(info.group), index >= held.length);
      return group;
    });
    if (isNew) bank[info.member] = count === undefined ? groups[0] : groups;
    else if (groups.length !== held.length) this.replaceItems(bank[info.member] as Bank[], groups);
  }

  private resize(bank: Bank, member: string, length: number, className: string): void {
    const items = bank[member];
    const firsts = firstItems.get(bank) ?? new Map<string, unknown>();
    if (!Array.isArray(items) || (!firsts.has(member) && items.length !== 1)) {
      throw new QomError(
        'invalid-register',
        `The register ${className}.${member} has countFrom, so it must hold an array that starts ` +
          'with one item, such as [0]. That item is repeated.',
      );
    }
    if (!firsts.has(member)) firstItems.set(bank, firsts.set(member, copyOf(items[0])));
    if (items.length === length) return;
    const itemAt = (_: unknown, index: number): unknown =>
      items[index] ?? copyOf(firsts.get(member));
    this.replaceItems(items, Array.from({ length }, itemAt));
  }

  /** Changes an array in place, since the device's code may hold on to it. */
  private replaceItems(array: unknown[], items: readonly unknown[]): void {
    const assign = (from: readonly unknown[]): void => {
      Object.assign(array, from).length = from.length;
    };
    const before = [...array];
    this.undoSteps.push(() => assign(before));
    assign(items);
  }
}

function copyOf(item: unknown): unknown {
  if (!(item instanceof BitFieldsBase)) return item;
  const copy = new (item.constructor as typeof BitFieldsBase)();
  copy.value = item.value;
  return copy;
}
