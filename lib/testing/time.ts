import { checkCallback, checkOptions } from '../base/arguments';
import { QomError } from '../base/error';
import { checkedBigInt } from '../hardware/common/integers';
import { systemAt } from '../hardware/common/system-at';
import { lesser } from '../hardware/memory/region/address';
import { advanceTime, nextDeadline, timeOf, timelineOf } from '../hardware/time/timeline';

const ONE_SECOND = 1_000_000_000n;
/** While a processor is awake, anything may change between deadlines, so it is looked at this often. */
const POLL_NS = 10_000n;

/**
 * Advances to the next deadline, runs what is due then, and returns the nanoseconds that passed.
 * QEMU: qtest's `clock_step`.
 */
export function stepTime(systemOrObject: object): bigint {
  const system = systemAt(systemOrObject);
  const deadline = nextDeadline(system);
  const now = timeOf(system);
  if (deadline === undefined) {
    throw new QomError(
      'failed-check',
      `No timer is set at ${now} ns. Check that the device is enabled, and that its clock runs.`,
    );
  }
  advanceTime(system, deadline - now);
  return deadline - now;
}

/**
 * Steps from one deadline to the next until `isDone`, and returns the nanoseconds that passed. It
 * throws if that would take longer than `within`, which is one virtual second by default. While
 * a processor is awake, a step is at most 10 µs.
 *
 * ```ts
 * expect(advanceUntil(timer, () => timer.irq.level)).toBe(24_000n);
 * ```
 */
export function advanceUntil(
  systemOrObject: object,
  isDone: () => boolean,
  options: { readonly within?: number | bigint } = {},
): bigint {
  const system = systemAt(systemOrObject);
  checkCallback(isDone, 'The condition of advanceUntil');
  checkOptions(options, ['within'], 'advanceUntil');
  const within = checkedBigInt(options.within ?? ONE_SECOND, 'The nanoseconds to wait', 0);
  const start = timeOf(system);
  while (!isDone()) {
    const deadline = nextDeadline(system);
    if (timelineOf(system).runner?.isBusy) {
      const now = timeOf(system);
      if (now >= start + within) {
        throw new QomError(
          'failed-check',
          `The condition did not hold within ${within} ns, and the CPU is still running. To wait ` +
            'longer, give a larger { within }.',
        );
      }
      advanceTime(
        system,
        lesser(lesser(now + POLL_NS, deadline ?? now + POLL_NS), start + within) - now,
      );
      continue;
    }
    if (deadline !== undefined && deadline > start + within) {
      throw new QomError(
        'failed-check',
        `The condition did not hold within ${within} ns. The next timer is due after ` +
          `${deadline - start} ns: to wait for it, give a larger { within }.`,
      );
    }
    stepTime(system);
  }
  return timeOf(system) - start;
}
