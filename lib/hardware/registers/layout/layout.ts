// A class's declarations (`declarations.ts`) and its first object's initial values
// (`register-member.ts`) give a list of `Register`s by offset, which all objects of the type share.
// Objects whose properties give their arrays other lengths (`banks.ts`) get another list.

import { QomError } from '../../../base/error';
import { hex } from '../../common/integers';
import { firstIndexWhere } from '../../memory/region/address';
import type { Banks } from './banks';
import { declarationsOfGroup, type Declarations } from './declarations';
import { Register, type BankLocation, type RegisterHook } from './register';
import { MAX_OFFSET, MAX_REGISTERS, type GroupInfo, type PlainRegisterInfo } from './register-info';
import { RegisterMember, fieldSetOf, type Bank } from './register-member';

/** A bank whose hooks may name the registers being laid out: their own, or one that encloses it. */
interface Scope {
  readonly declared: Declarations;
  readonly bank: number;
  /** The member names that lead from that bank to these registers, such as `channels.`. */
  readonly path: string;
  /** The index that the bank's hooks get, counted across all the arrays on that path. */
  readonly index: number;
}

/** Where each register of a type is. Without `banks` it assumes widths, for an early check. */
export class Layout {
  /** Sorted by offset, then in declaration order. */
  readonly registers: Register[] = [];
  /** The offset just past the last register. */
  readonly end: number = 0;
  /** Whether any register has over 32 bits. */
  readonly hasWide: boolean;
  private readonly className: string;
  private bankCount = 0;

  constructor(declared: Declarations, banks?: Banks) {
    this.className = declared.className;
    this.addBank(declared, { offset: 0, prefix: '', path: '', sharedGroup: undefined }, [], banks);
    this.registers.sort((a, b) => a.offset - b.offset);
    for (const { end } of this.registers) this.end = Math.max(this.end, end);
    if (this.end > MAX_OFFSET + 1)
      throw this.registers.at(-1)!.member.invalid('ends beyond 4 GiB.');
    this.hasWide = this.registers.some(({ member }) => member.bits > 32);
    this.refuseOverlap(banks === undefined);
  }

  /** The registers that have a byte in the `size` bytes at `offset`. */
  registersIn(offset: number, size: number): Register[] {
    const { registers } = this;
    // No register has more than 8 bytes, so one that starts further back cannot reach the offset.
    let at = firstIndexWhere(registers, (reg) => reg.offset + 8 > offset);
    const found: Register[] = [];
    for (let reg = registers[at]; reg && reg.offset < offset + size; reg = registers[++at]) {
      if (reg.end > offset) found.push(reg);
    }
    return found;
  }

  private addBank(
    declared: Declarations,
    where: Omit<BankLocation, 'bank'>,
    outer: readonly Scope[],
    banks: Banks | undefined,
  ): void {
    const location = { ...where, bank: this.bankCount++ };
    this.checkCount(this.bankCount);
    const own = { declared, bank: location.bank, path: '', index: 0 };
    const scopes = banks && declared.hooks.size > 0 ? [own, ...outer] : outer;
    for (const info of declared.members.values()) {
      if ('group' in info) this.addGroup(info, location, scopes, banks);
      else this.addRegister(info, declared, location, scopes, banks);
    }
  }

  private addGroup(
    info: GroupInfo,
    location: BankLocation,
    scopes: readonly Scope[],
    banks: Banks | undefined,
  ): void {
    const { member, name = member, stride = 0 } = info;
    const count = banks?.lengthOf(location.bank, info) ?? info.count ?? 1;
    for (let item = 0; item < count; item++) {
      const where = {
        offset: location.offset + info.offset + item * stride,
        prefix: `${location.prefix}${name}${stride ? `[${item}]` : ''}.`,
        path: `${location.path}${member}.`,
        sharedGroup: info.shared ? {} : location.sharedGroup,
      };
      const inner = scopes.map((scope) => ({
        ...scope,
        path: `${scope.path}${member}.`,
        index: scope.index * count + item,
      }));
      this.addBank(declarationsOfGroup(info.group), where, inner, banks);
    }
  }

  private addRegister(
    info: PlainRegisterInfo,
    declared: Declarations,
    location: BankLocation,
    scopes: readonly Scope[],
    banks: Banks | undefined,
  ): void {
    const bank = banks?.list[location.bank];
    const length = banks?.lengthOf(location.bank, info);
    const member = new RegisterMember(info, declared.className, bank, length);
    const { count = 1 } = member;
    this.checkCount(this.registers.length + count);
    const hooks = (on: RegisterHook['on'], item: number): RegisterHook[] =>
      scopes.flatMap(({ declared, bank, path, index }) => {
        const methods = declared.hooks.get(path + info.member)?.[on] ?? [];
        return [...methods].map((method) => ({ on, bank, method, index: index * count + item }));
      });
    for (let item = 0; item < count; item++) {
      const reg = new Register(
        member,
        location,
        member.count === undefined ? -1 : item,
        this.registers.length,
      );
      this.registers.push(reg);
      if (!bank || scopes.length === 0) continue;
      reg.onRead = hooks('read', item);
      reg.onWrite = hooks('write', item);
      reg.beforeWrite = hooks('before-write', item);
      refuseUnreachableHooks(reg, bank);
    }
  }

  private checkCount(count: number): void {
    if (count <= MAX_REGISTERS) return;
    throw new QomError(
      'invalid-register',
      `${this.className} has over ${MAX_REGISTERS} registers or groups. Model so many as RAM.`,
    );
  }

  private refuseOverlap(isAssumed: boolean): void {
    const reaches = new Map<object | undefined, Register>();
    for (const reg of this.registers) {
      if (reg.member.info.shared) continue;
      // A shared group may overlap others, but its own registers must still keep apart.
      const among = reg.location.sharedGroup;
      const last = reaches.get(among);
      if (last && reg.offset < last.end) throw this.overlap(last, reg, isAssumed);
      reaches.set(among, reg);
    }
  }

  private overlap(first: Register, second: Register, isAssumed: boolean): QomError {
    const mayBeNarrow = isAssumed && !first.member.info.bits && first.offset < second.offset;
    return new QomError(
      'register-overlap',
      `The registers ${first.name} (${first.member.bits} bits at ${hex(first.offset)}) and ` +
        `${second.name} (at ${hex(second.offset)}) of ${this.className} overlap. Correct an ` +
        `offset, ${mayBeNarrow ? `state the { bits } of ${first.name}, ` : ''}or give one ` +
        '{ shared: true }.',
    );
  }
}

/** Whether some bits plainly lack `word`. This shortcut saves computing every register's rules. */
function hasBitsNot(word: 'read-only' | 'write-only', reg: Register, bank: Bank): boolean {
  const { isComputed, info } = reg.member;
  if (isComputed || info.mask !== undefined) return false;
  const fields = fieldSetOf(reg.held(bank))?.fields;
  if (!fields?.length) return !info.access?.includes(word);
  return fields.some(({ options }) => !(options.access ?? info.access)?.includes(word));
}

/** Refuses a read hook on a write-only register, and a write hook on a read-only one. */
function refuseUnreachableHooks(reg: Register, bank: Bank): void {
  const [reader, writer] = [reg.onRead[0], reg.onWrite[0] ?? reg.beforeWrite[0]];
  const { member } = reg;
  const mayRead = !reader || hasBitsNot('write-only', reg, bank);
  if (mayRead && (!writer || hasBitsNot('read-only', reg, bank))) return;
  // A computed register's getter is not called, as it may work only once the device is realized.
  const { readable, writable } = member.isComputed ? member.rules(undefined) : reg.rules(bank);
  const idle = (readable === 0n && reader) || (writable === 0n && writer);
  if (!idle) return;
  throw member.invalid(
    `is ${idle === reader ? 'write' : 'read'}-only, so ${idle.method}() would never run for it. ` +
      'Change its access, or take it off the hook.',
  );
}
