import type { QomObject } from '../../../object/core/qom-object';
import { stateOf } from '../../../object/core/state';
import type { ObjectState } from '../../../object/core/state';
import { logGuestError, logUnimplemented } from '../../common/guest-log';
import { hex } from '../../common/integers';
import { describeAccess } from '../../memory/region/address';
import { lowBits } from '../bits/access-words';
import { maskOf } from '../bits/bit-fields';
import { linkHooks } from './run-hooks';
import type { Target } from './run-hooks';
import type { Layout } from '../layout/layout';
import { unsigned } from '../bits/numbers';
import { shared } from './own-code';
import type { Routes } from './fast-path';
import { fieldSetOf } from '../layout/register-member';
import type { Host } from '../layout/register-member';
import type { Slot } from '../layout/register';

/** What all the devices of one type share. */
export interface RegisterPlan {
  readonly layout: Layout;
  readonly routes: Routes;
  readonly size: number;
  readonly partialAccess: 'lanes' | 'whole';
  readonly isBigEndian: boolean;
}

/** The registers of one device, as the guest reaches them. */
export class RegisterFile implements Target {
  readonly device: QomObject;
  readonly plan: RegisterPlan;
  /** In the order of the layout's slots. A computed register has none. */
  readonly resetValues: readonly (number | bigint | undefined)[];
  /** A hook may finalize its own device, as an eject register does. That ends the access. */
  readonly state: ObjectState;
  readonly hosts: readonly Host[];
  private readonly reads: Routes['reads'];
  private readonly writes: Routes['writes'];
  /** The write-once bits that have had their write. */
  private spent: Map<Slot, bigint> | undefined = undefined;

  constructor(device: QomObject, hosts: readonly Host[], plan: RegisterPlan) {
    this.device = device;
    this.state = stateOf(device);
    this.hosts = hosts;
    this.plan = plan;
    this.reads = plan.routes.reads;
    this.writes = plan.routes.writes;
    this.resetValues = plan.layout.slots.map((slot) => {
      if (slot.shape.isComputed) return undefined;
      const held = slot.held(this.hostOf(slot));
      const value = slot.shape.initialValue(held);
      if (typeof held !== 'object' && held !== value) slot.store(this.hostOf(slot), value);
      return value;
    });
  }

  hostOf(slot: Slot): Host {
    return this.hosts[slot.place.host]!;
  }

  reset(): void {
    this.plan.layout.slots.forEach((slot, index) => {
      if (slot.shape.info.reset === false) return;
      this.spent?.delete(slot);
      const value = this.resetValues[index];
      if (value !== undefined) slot.store(this.hostOf(slot), value);
    });
  }

  read(offset: number, size: number): number {
    const route = this.reads[offset];
    if (route?.size === size) return route.access(this, 0) >>> 0;
    return Number(this.readWide(offset, size));
  }

  write(offset: number, value: number, size: number): void {
    const route = this.writes[offset];
    if (route?.size === size) route.access(this, value | 0);
    else this.writeWide(offset, BigInt(value), size);
  }

  /** Any read at all. A peek runs no hook, changes nothing and logs nothing. */
  readWide(offset: number, size: number, isPeek = false): bigint {
    if (this.splits(offset, size)) {
      const [first, second] = [
        this.readWide(offset, 4, isPeek),
        this.readWide(offset + 4, 4, isPeek),
      ];
      return this.plan.isBigEndian ? (first << 32n) | second : first | (second << 32n);
    }
    const reached = this.reachedBy(offset, size);
    const readable = reached.filter((slot) => slot.rules(this.hostOf(slot)).readable !== 0n);
    if (readable.length === 0 && !isPeek) this.logRefusal('Read', offset, size, reached[0]);
    // Of registers that share a byte, one answers.
    const rank = (slot: Slot): number =>
      (slot.offset === offset && slot.end === offset + size ? 0 : 2) + (slot.onRead[0] ? 0 : 1);
    readable.sort((a, b) => rank(a) - rank(b) || a.order - b.order);
    let unanswered = lowBits(8 * size);
    let result = 0n;
    for (const slot of readable) {
      if (this.state.finalized) break;
      const shift = this.shiftOf(slot, offset, size);
      const lanes = (unanswered >> shift) & lowBits(8 * slot.shape.bytes);
      if (lanes === 0n) continue;
      unanswered &= ~(lanes << shift);
      const host = this.hostOf(slot);
      const rules = slot.rules(host);
      const value = isPeek ? slot.loadWide(host) & rules.readable : this.readSlot(slot, lanes);
      result |= (value & lanes) << shift;
      const isOnlyAnswer = readable.length === 1 || (unanswered === 0n && slot === readable[0]);
      if (isOnlyAnswer && shift === 0n && (rules.clearedByRead | rules.setByRead) === 0n) {
        this.plan.routes.remember('reads', offset, size, slot, rules);
      }
    }
    return result;
  }

  /** Any write at all. It goes to every register that it reaches. */
  writeWide(offset: number, value: bigint, size: number): void {
    if (this.splits(offset, size)) {
      const { isBigEndian } = this.plan;
      this.writeWide(offset, isBigEndian ? value >> 32n : value, 4);
      return this.writeWide(offset + 4, isBigEndian ? value : value >> 32n, 4);
    }
    const written = BigInt.asUintN(8 * size, value);
    const reached = this.reachedBy(offset, size);
    const writable = reached.filter((slot) => slot.rules(this.hostOf(slot)).writable !== 0n);
    if (writable.length === 0) this.logRefusal('Write', offset, size, reached[0]);
    const covered = lowBits(8 * (this.plan.partialAccess === 'whole' ? Math.max(size, 4) : size));
    for (const slot of writable) {
      if (this.state.finalized) break;
      const shift = this.shiftOf(slot, offset, size);
      const rules = slot.rules(this.hostOf(slot));
      if (writable.length === 1 && shift === 0n && (rules.once | rules.unimplemented) === 0n) {
        this.plan.routes.remember('writes', offset, size, slot, rules);
      }
      this.writeSlot(slot, written >> shift, (covered >> shift) & lowBits(slot.shape.bits));
    }
  }

  /** Where the register's bit 0 is in the value of an access. It is negative if below that. */
  private shiftOf(slot: Slot, offset: number, size: number): bigint {
    const { isBigEndian, partialAccess } = this.plan;
    if (!isBigEndian) return BigInt(8 * (slot.offset - offset));
    if (partialAccess === 'lanes') return BigInt(8 * (offset + size - slot.end));
    return BigInt(8 * Math.min(0, offset + Math.max(size, 4) - slot.end));
  }

  private splits(offset: number, size: number): boolean {
    if (size < 8 || this.plan.partialAccess === 'lanes') return false;
    return !this.reachedBy(offset, size).some(
      (slot) => slot.offset === offset && slot.shape.bits > 32,
    );
  }

  private reachedBy(offset: number, size: number): Slot[] {
    const { layout, partialAccess } = this.plan;
    if (partialAccess === 'lanes') return layout.slotsIn(offset, size);
    return layout.slotsIn(offset, 1).filter((slot) => (offset - slot.offset) % 4 === 0);
  }

  private readSlot(slot: Slot, lanes: bigint): bigint {
    const host = this.hostOf(slot);
    const rules = slot.rules(host);
    const value = slot.loadWide(host);
    const next = rules.afterRead(value, lanes);
    if (next !== value) slot.store(host, slot.native(next));
    if (slot.shape.info.unimplemented) {
      logUnimplemented(this.device, `Read of ${slot.name}, which is not implemented.`, slot.name);
    }
    const stored = slot.native(value & rules.readable);
    const runHooks = linkHooks(slot.onRead, this.hosts, shared);
    return unsigned(runHooks?.(this, stored) ?? stored, slot.shape.bits);
  }

  private writeSlot(slot: Slot, value: bigint, lanes: bigint): void {
    const host = this.hostOf(slot);
    const rules = slot.rules(host);
    const previous = slot.loadWide(host);
    const spent = this.spent?.get(slot) ?? 0n;
    const open = lanes & ~spent;
    const next = rules.afterWrite(previous, value, open);
    if (spent !== 0n && next !== rules.afterWrite(previous, value, lanes)) {
      logGuestError(this.device, `Second write to write-once bits of ${slot.name}.`, slot.name);
    }
    if (spent !== 0n && (open & rules.writable) === 0n) return;
    if (rules.once !== 0n) (this.spent ??= new Map()).set(slot, spent | (rules.once & lanes));
    slot.store(host, slot.native(next));
    this.logUnimplementedWrite(slot, value & lanes, (next ^ previous) & rules.unimplemented);
    const whole = ((value & open) | (rules.neutral(previous) & ~open)) & rules.defined;
    linkHooks(slot.onWrite, this.hosts, shared)?.(this, slot.native(whole), slot.native(previous));
  }

  private logRefusal(verb: 'Read' | 'Write', offset: number, size: number, slot?: Slot): void {
    if (this.state.finalized) return;
    const message = slot
      ? `${verb} of ${slot.name}, which is ${verb === 'Read' ? 'write' : 'read'}-only.`
      : `${describeAccess(verb, size)} at offset ${hex(offset)}, where no register ` +
        `${this.plan.partialAccess === 'whole' ? 'starts' : 'is'}.`;
    logGuestError(this.device, message, slot?.name);
  }

  private logUnimplementedWrite(slot: Slot, value: bigint, changed: bigint): void {
    if (slot.shape.info.unimplemented) {
      const message = `Write of ${hex(value)} to ${slot.name}, which is not implemented.`;
      return logUnimplemented(this.device, message, slot.name);
    }
    if (changed === 0n) return;
    for (const field of fieldSetOf(slot.held(this.hostOf(slot)))?.fields ?? []) {
      if (!field.options.unimplemented || (changed & maskOf(field)) === 0n) continue;
      const message = `Change of ${slot.name}.${field.name}, which is not implemented.`;
      logUnimplemented(this.device, message, slot.name);
    }
  }
}
