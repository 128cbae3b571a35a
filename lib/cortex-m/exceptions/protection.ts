import { defaultMapAllows } from '../nvic/mpu';
import type { Nvic } from '../nvic/nvic';
import { CCR_USERSETMPEND } from '../nvic/system-control';
import type { Access, Core, Fault } from '../state/core';
import { Word, isPrivileged } from '../state/words';

const STIR = 0xe000_ef00;

/** The private peripheral bus, to which the MPU does not apply. */
function isPrivate(address: number): boolean {
  return address >>> 20 === 0xe00;
}

/** Decides which accesses may proceed, from the MPU, the privilege and the priority. */
export class Protection {
  /** The rules under which the engine was last told what `permitsRange` says. */
  private rules: 'default map' | 'privileged' | 'unprivileged' = 'default map';

  constructor(
    private readonly core: Core,
    private readonly nvic: Nvic,
  ) {}

  /** Whether the MPU is on. HardFault, the NMI and FAULTMASK turn it off, unless HFNMIENA is set. */
  get usesMpu(): boolean {
    const { mpu, table } = this.nvic;
    if (!mpu.ctrl.enable) return false;
    return mpu.ctrl.hfNmiEna || (table.activePriority >= 0 && !this.core.words[Word.Faultmask]);
  }

  /** The fault that forbids an access, if any. */
  check(address: number, access: Access, hasPrivilege: boolean): Fault | undefined {
    if (!isPrivate(address)) {
      if (this.allows(address, 1, access, hasPrivilege)) return undefined;
      return access === 'fetch' ? 'IACCVIOL' : 'DACCVIOL';
    }
    if (access === 'fetch') return 'IACCVIOL';
    if (hasPrivilege) return undefined;
    return address === STIR && this.nvic.scb.ccr & CCR_USERSETMPEND ? undefined : 'PRECISERR';
  }

  permitsRange(address: number, size: number, access: Access): boolean {
    return !isPrivate(address) && this.allows(address, size, access, isPrivileged(this.core.words));
  }

  /** Call it after any change to the privilege, FAULTMASK or the active exceptions. */
  refresh(): void {
    let rules: typeof this.rules = 'default map';
    if (this.usesMpu) rules = isPrivileged(this.core.words) ? 'privileged' : 'unprivileged';
    if (rules === this.rules) return;
    this.rules = rules;
    this.core.forgetPermissions();
  }

  private allows(address: number, size: number, access: Access, hasPrivilege: boolean): boolean {
    if (!this.usesMpu) return defaultMapAllows(address, access);
    return this.nvic.mpu.allows(address, size, access, hasPrivilege);
  }
}
