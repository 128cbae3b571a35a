// An object's registers are made as it is constructed, before its properties are set. This file
// brings them into line with those properties later: when the device is realized or reset, and when
// a test or a tool looks at the registers before that.

import type { ObjectState } from '../../object/core/state';
import { warn } from '../../object/system/trace';
import { SysBusDevice } from '../common/sys-bus-device';
import { addMmio } from '../memory/map/mmio';
import { regionStateOf } from '../memory/region/memory-region';
import type { RegionState } from '../memory/region/region-state';
import { fitsIn, misfit, unsigned } from './bits/numbers';
import { RegisterFile } from './dispatch/register-file';
import { addRegisterRegion, followRemap, type Statics } from './dispatch/register-io';
import { Banks } from './layout/banks';
import type { Register } from './layout/register';
import type { Bank } from './layout/register-member';
import type { SharedMap, TypeRegisters } from './type-registers';

/** One object's `RegisterFile`, and what keeps it in line with the object's properties. */
export class ObjectRegisters {
  readonly file: RegisterFile;
  private map: SharedMap;
  private readonly region: RegionState | undefined;
  private readonly hasCountFrom: boolean;
  /** Once the guest can write, a register that is a property no longer shows its configuration. */
  private isInUse = false;
  private hasWarned = false;
  /** The registers that did not hold their reset values when the `realize` hook began. */
  private changedEarly: readonly Register[] | undefined = undefined;

  constructor(
    private readonly state: ObjectState,
    private readonly shared: TypeRegisters,
  ) {
    const { object, type } = state;
    const banks = new Banks(object);
    banks.fill(object as object as Bank, shared.declared, true);
    this.hasCountFrom = banks.shape !== '';
    this.map = shared.mapFor(state, banks);
    this.file = new RegisterFile(object, banks.list, this.map);
    if (!(object instanceof SysBusDevice)) return;
    const region = addRegisterRegion(this.file, type.class as Statics);
    this.region = regionStateOf(region);
    addMmio(object, region, 'unshift');
  }

  /** Prepares for a look at the registers or, with `isGuest`, for accesses to them. */
  refresh(isGuest: boolean): void {
    const { life, locked, device } = this.state;
    if (life === 'constructing') return;
    try {
      if (!locked) this.takeLengths();
      this.takeResetValues(!locked);
    } catch (error) {
      // A device's properties may be incomplete as yet. Its realize or reset reports what remains.
      if (!device) throw error;
    }
    this.isInUse ||= isGuest;
  }

  beforeRealize(): void {
    this.takeLengths();
    this.isInUse = false;
    this.takeResetValues(true);
    this.isInUse = true;
    if (this.shared.mayLoseValues) this.changedEarly = this.changed();
  }

  afterRealize(): void {
    this.checkLengths();
    if (!this.changedEarly) return;
    const early = new Set(this.changedEarly);
    const lost = this.changed().find((reg) => !early.has(reg));
    if (!lost) return;
    this.warnOnce(
      `The register ${lost.member.subject} is set in realize(), but the first reset will undo ` +
        "that. Give it { resetFrom: 'member' }, or set it in a @resetPhase method.",
    );
  }

  reset(): void {
    const { locked, device } = this.state;
    try {
      if (device && !locked) this.refresh(false);
      else {
        this.takeLengths();
        this.takeResetValues(!locked);
      }
      this.checkLengths();
    } finally {
      this.file.reset();
    }
  }

  /** Gives each array with `countFrom` its length. If one does not fit, nothing changes. */
  private takeLengths(): void {
    if (!this.hasCountFrom) return;
    const { file, state, shared } = this;
    const banks = new Banks(state.object, true);
    try {
      banks.fill(file.banks[0]!, shared.declared, false);
      const map = shared.mapFor(state, banks);
      if (map === this.map) return;
      file.remap(banks.list, map);
      this.map = map;
    } catch (error) {
      banks.undo();
      throw error;
    }
    if (this.region) followRemap(this.region);
  }

  /** With `alsoStore`, a register whose reset value has changed takes that value at once. */
  private takeResetValues(alsoStore: boolean): void {
    const { file } = this;
    for (const index of this.map.configured) {
      const reg = file.map.layout.registers[index]!;
      const bank = file.bankOf(reg);
      if (reg.member.info.resetFrom === undefined) {
        if (!this.isInUse) file.resetValues[index] = reg.native(reg.loadWide(bank));
        continue;
      }
      const value = resetValueOf(reg, bank);
      if (value === undefined || value === file.resetValues[index]) continue;
      file.resetValues[index] = value;
      if (alsoStore) reg.store(bank, value);
    }
  }

  /** The registers that a reset would change. */
  private changed(): Register[] {
    const { file } = this;
    return file.map.layout.registers.filter((reg, index) => {
      const value = file.resetValues[index];
      if (value === undefined || reg.member.info.reset === false) return false;
      const bank = file.bankOf(reg);
      const held = reg.held(bank);
      return held !== value && held !== undefined && reg.native(reg.loadWide(bank)) !== value;
    });
  }

  private checkLengths(): void {
    for (const index of this.map.arrays) {
      const reg = this.file.map.layout.registers[index]!;
      const { subject, count } = reg.member;
      const length = (this.file.bankOf(reg)[reg.key] as unknown[] | undefined)?.length;
      if (length === count) continue;
      this.warnOnce(
        `The register array ${subject} now has ${length} items, but the guest sees ${count}. To ` +
          "take its length from a property, give it { countFrom: 'member' } and do not resize it.",
      );
    }
  }

  private warnOnce(message: string): void {
    if (!this.hasWarned) warn(this.state.system, message);
    this.hasWarned = true;
  }
}

/** What a register's `resetFrom` gives, or `undefined` if that member is not set. */
function resetValueOf(reg: Register, bank: Bank): number | bigint | undefined {
  const { info, bits, subject } = reg.member;
  const source = bank[info.resetFrom!];
  const given: unknown = Array.isArray(source) && reg.item >= 0 ? source[reg.item] : source;
  if (given === undefined) return undefined;
  const value = typeof given === 'boolean' ? Number(given) : given;
  if (fitsIn(value, bits)) return reg.native(unsigned(value, bits));
  throw misfit(value, bits, `The reset value that ${subject} takes from '${info.resetFrom}'`);
}
