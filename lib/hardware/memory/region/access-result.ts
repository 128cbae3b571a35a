import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';

/**
 * How an access went: `'unmapped'` if nothing is at the address, and `'refused'` if the region there
 * would not take it. QEMU: `MemTxResult`.
 */
export type AccessResult = 'ok' | 'unmapped' | 'refused';

/** Whoever makes an access. Only a failure touches `result`, so success costs nothing. */
export interface Initiator {
  /** The byte order of its address space. */
  little: boolean;
  result: AccessResult;
}

export function newInitiator(little: boolean): Initiator {
  return { little, result: 'ok' };
}

/** Records that a part of an access failed. Of several failures, the first is kept. */
export function noteFailure(from: Initiator, failure: AccessResult): void {
  if (from.result === 'ok') from.result = failure;
}

/** What `refuseAccess` throws, for the region whose handler is running to catch. */
export class AccessRefusal extends QomError {
  /** With no `reason`, the refusal has been logged already, by a region that it was passed to. */
  constructor(readonly reason?: string) {
    super(
      'access-refused',
      `An access was refused (${reason}), but it came through no address space. Call ` +
        'refuseAccess() only in an I/O handler or a register hook, or catch this error.',
    );
  }
}

/**
 * Ends the running I/O handler or register hook with a bus error. The access is logged with
 * `reason`, reads as zero, and is `'refused'` to a `BusMaster`. QEMU: `MEMTX_ERROR`.
 *
 * ```ts
 * if (!this.powered) refuseAccess('the power is off');
 * ```
 */
export function refuseAccess(reason: string): never {
  if (typeof reason === 'string') throw new AccessRefusal(reason);
  throw new QomError(
    'invalid-argument',
    `refuseAccess takes a reason for the guest log, such as 'it is locked', not ${show(reason)}.`,
  );
}

/** Runs a peek. One that is refused, as by a register's getter, leaves zeros as a read would. */
export function unlessRefused(peek: () => void): void {
  try {
    peek();
  } catch (error) {
    if (!(error instanceof AccessRefusal)) throw error;
  }
}
