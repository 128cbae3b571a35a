import { CTRL_ENABLE, CTRL_HFNMIENA, defaultMapAllows } from '../nvic/mpu';
import type { Nvic } from '../nvic/nvic';
import { CCR_USERSETMPEND } from '../nvic/system-control';
import type { Access, Core, Fault } from '../state/core';
import { Word, isPrivileged } from '../state/words';
import { CONTROL_NPRIV } from './special-registers';

const STIR = 0xe000_ef00;

/** The private peripheral bus, to which the MPU does not apply. */
function isPrivate(address: number): boolean {
  return address >>> 20 === 0xe00;
}

/** Decides which accesses may proceed, from the MPU, the privilege and the priority. */
export class Protection {
  /** What `permitsRange` depended on when the engine last forgot its answers. */
  private usedMpu = false;
  private wasTrusted = true;
  /** A copy of MPU_CTRL, which each entry and return needs. */
  private ctrl = 0;

  constructor(
    private readonly core: Core,
    private readonly nvic: Nvic,
  ) {}

  /** Whether the MPU is on. HardFault, the NMI and FAULTMASK turn it off, unless HFNMIENA is set. */
  get usesMpu(): boolean {
    if (!(this.ctrl & CTRL_ENABLE)) return false;
    if (this.ctrl & CTRL_HFNMIENA) return true;
    return this.nvic.table.activePriority >= 0 && !this.core.words[Word.Faultmask];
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
    // A debugger may have written CONTROL or FAULTMASK.
    this.refresh();
    if (isPrivate(address)) return access !== 'fetch' && this.isTrusted(this.usesMpu);
    return this.allows(address, size, access, isPrivileged(this.core.words));
  }

  mpuChanged(): void {
    this.ctrl = this.nvic.mpu.ctrl;
    this.refresh();
    this.core.forgetPermissions();
  }

  /** Call it after any change to the privilege, FAULTMASK or the active exceptions. */
  refresh(): void {
    const { usesMpu } = this;
    const isTrusted = this.isTrusted(usesMpu);
    if (usesMpu === this.usedMpu && isTrusted === this.wasTrusted) return;
    this.usedMpu = usesMpu;
    this.wasTrusted = isTrusted;
    this.core.forgetPermissions();
  }

  /**
   * Whether the engine may keep what privileged code is allowed. Without the MPU, that goes by
   * Thread mode's privilege even in a handler, so that entry and return need forget nothing.
   */
  private isTrusted(usesMpu: boolean): boolean {
    const { words } = this.core;
    return usesMpu ? isPrivileged(words) : !(words[Word.Control]! & CONTROL_NPRIV);
  }

  private allows(address: number, size: number, access: Access, hasPrivilege: boolean): boolean {
    if (!this.usesMpu) return defaultMapAllows(address, access);
    return this.nvic.mpu.allows(address, size, access, hasPrivilege);
  }
}
