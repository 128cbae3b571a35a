// `readWide` and `writeWide` handle any access, in bigints. When one proves simple, they record a
// fast path (`fast-path.ts`), which later accesses to that offset take in their place. Both ways
// run hooks through `run-hooks.ts`, but only the first is traced, so a listener turns the fast paths
// off. `register-io.ts` connects all this to a memory region.

import type { QomObject } from '../../../object/core/qom-object';
import { stateOf, type ObjectState } from '../../../object/core/state';
import { logGuestError, logUnimplemented } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { describeAccess } from '../../memory/region/address';
import { lowBits } from '../bits/access-words';
import { maskOf } from '../bits/bit-fields';
import { unsigned } from '../bits/numbers';
import type { Layout } from '../layout/layout';
import type { Register } from '../layout/register';
import type { Bank } from '../layout/register-member';
import type { FastPaths } from './fast-path';
import { sharedCode } from './own-code';
import { registerAudience, traceGap, traceRegister } from './register-events';
import { resolveRegisterHooks, type Target } from './run-hooks';

/** The layout and access settings that all the devices of one type share. */
export interface RegisterMap {
  readonly layout: Layout;
  readonly fastPaths: FastPaths;
  readonly size: number;
  readonly partialAccess: 'lanes' | 'whole';
  readonly isBigEndian: boolean;
}

/** The registers of one device, as the guest reaches them. QEMU: `RegisterInfoArray`. */
export class RegisterFile implements Target {
  /** In the order of `layout.registers`. A computed register has none. */
  resetValues: (number | bigint | undefined)[];
  /** Checked between registers, because a hook may finalize its device, which ends the access. */
  readonly state: ObjectState;
  /** For each register, the write-once bits that have been written since the last reset. */
  locked: Map<Register, bigint> | undefined = undefined;

  constructor(
    readonly device: QomObject,
    public banks: readonly Bank[],
    public map: RegisterMap,
  ) {
    this.state = stateOf(device);
    this.resetValues = this.takeInitialValues();
  }

  /** Changes to another layout, as an array has a new length. The rest keep their reset values. */
  remap(banks: readonly Bank[], map: RegisterMap): void {
    const names = this.map.layout.registers.map(({ name }) => name);
    const known = new Map(names.map((name, index) => [name, this.resetValues[index]]));
    [this.banks, this.map, this.locked] = [banks, map, undefined];
    this.resetValues = this.takeInitialValues(known);
  }

  private takeInitialValues(
    known?: ReadonlyMap<string, number | bigint | undefined>,
  ): (number | bigint | undefined)[] {
    return this.map.layout.registers.map((reg) => {
      if (reg.member.isComputed) return undefined;
      if (known?.has(reg.name)) return known.get(reg.name);
      const held = reg.held(this.bankOf(reg));
      const value = reg.member.initialValue(held);
      if (typeof held !== 'object' && held !== value) reg.store(this.bankOf(reg), value);
      return value;
    });
  }

  bankOf(reg: Register): Bank {
    return this.banks[reg.location.bank]!;
  }

  reset(): void {
    this.map.layout.registers.forEach((reg, index) => {
      if (reg.member.info.reset === false) return;
      this.locked?.delete(reg);
      const value = this.resetValues[index];
      if (value !== undefined) reg.store(this.bankOf(reg), value);
    });
  }

  read(offset: number, size: number): number {
    const fast = this.map.fastPaths.reads[offset];
    if (fast?.size === size && !registerAudience.isIn(this.state.system))
      return fast.access(this, 0) >>> 0;
    return Number(this.readWide(offset, size));
  }

  write(offset: number, value: number, size: number): void {
    const fast = this.map.fastPaths.writes[offset];
    if (fast?.size === size && !registerAudience.isIn(this.state.system))
      fast.access(this, value | 0);
    else this.writeWide(offset, BigInt(value), size);
  }

  /** Reads at any offset and size. A peek runs no hook, changes nothing and logs nothing. */
  readWide(offset: number, size: number, isPeek = false): bigint {
    if (this.splits(offset, size)) {
      const first = this.readWide(offset, 4, isPeek);
      const second = this.readWide(offset + 4, 4, isPeek);
      return this.map.isBigEndian ? (first << 32n) | second : first | (second << 32n);
    }
    const reached = this.reachedBy(offset, size);
    const readable = reached.filter((reg) => reg.rules(this.bankOf(reg)).readable !== 0n);
    if (readable.length === 0 && !isPeek) this.ignore('Read', offset, size, 0n, reached[0]);
    // Where registers share a byte, prefer an exact fit, then one with a hook, then the first.
    const rank = (reg: Register): number =>
      (reg.offset === offset && reg.end === offset + size ? 0 : 2) + (reg.onRead[0] ? 0 : 1);
    readable.sort((a, b) => rank(a) - rank(b) || a.position - b.position);
    let unanswered = lowBits(8 * size);
    let result = 0n;
    for (const reg of readable) {
      if (this.state.finalized) break;
      const shift = this.shiftOf(reg, offset, size);
      const lanes = (unanswered >> shift) & lowBits(8 * reg.member.bytes);
      if (lanes === 0n) continue;
      unanswered &= ~(lanes << shift);
      const bank = this.bankOf(reg);
      const rules = reg.rules(bank);
      const value = isPeek ? reg.loadWide(bank) & rules.readable : this.readRegister(reg, lanes);
      result |= (value & lanes) << shift;
      const isOnlyAnswer = readable.length === 1 || (unanswered === 0n && reg === readable[0]);
      if (isOnlyAnswer && shift === 0n && (rules.clearedByRead | rules.setByRead) === 0n) {
        this.map.fastPaths.remember('reads', offset, size, reg, rules);
      }
    }
    return result;
  }

  /** Writes at any offset and size, to every writable register that the access covers. */
  writeWide(offset: number, value: bigint, size: number): void {
    if (this.splits(offset, size)) {
      const { isBigEndian } = this.map;
      this.writeWide(offset, isBigEndian ? value >> 32n : value, 4);
      return this.writeWide(offset + 4, isBigEndian ? value : value >> 32n, 4);
    }
    const written = BigInt.asUintN(8 * size, value);
    const reached = this.reachedBy(offset, size);
    const writable = reached.filter((reg) => reg.rules(this.bankOf(reg)).writable !== 0n);
    if (writable.length === 0) this.ignore('Write', offset, size, written, reached[0]);
    const covered = lowBits(8 * (this.map.partialAccess === 'whole' ? Math.max(size, 4) : size));
    for (const reg of writable) {
      if (this.state.finalized) break;
      const shift = this.shiftOf(reg, offset, size);
      const rules = reg.rules(this.bankOf(reg));
      if (writable.length === 1 && shift === 0n && (rules.once | rules.unimplemented) === 0n) {
        this.map.fastPaths.remember('writes', offset, size, reg, rules);
      }
      this.vetAndWrite(reg, written >> shift, (covered >> shift) & lowBits(reg.member.bits));
    }
  }

  /** The position of a register's bit 0 in an access's value; negative if the access omits it. */
  private shiftOf(reg: Register, offset: number, size: number): bigint {
    const { isBigEndian, partialAccess } = this.map;
    if (!isBigEndian) return BigInt(8 * (reg.offset - offset));
    if (partialAccess === 'lanes') return BigInt(8 * (offset + size - reg.end));
    // With 'whole', a register fills its words, and the first word of a wide one is its high half.
    return reg.member.bits > 32 && size < 8 && offset === reg.offset ? -32n : 0n;
  }

  /** Whether an 8-byte access is made as two of 4, as it is with `partialAccess = 'whole'`. */
  private splits(offset: number, size: number): boolean {
    return size === 8 && this.map.partialAccess === 'whole' && !this.hasWideAt(offset);
  }

  /** Whether a register of over 32 bits starts at an offset. */
  hasWideAt(offset: number): boolean {
    const found = this.map.layout.registersIn(offset, 1);
    return found.some((reg) => reg.offset === offset && reg.member.bits > 32);
  }

  private reachedBy(offset: number, size: number): Register[] {
    const { layout, partialAccess } = this.map;
    if (partialAccess === 'lanes') return layout.registersIn(offset, size);
    return layout.registersIn(offset, 1).filter((reg) => (offset - reg.offset) % 4 === 0);
  }

  private readRegister(reg: Register, lanes: bigint): bigint {
    const bank = this.bankOf(reg);
    const rules = reg.rules(bank);
    let previous: bigint, next: bigint, value: bigint;
    try {
      previous = reg.loadWide(bank);
      next = rules.afterRead(previous, lanes);
      if (next !== previous) reg.store(bank, reg.native(next));
      if (reg.member.info.unimplemented) {
        logUnimplemented(this.device, `Read of ${reg.name}, which is not implemented.`, reg.name);
      }
      const stored = reg.native(previous & rules.readable);
      const runHooks = resolveRegisterHooks(reg.onRead, this.banks, sharedCode);
      value = unsigned(runHooks?.(this, stored) ?? stored, reg.member.bits);
    } catch (error) {
      traceRegister(this.state, 'read', reg, 0n, lanes);
      throw error;
    }
    traceRegister(this.state, 'read', reg, value, lanes, { previous, next });
    return value;
  }

  /** Writes what a register's `@beforeWrite` hooks allow, if it has any. */
  private vetAndWrite(reg: Register, value: bigint, lanes: bigint): void {
    const vet = resolveRegisterHooks(reg.beforeWrite, this.banks, sharedCode);
    if (!vet) return this.writeRegister(reg, value, lanes, value);
    const bank = this.bankOf(reg);
    const previous = reg.loadWide(bank);
    const offered = (value & lanes) | (reg.rules(bank).neutral(previous) & ~lanes);
    let answer: number | bigint | undefined;
    try {
      answer = vet(this, reg.native(offered), reg.native(previous));
    } finally {
      if (answer === undefined) traceRegister(this.state, 'write', reg, value, lanes);
    }
    if (answer === undefined) return;
    const allowed = unsigned(answer, reg.member.bits);
    // A bit that a hook changed counts as written, even in a byte that the guest left out.
    this.writeRegister(reg, allowed, lanes | (allowed ^ offered), value & lanes);
  }

  /** `asked` is what the guest wrote, before any hook changed it. */
  private writeRegister(reg: Register, value: bigint, lanes: bigint, asked: bigint): void {
    const bank = this.bankOf(reg);
    const rules = reg.rules(bank);
    const previous = reg.loadWide(bank);
    const locked = this.locked?.get(reg) ?? 0n;
    const open = lanes & ~locked;
    const next = rules.afterWrite(previous, value, open);
    const isLockedOut = locked !== 0n && (open & rules.writable) === 0n;
    traceRegister(
      this.state,
      'write',
      reg,
      asked,
      lanes,
      isLockedOut ? undefined : { previous, next },
    );
    if (locked !== 0n && next !== rules.afterWrite(previous, value, lanes)) {
      logGuestError(this.device, `Second write to write-once bits of ${reg.name}.`, reg.name);
    }
    if (isLockedOut) return;
    if (rules.once !== 0n) (this.locked ??= new Map()).set(reg, locked | (rules.once & lanes));
    reg.store(bank, reg.native(next));
    this.logUnimplementedWrite(reg, value & lanes, (next ^ previous) & rules.unimplemented);
    const whole = ((value & open) | (rules.neutral(previous) & ~open)) & rules.defined;
    resolveRegisterHooks(reg.onWrite, this.banks, sharedCode)?.(
      this,
      reg.native(whole),
      reg.native(previous),
    );
  }

  /** Traces and logs an access that no register takes. `reg` is one that forbids it. */
  private ignore(
    verb: 'Read' | 'Write',
    offset: number,
    size: number,
    value: bigint,
    reg?: Register,
  ): void {
    if (this.state.finalized) return;
    const access = verb === 'Read' ? 'read' : 'write';
    if (reg) {
      const shift = this.shiftOf(reg, offset, size);
      traceRegister(this.state, access, reg, value >> shift, lowBits(8 * size) >> shift);
    } else traceGap(this.state, access, offset, size, value);
    const message = reg
      ? `${verb} of ${reg.name}, which is ${verb === 'Read' ? 'write' : 'read'}-only.`
      : `${describeAccess(verb, size)} at offset ${hex(offset)}, where no register ` +
        `${this.map.partialAccess === 'whole' ? 'starts' : 'is'}.`;
    logGuestError(this.device, message, reg?.name);
  }

  private logUnimplementedWrite(reg: Register, value: bigint, changed: bigint): void {
    if (reg.member.info.unimplemented) {
      const message = `Write of ${hex(value)} to ${reg.name}, which is not implemented.`;
      return logUnimplemented(this.device, message, reg.name);
    }
    if (changed === 0n) return;
    for (const field of reg.fields) {
      if (!field.options.unimplemented || (changed & maskOf(field)) === 0n) continue;
      const message = `Change of ${reg.name}.${field.name}, which is not implemented.`;
      logUnimplemented(this.device, message, reg.name);
    }
  }
}
