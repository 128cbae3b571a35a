import { RegisterGroup, beforeWrite, logGuestError } from '../../../index';
import { onWrite, register } from '../../../index';
import type { Access } from '../state/core';
import type { Controller } from './controller';

export const CTRL_ENABLE = 1 << 0;
export const CTRL_HFNMIENA = 1 << 1;
const CTRL_PRIVDEFENA = 1 << 2;

const MAX_REGIONS = 8;
const RBAR_VALID = 1 << 4;
const RASR_ENABLE = 1;
const RASR_XN = 1 << 28;
/** The bits of RASR that exist. */
const RASR_MASK = 0x173f_ff3f;
/** A region of 2 ** 8 bytes or more has eight subregions. */
const MIN_DIVIDED_BITS = 8;

/** Which values of RASR.AP allow an access, as one bit for each value. */
const PRIVILEGED = { read: 0b1110_1110, write: 0b0000_1110 };
const UNPRIVILEGED = { read: 0b1100_1100, write: 0b0000_1000 };

/** Whether the default memory map allows an access: only fetches from devices are forbidden. */
export function defaultMapAllows(address: number, access: Access): boolean {
  return access !== 'fetch' || (address < 0xa000_0000 && address >>> 29 !== 2);
}

/** The memory protection unit of ARMv7-M, of which that of ARMv6-M is a subset. */
export class Mpu extends RegisterGroup<Controller> {
  private readonly bases = new Int32Array(MAX_REGIONS);
  private readonly attributes = new Int32Array(MAX_REGIONS);

  @register(0x0) get type(): number {
    return this.owner.core.mpuRegions << 8;
  }
  @register(0x4, { mask: 0b111 }) ctrl = 0;
  @register(0x8) rnr = 0;
  /** RBAR and RASR have three aliases each, so that one STM can set four regions. */
  @register(0xc, { count: 4, stride: 8 }) rbar(_: number): number {
    return this.bases[this.rnr]! | this.rnr;
  }
  @register(0x10, { count: 4, stride: 8 }) rasr(_: number): number {
    return this.attributes[this.rnr]!;
  }

  reset(): void {
    this.bases.fill(0);
    this.attributes.fill(0);
  }

  /**
   * Whether the regions allow an access to every byte of an aligned range, whose size is a power of
   * two. The highest region that holds a byte decides for it.
   */
  allows(address: number, size: number, access: Access, isPrivileged: boolean): boolean {
    for (let region = MAX_REGIONS - 1; region >= 0; region--) {
      const rasr = this.attributes[region]!;
      if (!(rasr & RASR_ENABLE)) continue;
      const bits = sizeBits(rasr);
      const sharedBits = -size & (-2 << (bits - 1));
      if ((address ^ this.bases[region]!) & sharedBits || !this.isValid(region)) continue;
      const disabled = bits < MIN_DIVIDED_BITS ? 0 : (rasr >> 8) & 0xff;
      const partBits = disabled === 0 ? bits : bits - 3;
      if (31 - Math.clz32(size) > partBits) {
        const half = size >> 1;
        return (
          this.allows(address, half, access, isPrivileged) &&
          this.allows(address + half, half, access, isPrivileged)
        );
      }
      if (disabled & (1 << ((address >>> partBits) & 7))) continue;
      if (access === 'fetch' && (rasr & RASR_XN || address >= 0xe000_0000)) return false;
      const rights = isPrivileged ? PRIVILEGED : UNPRIVILEGED;
      return ((access === 'write' ? rights.write : rights.read) & (1 << ((rasr >> 24) & 7))) !== 0;
    }
    return isPrivileged && (this.ctrl & CTRL_PRIVDEFENA) !== 0 && defaultMapAllows(address, access);
  }

  @beforeWrite('ctrl', 'rasr')
  protected exists(): boolean {
    return this.owner.core.mpuRegions > 0;
  }

  @beforeWrite('rnr')
  protected hasRegion(region: number): boolean {
    if (region < this.owner.core.mpuRegions) return true;
    logGuestError(this.owner, `The MPU has no region ${region}.`, 'mpu.rnr');
    return false;
  }

  @onWrite('ctrl')
  protected tellCpu(): void {
    this.owner.listener?.mpuChanged();
  }

  @onWrite('rbar')
  protected setBase(value: number): void {
    const region = value & RBAR_VALID ? value & 0xf : this.rnr;
    if (!this.hasRegion(region)) return;
    this.rnr = region;
    this.store(this.bases, value & this.baseMask());
  }

  @onWrite('rasr')
  protected setAttributes(value: number): void {
    this.store(this.attributes, value & RASR_MASK);
    if (!(value & RASR_ENABLE) || this.isValid(this.rnr)) return;
    const message = `Region ${this.rnr} is too small or not aligned to its size, so it is ignored.`;
    logGuestError(this.owner, message, 'mpu.rasr');
  }

  private store(array: Int32Array, value: number): void {
    if (array[this.rnr] === value) return;
    array[this.rnr] = value;
    if (this.ctrl & CTRL_ENABLE) this.tellCpu();
  }

  /** The smallest region has 32 bytes, or 256 on ARMv6-M. */
  private baseMask(): number {
    return this.owner.core.features.v7 ? -32 : -256;
  }

  private isValid(region: number): boolean {
    const offsets = ~(-2 << (sizeBits(this.attributes[region]!) - 1));
    return (offsets | this.baseMask()) === -1 && (this.bases[region]! & offsets) === 0;
  }
}

function sizeBits(rasr: number): number {
  return ((rasr >> 1) & 31) + 1;
}
