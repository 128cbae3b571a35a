import { show } from '../../base/arguments';
import { asDeviceWork } from '../../base/device-work';
import { QomError } from '../../base/error';
import { asCallback } from '../../object/core/callbacks';
import { stateOf } from '../../object/core/state';
import { refuseDuringEnter } from '../../reset/walk';
import { checkInteger } from '../common/integers';
import { checkedValue, checkedWideValue } from '../memory/region/address';
import type { RegisterFile } from './dispatch/register-file';
import { MAX_OFFSET } from './layout/register-info';
import { registerFileOf } from './registers';

/** A device's registers by offset, under the guest's rules. A `size` is 1, 2 or 4 bytes. */
export interface RegisterSpace {
  read(offset: number, size?: number): number;
  /** Like a write to an `AddressSpace`, it keeps the low bits of any integer. */
  write(offset: number, value: number, size?: number): void;
  read64(offset: number): bigint;
  write64(offset: number, value: bigint | number): void;
  /** Reads with no side effect: it runs no hook, clears nothing and logs nothing. */
  peek(offset: number, size?: number): number;
}

const spaces = new WeakMap<RegisterFile, RegisterSpace>();

/**
 * Reaches a device's registers with no address space, as its own I2C or SPI front end does.
 *
 * ```ts
 * registerSpaceOf(this).write(this.pointer, byte, 1);
 * ```
 */
export function registerSpaceOf(device: object): RegisterSpace {
  const file = registerFileOf(device, true);
  if (!file) {
    const state = stateOf(device);
    const fix =
      state.life === 'constructing' ? 'Wait until its postInit().' : 'Give it a @register.';
    throw new QomError('unknown-register', `${state.label()} has no registers. ${fix}`);
  }
  if (!spaces.has(file)) spaces.set(file, spaceOf(file));
  return spaces.get(file)!;
}

function spaceOf(file: RegisterFile): RegisterSpace {
  const asGuest = <Result>(offset: number, access: () => Result): Result => {
    const state = stateOf(file.device);
    checkOffset(offset);
    refuseDuringEnter(state.system, () => `access the registers of ${state.label()}`);
    return asDeviceWork(() => asCallback(state, access));
  };
  return {
    read: (offset, size = 4) => asGuest(offset, () => file.read(offset, checkedSize(size))),
    write(offset, value, size = 4): void {
      const kept = checkedValue(value) & (-1 >>> (32 - 8 * checkedSize(size)));
      asGuest(offset, () => file.write(offset, kept, size));
    },
    read64: (offset) => asGuest(offset, () => file.readWide(offset, 8)),
    write64(offset, value): void {
      const kept = checkedWideValue(value);
      asGuest(offset, () => file.writeWide(offset, kept, 8));
    },
    peek(offset, size = 4): number {
      checkOffset(offset);
      return Number(asCallback(file.state, () => file.readWide(offset, checkedSize(size), true)));
    },
  };
}

function checkOffset(offset: number): void {
  checkInteger(offset, 'The offset of a register access', 0, MAX_OFFSET);
}

function checkedSize(size: number): number {
  if (size === 1 || size === 2 || size === 4) return size;
  throw new QomError(
    'invalid-argument',
    `A register access has 1, 2 or 4 bytes, not ${show(size)}. For 8, use read64 or write64.`,
  );
}
